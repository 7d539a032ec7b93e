#include "m/library/table/combining.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/limits.h"
#include "m/library/items.h"
#include "m/library/table/spreading.h"
#include "plans/ranges.h"
#include "plans/reading.h"
#include "plans/row_steps.h"
#include "tables/selection.h"

#include <algorithm>
#include <array>
#include <unordered_set>

namespace cascade::m {
namespace {

/// The rows of each table in turn. A column that a table lacks is null in its rows.
Ref<const Table> stacked(std::span<const Value> tables, const Layout& layout) {
    std::size_t rowCount = 0;
    for (const Value& table : tables) {
        rowCount += expectTable(table).rowCount();
    }
    limits::checkItemCount(static_cast<double>(rowCount));
    std::vector<Ref<const Column>> cells;
    for (const TableColumn& column : layout.columns) {
        std::vector<Ref<const Column>> parts;
        for (const Value& value : tables) {
            CancelScope::check();
            const Table& table = value.as<Table>();
            const std::optional<std::size_t> index = table.names().find(column.name);
            parts.push_back(index ? share(table.column(*index))
                                  : constantColumn({}, table.rowCount()));
        }
        cells.push_back(concatenate(parts));
    }
    return layout.filledWith(std::move(cells), rowCount);
}

Value combinedType(std::span<const Value> tables, const Text& name) {
    std::optional<Value> type;
    bool isMissing = false;
    for (const Value& value : tables) {
        CancelScope::check();
        const Table& table = value.as<Table>();
        if (const std::optional<std::size_t> index = table.names().find(name)) {
            type = type ? commonType(*type, table.columnType(*index)) : table.columnType(*index);
        } else {
            isMissing = true;
        }
    }
    return isMissing ? orNull(type.value_or(Value())) : type.value_or(Value());
}

Ref<const Table> stackedAndTyped(std::span<const Value> tables, Layout layout) {
    for (TableColumn& column : layout.columns) {
        if (column.type.isNull()) {
            column.type = combinedType(tables, column.name);
        }
    }
    if (std::ranges::all_of(tables,
                            [](const Value& table) { return table.as<Table>().isHeld(); })) {
        return stacked(tables, layout);
    }
    const auto fitted = [layout](const Table& rows) {
        return Chunk{stacked(std::array{Value(share(rows))}, layout)};
    };
    std::vector<Ref<const Table>> inputs;
    inputs.reserve(tables.size());
    for (const Value& table : tables) {
        inputs.push_back(plans::eachRow(
            table.as<Table>(), plans::step::EachRow{"the columns of all the tables"}, fitted));
    }
    return plans::append(*stacked({}, layout), std::move(inputs));
}

Value combine(const Call& call) {
    const std::vector<Value> tables = calculatedItems(call.context(), call.list(0), Nulls::Keep);
    for (const Value& table : tables) {
        // A short table is held, or else a loop that appends to one would pile up plans.
        if (plans::isStream(call.context(), expectTable(table)) && call.context().row() &&
            plans::extentOf(table.as<Table>()) == Extent::Small) {
            table.as<Table>().tryHold();
        }
    }
    std::optional<Layout> layout = Layout::from(call[1]);
    return layout ? stackedAndTyped(tables, std::move(*layout)) : combineTables(tables);
}

/// The table with `count` rows from `offset` replaced by the records.
Value spliced(const Call& call, std::size_t count, const List& records) {
    const Table& table = call.table(0);
    const std::size_t offset = call.count(1);
    if (offset > table.rowCount() || count > table.rowCount() - offset) {
        raiseTooFewItems();
    }
    const Layout layout = Layout::of(table);
    const std::size_t end = offset + count;
    const Value parts[] = {slice(table, 0, offset), tableOfRecords(call.context(), records, layout),
                           slice(table, end, table.rowCount() - end)};
    return stacked(parts, layout);
}

Value repeat(const Call& call) {
    const Table& table = call.table(0);
    const std::size_t count = call.count(1);
    limits::checkItemCount(static_cast<double>(count) * static_cast<double>(table.rowCount()));
    Rows rows(count * table.rowCount());
    for (std::size_t row = 0; row < rows.size(); ++row) {
        rows[row] = static_cast<RowIndex>(row % table.rowCount());
    }
    return withKeys(*take(table, std::move(rows)), {});
}

constexpr Declaration declarations[] = {
    {"Table.Combine(tables as list, optional columns as any) as table",
     "Appends tables, matching their columns by name. A column that one lacks is null there.",
     R"(Table.Combine({#table({"a"}, {{1}}), #table({"b", "a"}, {{2, 3}})}))",
     R"(#table({"a", "b"}, {{1, null}, {3, 2}}))", combine},
    {"Table.InsertRows(table as table, offset as number, rows as list) as table",
     "Inserts records as rows, before a position.",
     R"(Table.InsertRows(#table({"a"}, {{1}, {3}}), 1, {[a = 2]}))",
     R"(#table({"a"}, {{1}, {2}, {3}}))",
     [](const Call& call) { return spliced(call, 0, call.list(2)); }},
    {"Table.ReplaceRows(table as table, offset as number, count as number, rows as list) as table",
     "Replaces a run of rows with records.",
     R"(Table.ReplaceRows(#table({"a"}, {{1}, {2}, {3}}), 0, 2, {[a = 9]}))",
     R"(#table({"a"}, {{9}, {3}}))",
     [](const Call& call) { return spliced(call, call.count(2), call.list(3)); }},
    {"Table.Repeat(table as table, count as number) as table", "Gives the rows so many times over.",
     R"(Table.Repeat(#table({"a"}, {{1}, {2}}), 2))", R"(#table({"a"}, {{1}, {2}, {1}, {2}}))",
     repeat},
};

} // namespace

Ref<const Table> combineTables(std::span<const Value> tables) {
    std::vector<Text> names;
    std::unordered_set<Text> seen;
    for (const Value& table : tables) {
        for (const Text& name : expectTable(table).names()) {
            if (seen.insert(name).second) {
                names.push_back(name);
            }
        }
    }
    return stackedAndTyped(tables, Layout::named(names));
}

Family tableCombiningFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
