#include "core/runtime/cancel_scope.h"
#include "core/runtime/limits.h"
#include "m/library/items.h"
#include "m/library/table/nested_tables.h"
#include "m/library/table/spreading.h"
#include "m/library/table/streaming.h"
#include "tables/lazy_column.h"
#include "tables/selection.h"

#include <algorithm>
#include <iterator>

namespace cascade::m {
namespace {

/// The type that a column of records or tables declares for one of their fields, or null.
Value fieldType(const Value& type, const Text& name) {
    if (type.isNull()) {
        return {};
    }
    const Type& outer = type.as<Type>();
    if (outer.typeKind() == TypeKind::List) {
        const Value& item = outer.parts().inner;
        return item.isNull() || item.as<Type>().typeKind() != TypeKind::Record
                   ? Value()
                   : fieldType(item, name);
    }
    const auto field = std::ranges::find(outer.fields(), name, &TypeField::name);
    return field == outer.fields().end() ? Value() : nullableType(field->type);
}

/// The arguments of the functions that expand records and tables.
struct Expansion {
    explicit Expansion(const Call& call)
        : index(columnIndex(call.table(0), call.text(1))), fields(expectNames(call[2])),
          newNames(call.has(3) ? expectNames(call[3]) : fields) {
        if (newNames.size() != fields.size()) {
            fail("{} has {} names to expand, but {} new names for them.", call.name(),
                 fields.size(), newNames.size());
        }
    }

    /// The table with a column for each field in place of the expanded one.
    Ref<const Table> applied(const Table& table,
                             const std::vector<Ref<const Column>>& cells) const {
        TableColumns columns;
        for (std::size_t i = 0; i < fields.size(); ++i) {
            columns.push_back(
                {newNames[i], cells[i], fieldType(table.columnType(index), fields[i])});
        }
        return withColumnReplaced(table, index, columns);
    }

