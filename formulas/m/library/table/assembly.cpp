#include "m/library/table/assembly.h"

#include "core/runtime/cancel_scope.h"
#include "m/values/expect.h"
#include "m/values/typed_function.h"

#include <algorithm>

namespace cascade::m {

TableColumn columnAt(const Table& table, std::size_t index) {
    return {table.names()[index], share(table.column(index)), table.columnType(index)};
}

TableColumns columnsAt(const Table& table, std::span<const std::size_t> indexes) {
    TableColumns columns;
    columns.reserve(indexes.size());
    for (const std::size_t index : indexes) {
        columns.push_back(columnAt(table, index));
    }
    return columns;
}

TableColumns columnsOf(const Table& table) {
    return columnsExcept(table, {});
}

TableColumns columnsExcept(const Table& table, std::span<const std::size_t> indexes) {
    std::vector<bool> isLeftOut(table.columnCount());
    for (const std::size_t index : indexes) {
        isLeftOut[index] = true;
    }
    TableColumns columns;
    for (std::size_t index = 0; index < table.columnCount(); ++index) {
        if (!isLeftOut[index]) {
            columns.push_back(columnAt(table, index));
        }
    }
    return columns;
}

std::vector<Ref<const Column>> cellsOf(const TableColumns& columns) {
    std::vector<Ref<const Column>> cells;
    cells.reserve(columns.size());
    for (const TableColumn& column : columns) {
        cells.push_back(column.cells);
    }
    return cells;
}

Ref<const Table> assembleTable(TableColumns columns, std::size_t rowCount,
                               std::vector<TableKey> keys) {
    TableParts parts;
    std::vector<Text> names;
    for (TableColumn& column : columns) {
        names.push_back(std::move(column.name));
        parts.columns.push_back(std::move(column.cells));
        parts.types.push_back(std::move(column.type));
    }
    parts.names = distinctNames(std::move(names), "column");
    parts.rowCount = rowCount;
    parts.keys = std::move(keys);
    return makeTable(std::move(parts));
}

Ref<const Table> withColumns(const Table& source, TableColumns columns) {
    const auto survives = [&](const Text& name) {
        CancelScope::check();
        const std::optional<std::size_t> index = source.names().find(name);
        return index && std::ranges::any_of(columns, [&](const TableColumn& column) {
                   return column.cells.get() == &source.column(*index) && column.name == name;
               });
    };
    std::vector<TableKey> keys = source.keys();
    std::erase_if(keys,
                  [&](const TableKey& key) { return !std::ranges::all_of(key.columns, survives); });
    return assembleTable(std::move(columns), source.rowCount(), std::move(keys));
}

Ref<const Table> withColumnAdded(const Table& source, TableColumn column) {
    if (source.names().contains(column.name)) {
        fail("The column '{}' already exists in the table.", column.name);
    }
    TableColumns columns = columnsOf(source);
    columns.push_back(std::move(column));
    return assembleTable(std::move(columns), source.rowCount(), source.keys());
}

Ref<const Table> withColumnReplaced(const Table& source, std::size_t index,
                                    const TableColumns& replacements) {
    TableColumns columns = columnsOf(source);
    const auto place = columns.erase(columns.begin() + static_cast<std::ptrdiff_t>(index));
    columns.insert(place, replacements.begin(), replacements.end());
    return withColumns(source, std::move(columns));
}

Ref<const Table> withKeys(const Table& source, std::vector<TableKey> keys) {
    TableParts parts = source.parts();
    parts.keys = std::move(keys);
    return makeTable(std::move(parts));
}

Value orNull(const Value& type) {
    return type.isNull() ? type : nullableType(type);
}

Value commonType(const Value& left, const Value& right) {
    if (left.isNull() || right.isNull()) {
        return {};
    }
    const Type& leftType = left.as<Type>();
    const Type& rightType = right.as<Type>();
    if (leftType.typeKind() != rightType.typeKind()) {
        return {};
    }
    const bool isNullable = leftType.isNullable() || rightType.isNullable();
    if (typesEqual(nullableType(left).as<Type>(), nullableType(right).as<Type>())) {
        return isNullable ? nullableType(left) : left;
    }
    return primitiveType(leftType.typeKind(), isNullable);
}

Value resultTypeOf(const Function& function) {
    const PrimitiveType result = shapeOf(function).result;
    return result.kind == TypeKind::Any ? Value() : primitiveType(result.kind, result.isNullable);
}

Text defaultColumnName(std::size_t index) {
    return Text::fromUtf8(message("Column{}", index + 1));
}

} // namespace cascade::m
