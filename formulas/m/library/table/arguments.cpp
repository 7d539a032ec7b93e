#include "m/library/table/arguments.h"

#include "core/runtime/limits.h"
#include "m/values/missing_names.h"

namespace cascade::m {
namespace {

constexpr std::size_t mostColumns = 1'000'000;

} // namespace

std::vector<std::size_t> columnIndexes(const Table& table, std::span<const Text> names) {
    std::vector<std::size_t> indexes;
    for (const Text& name : names) {
        const std::optional<std::size_t> index = table.names().find(name);
        if (!index) {
            raiseMissingColumns(namesMissingFrom(table.names(), names), table.names());
        }
        indexes.push_back(*index);
    }
    return indexes;
}

std::vector<std::size_t> columnIndexes(const Table& table, const Value& names) {
    return columnIndexes(table, expectNames(names));
}

void requireNamedOnce(const std::vector<Text>& names) {
    if (const std::optional<Text> repeated = firstRepeated(names)) {
        fail("The column '{}' is named more than once.", *repeated);
    }
}

JoinKeys joinKeysFrom(const Call& call, const Table& right) {
    JoinKeys keys{columnIndexes(call.table(0), call[1]), columnIndexes(right, call[3])};
    if (keys.left.size() != keys.right.size()) {
        fail("A join needs as many key columns on each side, not {} and {}.", keys.left.size(),
             keys.right.size());
    }
    return keys;
}

Ref<const Table> withMissingColumns(const Table& table, std::span<const Text> names,
                                    MissingField missingField) {
    const std::vector<Text> missing = namesMissingFrom(table.names(), names);
    if (missing.empty() || missingField == MissingField::Ignore) {
        return share(table);
    }
    if (missingField == MissingField::Error) {
        raiseMissingColumns(missing, table.names());
    }
    TableColumns columns = columnsOf(table);
    for (const Text& name : missing) {
        columns.push_back({name, constantColumn({}, table.rowCount()), {}});
    }
    return withColumns(table, std::move(columns));
}

Value Instruction::optionalType(std::size_t index) const {
    Value type = (*this)[index];
    if (!type.isNull()) {
        expectType(type);
    }
    return type;
}

std::vector<Instruction> instructionsFrom(const Call& call, std::size_t index,
                                          const InstructionForm& form) {
    std::vector<Instruction> instructions;
    const auto add = [&](const Value& parts) {
        if (!parts.is(Kind::List) || !parts.as<List>().has(form.least - 1) ||
            parts.as<List>().has(form.most)) {
            fail("{} expects {}, or a list of those.", call.name(), form.pattern);
        }
        instructions.emplace_back(parts.as<List>());
    };
    const List& list = call.list(index);
    if (list.has(0) && !list.at(0).is(Kind::List)) {
        add(call[index]);
    } else {
        for (const Value& slot : list.slots()) {
            add(orRaise(forced(slot)));
        }
    }
    return instructions;
}

std::vector<Text> namesOf(const std::vector<Instruction>& instructions) {
    std::vector<Text> names;
    names.reserve(instructions.size());
    for (const Instruction& instruction : instructions) {
        names.push_back(instruction.name());
    }
    return names;
}

Layout Layout::numbered(std::size_t count) {
    checkTableSize(0, count);
    Layout layout;
    for (std::size_t index = 0; index < count; ++index) {
        layout.columns.push_back({defaultColumnName(index), {}, {}});
    }
    return layout;
}

Layout Layout::named(const std::vector<Text>& names) {
    Layout layout;
    for (const Text& name : names) {
        layout.columns.push_back({name, {}, {}});
    }
    return layout;
}

std::optional<Layout> Layout::from(const Value& columns) {
    if (columns.isNull()) {
        return std::nullopt;
    }
    if (columns.isNumeric()) {
        return numbered(expectCount(columns));
    }
    if (columns.is(Kind::List)) {
        return named(expectNames(columns));
    }
    if (!columns.is(Kind::Type) || columns.as<Type>().typeKind() != TypeKind::Table ||
        !columns.as<Type>().parts().isStructured) {
        fail("The columns must be a count, a list of names or a table type with columns, not {}.",
             describe(columns));
    }
    Layout layout{.columns = {}, .keys = columns.as<Type>().parts().keys};
    for (const TypeField& field : columns.as<Type>().fields()) {
        layout.columns.push_back({field.name, {}, field.type});
    }
    return layout;
}

Ref<const Table> Layout::filledWith(std::vector<Ref<const Column>> cells,
                                    std::size_t rowCount) const {
    TableColumns filled = columns;
    for (std::size_t index = 0; index < filled.size(); ++index) {
        filled[index].cells = std::move(cells[index]);
    }
    return assembleTable(std::move(filled), rowCount, keys);
}

std::size_t rowCountOf(const List& list) {
    const std::size_t count = list.size();
    limits::checkItemCount(static_cast<double>(count));
    return count;
}

void checkTableSize(std::size_t rowCount, std::size_t columnCount) {
    if (columnCount > mostColumns) {
        throw LimitExceeded("A table may have at most 1,000,000 columns.");
    }
    limits::checkItemCount(static_cast<double>(rowCount) * static_cast<double>(columnCount));
}

} // namespace cascade::m
