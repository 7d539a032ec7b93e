#include "m/library/table/grouping.h"

#include "core/runtime/function_ref.h"
#include "m/evaluation/closure.h"
#include "m/evaluation/nodes.h"
#include "m/library/library.h"
#include "m/library/table/arguments.h"
#include "m/library/table/row_equation.h"
#include "m/library/table/row_functions.h"
#include "m/library/table/running_groups.h"
#include "m/library/table/streaming.h"
#include "m/values/key_rules.h"
#include "plans/reading.h"
#include "tables/selection.h"

#include <algorithm>
#include <memory>
#include <optional>
#include <set>
#include <utility>

namespace cascade::m {
namespace {

enum class GroupKind : std::uint8_t { Local, Global };

/// Starts a new group at each row that does not go with the first of the group before it.
Groups runs(const Context& context, std::size_t rowCount,
            FunctionRef<bool(std::size_t, std::size_t)> goTogether) {
    Groups groups;
    groups.groupOfRow.reserve(rowCount);
    for (RowIndex row = 0; row < rowCount; ++row) {
        context.checkCancelled();
        if (row == 0 || !goTogether(groups.firstRows.back(), row)) {
            groups.firstRows.push_back(row);
        }
        groups.groupOfRow.push_back(static_cast<RowIndex>(groups.firstRows.size() - 1));
    }
    return groups;
}

using CompareRows = FunctionRef<int(RowIndex, RowIndex)>;

/// For each row, the first of the rows that compare equal to it, in time n log n. Empty if the
/// comparer shows that it is no order, as one does that gives only 0 or 1.
std::optional<Rows> leadersInOrder(const Rows& rows, CompareRows compare) {
    bool isOrder = true;
    const auto isBefore = [&](RowIndex left, RowIndex right) {
        const int order = compare(left, right);
        isOrder = isOrder && order == -compare(right, left);
        return order < 0;
    };
    std::set<RowIndex, decltype(isBefore)> known(isBefore);
    Rows leaders;
    for (const RowIndex row : rows) {
        leaders.push_back(*known.insert(row).first);
        if (!isOrder) {
            return std::nullopt;
        }
    }
    return leaders;
}

Rows leadersByScan(const Rows& rows, CompareRows compare) {
    Rows known;
    Rows leaders;
    for (const RowIndex row : rows) {
        const auto leader =
            std::ranges::find_if(known, [&](RowIndex first) { return compare(first, row) == 0; });
        leaders.push_back(leader == known.end() ? known.emplace_back(row) : *leader);
    }
    return leaders;
}

/// Joins the groups whose first rows compare equal.
Groups merged(Groups groups, CompareRows compare) {
    const Rows rows = std::exchange(groups.firstRows, {});
    const std::optional<Rows> ordered = leadersInOrder(rows, compare);
    const Rows leaders = ordered ? *ordered : leadersByScan(rows, compare);
    Rows newGroups(rows.size());
    for (std::size_t group = 0; group < rows.size(); ++group) {
        if (leaders[group] == rows[group]) {
            newGroups[group] = static_cast<RowIndex>(groups.firstRows.size());
            groups.firstRows.push_back(rows[group]);
        } else {
            newGroups[group] = newGroups[groups.groupOfRow[leaders[group]]];
        }
    }
    for (RowIndex& group : groups.groupOfRow) {
        group = newGroups[group];
    }
    return groups;
}

/// A user's comparer is given values if the key is one name, and records if it is a list.
Groups groupsByFunction(const Call& call, const TableColumns& keys, GroupKind kind,
                        const Comparer& comparer) {
    Context& context = call.context();
    const Ref<const Table> keyTable = assembleTable(keys, call.table(0).rowCount());
    const auto keyAt = [&](std::size_t row) {
        return call[1].is(Kind::Text) ? keyTable->column(0).at(row) : keyTable->row(row);
    };
    const auto compare = [&](std::size_t first, std::size_t row) {
        const RowScope scope(context, row);
        return comparer.compare(context, keyAt(first), keyAt(row));
    };
    if (kind == GroupKind::Global) {
        return merged(groupRows(context, cellsOf(keys), keyTable->rowCount()), compare);
    }
    return runs(context, keyTable->rowCount(),
                [&](std::size_t first, std::size_t row) { return compare(first, row) == 0; });
}

Groups groupsByValue(const Call& call, const TableColumns& keys, GroupKind kind,
                     const Comparer& comparer) {
    std::vector<Ref<const Column>> cells;
    for (const TableColumn& key : keys) {
        cells.push_back(comparerKeys(call.context(), *key.cells, comparer));
    }
    Groups groups = groupRows(call.context(), cells, call.table(0).rowCount());
    if (kind == GroupKind::Global) {
        return groups;
    }
    return runs(call.context(), call.table(0).rowCount(), [&](std::size_t first, std::size_t row) {
        return groups.groupOfRow[first] == groups.groupOfRow[row];
    });
}

/// The function that `each Function(_)` calls, if that is of the library, or else the function.
const Function& withoutEach(const Function& function) {
    const Closure* closure = Closure::from(function);
    const auto* call =
        closure ? formBehindSites<node::LibraryCall>(*closure->routine().body) : nullptr;
    const auto* argument = call && call->arguments.size() == 1
                               ? formBehindSites<node::Variable>(*call->arguments[0])
                               : nullptr;
    return argument && argument->slot.area == Slot::Area::Argument ? *call->function : function;
}

/// List.Count of a group is its number of rows, and so has the type and speed of Table.RowCount.
const Function& aggregatorFor(const Function& function) {
    return libraryNameOf(withoutEach(function)) == "List.Count" ? libraryFunction("Table.RowCount")
                                                                : function;
}

std::vector<Instruction> aggregationsOf(const Call& call) {
    return instructionsFrom(
        call, 2, {.most = 3, .pattern = "{new column, function} or {new column, function, type}"});
}

Value group(const Call& call) {
    const Table& table = call.table(0);
    const std::vector<Text> names = expectNames(call[1]);
    const std::vector<std::size_t> indexes = columnIndexes(table, names);
    const GroupKind kind = memberOr(call[3], "GroupKind", GroupKind::Global);
    std::vector<TableKey> tableKeys;
    if (kind == GroupKind::Global && !names.empty()) {
        tableKeys.push_back({.columns = names, .isPrimary = true});
    }
    if (!tableKeys.empty() && !call.has(4) && plans::isLongStream(call.context(), table)) {
        if (auto columns = summarizeStream(call.context(), table, indexes, aggregationsOf(call))) {
            const std::size_t count = columns->front().cells->size();
            return assembleTable(std::move(*columns), count, tableKeys);
        }
    }
    const TableColumns keys = columnsAt(table, indexes);
    const Comparer comparer(call[4]);
    const Groups groups = comparer.isBuiltIn() ? groupsByValue(call, keys, kind, comparer)
                                               : groupsByFunction(call, keys, kind, comparer);
    return assembleTable(summarize(call, table, keys, groups), groups.firstRows.size(), tableKeys);
}

plans::Step groupStep(const Call& call) {
    const std::vector<std::size_t> keys = columnIndexes(call.table(0), expectNames(call[1]));
    if (memberOr(call[3], "GroupKind", GroupKind::Global) == GroupKind::Global && !call.has(4) &&
        !keys.empty()) {
        if (auto step = plannedGroup(call.table(0), keys, aggregationsOf(call))) {
            return std::move(*step);
        }
    }
    return plans::step::AllRows{call.name()};
}

constexpr Declaration declarations[] = {
    {"Table.Group(table as table, key as any, aggregatedColumns as list, optional groupKind as "
     "nullable number, optional comparer as nullable function) as table",
     "Gives a row for each key, with summaries of the rows that have it. GroupKind.Local groups "
     "only neighbours.",
     R"(Table.Group(#table({"k", "v"}, {{"a", 1}, {"a", 2}}), "k", {"sum", each List.Sum([v])}))",
     R"(#table({"k", "sum"}, {{"a", 3}}))", afterAllRows<group, groupStep>},
};

} // namespace

TableColumns summarize(const Call& call, const Table& table, const TableColumns& keys,
                       const Groups& groups) {
    const std::vector<Instruction> aggregations = aggregationsOf(call);
    TableColumns columns = keys;
    for (TableColumn& key : columns) {
        key.cells = take(*key.cells, groups.firstRows);
    }
    const auto buckets =
        std::make_shared<const RowBuckets>(groups.groupOfRow, groups.firstRows.size());
    for (const Instruction& aggregation : aggregations) {
        const Value function = aggregation[1];
        const Value type = aggregation.optionalType(2);
        columns.push_back({aggregation.name(),
                           groupFunctionColumn(call.context(), table, buckets,
                                               aggregatorFor(expectFunction(function))),
                           type.isNull() ? resultTypeOf(function.as<Function>()) : type});
    }
    return columns;
}

Family tableGroupingFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