    std::size_t index;
    std::vector<Text> fields;
    std::vector<Text> newNames;
};

/// A null record, or one without the field, gives null.
std::vector<Ref<const Column>> fieldColumns(const Context& context, const Column& records,
                                            const std::vector<Text>& fields) {
    const CellReader field = [names = makeNames(fields)](const Value& row,
                                                         std::size_t column) -> Value {
        if (row.isNull()) {
            return {};
        }
        const std::optional<std::size_t> index = expectRecord(row).names().find((*names)[column]);
        return index ? row.as<Record>().slot(*index) : Value();
    };
    if (!records.isSettled()) {
        return spreadLazily(records, fields.size(), field);
    }
    const auto recordAt = [&](std::size_t row) { return records.outcome(row); };
    return spread(context, records.size(), recordAt, fields.size(), field);
}

Value expandRecordColumn(const Call& call) {
    const Table& table = call.table(0);
    const Expansion expansion(call);
    return expansion.applied(
        table, fieldColumns(call.context(), table.column(expansion.index), expansion.fields));
}

/// Notes that an outer row stands for so many more rows, and for one at the least.
void repeatRow(Rows& outerRows, std::size_t row, std::size_t count) {
    limits::checkItemCount(static_cast<double>(outerRows.size()) + static_cast<double>(count));
    outerRows.insert(outerRows.end(), std::max<std::size_t>(count, 1), static_cast<RowIndex>(row));
}

/// The table with its rows as listed, each once or more. Its keys hold only if none is repeated.
Ref<const Table> repeated(const Table& table, Rows outerRows) {
    if (outerRows.size() != table.rowCount()) {
        return withKeys(*take(table, std::move(outerRows)), {});
    }
    return std::ranges::is_sorted(outerRows) ? share(table) : take(table, std::move(outerRows));
}

/// What a cell expands to: a list's items or a table's rows. Any other stays in one row, as null
/// or as an error.
std::vector<Value> itemsOf(const Value& cell) {
    std::vector<Value> items;
    if (cell.is(Kind::List)) {
        const Value fault = outcomeOf([&] {
            items = cell.as<List>().slots();
            return Value();
        });
        if (fault.isError()) {
            return {fault};
        }
    } else if (cell.is(Kind::Table)) {
        for (std::size_t row = 0; row < cell.as<Table>().rowCount(); ++row) {
            CancelScope::check();
            items.push_back(cell.as<Table>().row(row));
        }
    } else if (!cell.isNull()) {
        items.push_back(cell.isError() ? cell : conversionError(cell, TypeKind::List));
    }
    if (items.empty()) {
        items.emplace_back();
    }
    return items;
}

Value itemType(const Value& type) {
    if (type.isNull() || !type.as<Type>().parts().isStructured) {
        return {};
    }
    const Type& outer = type.as<Type>();
    if (outer.typeKind() == TypeKind::Table) {
        return nullableType(recordType(outer.fields()));
    }
    return outer.typeKind() == TypeKind::List ? orNull(outer.parts().inner) : Value();
}

Value expandListColumn(const Call& call) {
    const Table& table = call.table(0);
    const std::size_t index = columnIndex(table, call.text(1));
    Rows outerRows;
    std::vector<Value> slots;
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        call.context().checkCancelled();
        std::vector<Value> items = itemsOf(table.column(index).outcome(row));
        repeatRow(outerRows, row, items.size());
        std::ranges::move(items, std::back_inserter(slots));
    }
    return withColumnReplaced(
        *repeated(table, std::move(outerRows)), index,
        {{table.names()[index], makeColumn(std::move(slots)), itemType(table.columnType(index))}});
}

/// A nested join's tables are all rows of one table, so one `take` of it expands them.
Value expandJoin(const Table& table, const NestedTables& nested, const Expansion& expansion) {
    Rows outerRows;
    Rows innerRows;
    const std::optional<Rows> order = nested.expansionOrder(table);
    for (std::size_t place = 0; place < table.rowCount(); ++place) {
        const std::size_t row = order ? (*order)[place] : place;
        const std::span<const RowIndex> rows = nested.rowsOf(row);
        repeatRow(outerRows, row, rows.size());
        innerRows.insert(innerRows.end(), rows.begin(), rows.end());
        innerRows.resize(outerRows.size(), noRow);
    }
    const Ref<const Table> inner = take(nested.source(), std::move(innerRows));
    std::vector<Ref<const Column>> cells;
    for (const Text& field : expansion.fields) {
        const std::optional<std::size_t> column = inner->names().find(field);
        cells.push_back(column ? share(inner->column(*column))
                               : constantColumn({}, inner->rowCount()));
    }
    return expansion.applied(*repeated(table, std::move(outerRows)), cells);
}

/// Adds what one cell gives for each field, and returns how many rows that is.
std::size_t appendFields(const Context& context, const Value& cell, const std::vector<Text>& fields,
                         std::vector<std::vector<Value>>& slots) {
    if (cell.is(Kind::Table) && cell.as<Table>().rowCount() > 0) {
        const Table& inner = cell.as<Table>();
        for (std::size_t i = 0; i < fields.size(); ++i) {
            const std::optional<std::size_t> column = inner.names().find(fields[i]);
            for (std::size_t row = 0; row < inner.rowCount(); ++row) {
                slots[i].push_back(column ? inner.column(*column).slot(row) : Value());
            }
        }
        return inner.rowCount();
    }
    if (cell.is(Kind::List)) {
        const Ref<const Column> records = makeColumn(itemsOf(cell));
        const std::vector<Ref<const Column>> columns = fieldColumns(context, *records, fields);
        for (std::size_t i = 0; i < fields.size(); ++i) {
            std::ranges::move(columns[i]->slots(), std::back_inserter(slots[i]));
        }
        return records->size();
    }
    const bool isEmpty = cell.isNull() || cell.is(Kind::Table);
    const Value filler = isEmpty          ? Value()
                         : cell.isError() ? cell
                                          : conversionError(cell, TypeKind::Table);
    for (std::vector<Value>& column : slots) {
        column.push_back(filler);
    }
    return 1;
}

Value expandTableColumn(const Call& call) {
    const Table& table = call.table(0);
    const Expansion expansion(call);
    const Column& column = table.column(expansion.index);
    if (const auto* nested = dynamic_cast<const NestedTables*>(&column)) {
        return expandJoin(table, *nested, expansion);
    }
    Rows outerRows;
    std::vector<std::vector<Value>> slots(expansion.fields.size());
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        call.context().checkCancelled();
        const Value cell = column.outcome(row);
        checkTableSize(outerRows.size() + (cell.is(Kind::Table) ? cell.as<Table>().rowCount() : 0),
                       slots.size());
        repeatRow(outerRows, row, appendFields(call.context(), cell, expansion.fields, slots));
    }
    std::vector<Ref<const Column>> cells;
    cells.reserve(slots.size());
    for (std::vector<Value>& field : slots) {
        cells.push_back(makeColumn(std::move(field)));
    }
    return expansion.applied(*repeated(table, std::move(outerRows)), cells);
}

