#include "m/library/criteria/occurrence.h"
#include "m/library/items.h"
#include "m/library/table/row_equation.h"
#include "m/library/table/spreading.h"
#include "m/library/table/streaming.h"
#include "tables/selection.h"

#include <algorithm>

namespace cascade::m {
namespace {

/// The second argument: one record, or a list of them.
RowMatcher matcherFor(const Call& call, std::size_t criteria) {
    return {call.context(), call.table(0), call[criteria],
            call[1].is(Kind::Record) ? std::vector{call[1]}
                                     : calculatedItems(call.context(), call.list(1), Nulls::Keep)};
}

Value positions(const Call& call, Occurrence occurrence, std::size_t criteria) {
    const RowMatcher matcher = matcherFor(call, criteria);
    const auto candidates = matcher.candidates();
    const auto rowAt = [&](std::size_t place) {
        return candidates ? candidates->rows()[place] : place;
    };
    const Value places = matchingPositions(
        occurrence, candidates ? candidates->rows().size() : call.table(0).rowCount(),
        [&](std::size_t place) { return matcher.firstMatch(rowAt(place)).has_value(); });
    if (places.isNumeric()) {
        return places.toDouble() < 0 ? places : numberOf(rowAt(expectCount(places)));
    }
    std::vector<Value> rows;
    for (const Value& place : places.as<List>()) {
        rows.push_back(numberOf(rowAt(expectCount(place))));
    }
    return makeList(std::move(rows));
}

Value positionOf(const Call& call) {
    return positions(call, occurrenceFrom(call[2]), 3);
}

Value containsAny(const Call& call) {
    return positions(call, Occurrence::First, 2).asNumber() >= 0;
}

/// As in Power Query, the columns that were compared become the primary key if there is none.
Value distinct(const Call& call) {
    const Table& table = call.table(0);
    const RowEquation equation(table, call[1]);
    std::vector<TableKey> keys = table.keys();
    const std::optional<std::vector<Text>> names = equation.columnNames();
    if (names && !names->empty() && std::ranges::none_of(keys, &TableKey::isPrimary)) {
        keys.push_back({.columns = *names, .isPrimary = true});
    }
    return withKeys(*take(table, equation.groups(call.context()).firstRows), std::move(keys));
}

plans::Step distinctStep(const Call& call) {
    const RowEquation equation(call.table(0), call[1]);
    if (!equation.isPlain()) {
        return plans::step::AllRows{call.name()};
    }
    return plans::step::Distinct{columnIndexes(call.table(0), *equation.columnNames())};
}

Value isDistinct(const Call& call) {
    const Groups groups = RowEquation(call.table(0), call[1]).groups(call.context());
    return groups.firstRows.size() == call.table(0).rowCount();
}

Value removeMatchingRows(const Call& call) {
    const RowMatcher matcher = matcherFor(call, 2);
    Rows rows;
    for (RowIndex row = 0; row < call.table(0).rowCount(); ++row) {
        if (!matcher.firstMatch(row)) {
            rows.push_back(row);
        }
    }
    return take(call.table(0), std::move(rows));
}

Value replaceMatchingRows(const Call& call) {
    const Table& table = call.table(0);
    std::vector<Value> oldRows;
    std::vector<Value> newRows;
    for (const Instruction& pair : instructionsFrom(call, 1, {.pattern = "{old row, new row}"})) {
        oldRows.push_back(pair[0]);
        newRows.emplace_back(share(expectRecord(pair[1])));
    }
    const RowMatcher matcher(call.context(), table, call[2], oldRows);
    const Ref<const Table> replacements =
        tableOfRecords(call.context(), *makeList(std::move(newRows)), Layout::of(table));
    // The replacements are numbered as if they followed the table's own rows.
    Rows rows(table.rowCount());
    for (std::size_t row = 0; row < rows.size(); ++row) {
        const std::optional<std::size_t> match = matcher.firstMatch(row);
        rows[row] = static_cast<RowIndex>(match ? rows.size() + *match : row);
    }
    TableColumns columns = columnsOf(table);
    for (std::size_t i = 0; i < columns.size(); ++i) {
        columns[i].cells =
            take(*concatenate({columns[i].cells, share(replacements->column(i))}), rows);
    }
    return withColumns(table, std::move(columns));
}

constexpr Declaration declarations[] = {
    {"Table.Contains(table as table, row as record, optional equationCriteria as any) as logical",
     "Tells whether some row has the record's values.",
     R"(Table.Contains(#table({"tree", "age"}, {{"oak", 3}}), [age = 3]))", "true", containsAny},
    {"Table.ContainsAny(table as table, rows as list, optional equationCriteria as any) as logical",
     "Tells whether some row matches one of the records.",
     R"(Table.ContainsAny(#table({"a"}, {{1}, {2}}), {[a = 2], [a = 3]}))", "true", containsAny},
    {"Table.ContainsAll(table as table, rows as list, optional equationCriteria as any) as logical",
     "Tells whether each of the records matches some row.",
     R"(Table.ContainsAll(#table({"a"}, {{1}, {2}}), {[a = 2], [a = 3]}))", "false",
     [](const Call& call) -> Value { return matcherFor(call, 2).matchesAll(); }},
    {"Table.PositionOf(table as table, row as record, optional occurrence as any, optional "
     "equationCriteria as any) as any",
     "Gives the position of the first or last row that matches (-1 if none), or a list of all.",
     R"(Table.PositionOf(#table({"a"}, {{5}, {6}, {5}}), [a = 5], Occurrence.Last))", "2",
     positionOf},
    {"Table.PositionOfAny(table as table, rows as list, optional occurrence as nullable number, "
     "optional equationCriteria as any) as any",
     "Gives the position of the first or last row that matches one of the records (-1 if none), "
     "or a list of all.",
     R"(Table.PositionOfAny(#table({"a"}, {{5}, {6}, {7}}), {[a = 7], [a = 6]}))", "1", positionOf},
    {"Table.Distinct(table as table, optional equationCriteria as any) as table",
     "Keeps the first of each set of equal rows.",
     R"(Table.Distinct(#table({"a"}, {{"x"}, {"X"}}), {"a", Comparer.OrdinalIgnoreCase}))",
     R"(#table({"a"}, {{"x"}}))", afterAllRows<distinct, distinctStep>},
    {"Table.IsDistinct(table as table, optional comparisonCriteria as any) as logical",
     "Tells whether no two rows are equal.",
     R"(Table.IsDistinct(#table({"a", "b"}, {{1, 2}, {1, 3}}), "a"))", "false", isDistinct},
    {"Table.RemoveMatchingRows(table as table, rows as list, optional equationCriteria as any) as "
     "table",
     "Drops every row that matches one of the records.",
     R"(Table.RemoveMatchingRows(#table({"a"}, {{5}, {6}, {5}}), {[a = 5]}))",
     R"(#table({"a"}, {{6}}))", removeMatchingRows},
    {"Table.ReplaceMatchingRows(table as table, replacements as list, optional equationCriteria as "
     "any) as table",
     "Replaces every row that matches the first record of a pair with the second.",
     R"(Table.ReplaceMatchingRows(#table({"a"}, {{5}, {6}}), {{[a = 5], [a = 0]}}))",
     R"(#table({"a"}, {{0}, {6}}))", replaceMatchingRows},
};

} // namespace

Family tableMembershipFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