Value aggregateTableColumn(const Call& call) {
    const Table& table = call.table(0);
    const std::size_t index = columnIndex(table, call.text(1));
    TableColumns columns;
    for (const Instruction& instruction : instructionsFrom(
             call, 2, {.least = 3, .most = 4, .pattern = "{column, function, new column}"})) {
        const Ref<const Function> function = share(expectFunction(instruction[1]));
        const auto aggregate = [context = share(call.context()), function,
                                tables = share(table.column(index)),
                                name = instruction.name()](std::size_t row) {
            Value cell = tables->outcome(row);
            if (cell.isNull() || cell.isError()) {
                return cell;
            }
            const Table& inner = expectTable(cell);
            return callForItem(*context, *function, row,
                               {share(inner.column(columnIndex(inner, name)))});
        };
        const Value type = instruction.optionalType(3);
        columns.push_back({expectSharedText(instruction[2]),
                           lazyColumn(table.rowCount(), aggregate),
                           type.isNull() ? orNull(resultTypeOf(*function)) : type});
    }
    return withColumnReplaced(table, index, columns);
}

constexpr Declaration declarations[] = {
    {"Table.ExpandRecordColumn(table as table, column as text, fieldNames as list, optional "
     "newColumnNames as nullable list) as table",
     "Replaces a column of records with a column for each named field.",
     R"(Table.ExpandRecordColumn(#table({"p"}, {{[x = 1, y = 2]}, {null}}), "p", {"y"}))",
     R"(#table({"y"}, {{2}, {null}}))", eachRow<expandRecordColumn>},
    {"Table.ExpandListColumn(table as table, column as text) as table",
     "Repeats each row for every item of its list. An empty list gives one row with null.",
     R"(Table.ExpandListColumn(#table({"k", "v"}, {{"a", {1, 2}}}), "v"))",
     R"(#table({"k", "v"}, {{"a", 1}, {"a", 2}}))", eachRow<expandListColumn>},
    {"Table.ExpandTableColumn(table as table, column as text, columnNames as list, optional "
     "newColumnNames as nullable list) as table",
     "Replaces a column of tables with their named columns, and repeats each row for every row of "
     "its table.",
     R"(Table.ExpandTableColumn(#table({"k", "t"}, {{"a", #table({"v"}, {{1}, {2}})}}), "t", {"v"}))",
     R"(#table({"k", "v"}, {{"a", 1}, {"a", 2}}))", eachRow<expandTableColumn>},
    {"Table.AggregateTableColumn(table as table, column as text, aggregations as list) as table",
     "Replaces a column of tables with summaries of their columns.",
     R"(Table.AggregateTableColumn(#table({"t"}, {{#table({"v"}, {{1}, {2}})}}), "t", )"
     R"({{"v", List.Sum, "sum"}}))",
     R"(#table({"sum"}, {{3}}))", aggregateTableColumn},
};

} // namespace

Family tableExpansionFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
