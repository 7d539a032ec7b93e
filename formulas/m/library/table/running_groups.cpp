#include "m/library/table/running_groups.h"

#include "core/values/kinds.h"
#include "m/evaluation/closure.h"
#include "m/evaluation/nodes.h"
#include "m/library/library.h"
#include "m/library/lists/statistics.h"
#include "m/values/key_rules.h"
#include "plans/summary.h"

#include <algorithm>

namespace cascade::m {
namespace {

using plans::AggregateFunction;

struct Summarizer {
    std::string_view name;
    AggregateFunction function;
};

constexpr Summarizer summarizers[] = {
    {"List.Count", AggregateFunction::Rows}, {"List.NonNullCount", AggregateFunction::Count},
    {"List.Sum", AggregateFunction::Sum},    {"List.Average", AggregateFunction::Average},
    {"List.Min", AggregateFunction::Least},  {"List.Max", AggregateFunction::Greatest}};

bool isGroup(const Node& node) {
    const auto* variable = formBehindSites<node::Variable>(node);
    return variable && variable->slot.area == Slot::Area::Argument;
}

bool countsRows(const Function& function) {
    const std::string_view name = libraryNameOf(function);
    return name == "Table.RowCount" || name == "List.Count";
}

struct ColumnTotal {
    AggregateFunction function = AggregateFunction::Rows;
    std::optional<std::size_t> column;
};

/// For `each List.Sum([Price])` and its kin.
std::optional<ColumnTotal> totalOf(const Function& function, const Table& table) {
    const Closure* closure = Closure::from(function);
    if (!closure) {
        return countsRows(function) ? std::optional(ColumnTotal()) : std::nullopt;
    }
    const FunctionShape& shape = closure->shape();
    const auto* call = formBehindSites<node::LibraryCall>(*closure->routine().body);
    if (!call || call->arguments.size() != 1 || shape.parameters.size() != 1 ||
        !shape.parameters[0].type.accepts(Kind::Table) || shape.result.kind != TypeKind::Any) {
        return std::nullopt;
    }
    if (isGroup(*call->arguments[0])) {
        return totalOf(*call->function, table);
    }
    const auto* field = formBehindSites<node::Field>(*call->arguments[0]);
    const auto column =
        field && isGroup(*field->target) ? table.names().find(field->name) : std::nullopt;
    const auto* known = std::ranges::find(summarizers, call->function->name(), &Summarizer::name);
    if (!column || known == std::end(summarizers)) {
        return std::nullopt;
    }
    return ColumnTotal{known->function, column};
}

plans::Aggregate aggregateOf(const ColumnTotal& total) {
    if (!total.column) {
        return {};
    }
    return {total.function,
            [index = *total.column](const Table& rows) { return share(rows.column(index)); }};
}

std::optional<Value> addValue(Context&, AggregateFunction function, const Value& soFar,
                              const Value& next) {
    if (function == AggregateFunction::Least || function == AggregateFunction::Greatest) {
        const int better = function == AggregateFunction::Least ? -1 : 1;
        return soFar.isNull() || compare(next, soFar) == better ? next : soFar;
    }
    if (function == AggregateFunction::Average && soFar.isNull() && isTemporal(next.kind())) {
        return std::nullopt;
    }
    return addToSum(soFar, next, Precision::Double);
}

Value finish(Context&, AggregateFunction function, const Value& soFar, std::size_t count) {
    if (function == AggregateFunction::Rows || function == AggregateFunction::Count) {
        return numberOf(count);
    }
    return function == AggregateFunction::Average && count > 0 ? divide(soFar, numberOf(count))
                                                               : soFar;
}

/// The errors of a group's running result begin at its function's body, in that group's row.
Ref<const Column> located(const Column& results, const Function& function) {
    const Closure* closure = Closure::from(function);
    if (!closure || !closure->routine().isInFormula) {
        return share(results);
    }
    const Routine& routine = closure->routine();
    std::vector<Value> cells = results.slots();
    for (std::size_t row = 0; row < cells.size(); ++row) {
        if (cells[row].isError()) {
            cells[row] =
                withOrigin(cells[row], {routine.cell, routine.body->span(), row, routine.step});
        }
    }
    return makeColumn(std::move(cells));
}

} // namespace

std::optional<plans::step::Group> plannedGroup(const Table& table,
                                               std::span<const std::size_t> keys,
                                               const std::vector<Instruction>& aggregations) {
    plans::step::Group group;
    for (const std::size_t key : keys) {
        group.columns.push_back({{}, plans::columnOf(table.names(), key)});
    }
    for (const Instruction& aggregation : aggregations) {
        const std::optional<ColumnTotal> total = totalOf(expectFunction(aggregation[1]), table);
        if (!total) {
            return std::nullopt;
        }
        group.columns.push_back(
            {total->function,
             total->column ? plans::columnOf(table.names(), *total->column) : nullptr});
    }
    return group;
}

std::optional<TableColumns> summarizeStream(Context& context, const Table& table,
                                            std::span<const std::size_t> keys,
                                            const std::vector<Instruction>& aggregations) {
    TableColumns columns = columnsAt(*table.withoutRows(), keys);
    std::vector<plans::Aggregate> aggregates;
    for (const Instruction& aggregation : aggregations) {
        const Value function = aggregation[1];
        const Value type = aggregation.optionalType(2);
        const std::optional<ColumnTotal> total = totalOf(expectFunction(function), table);
        if (!total) {
            return std::nullopt;
        }
        aggregates.push_back(aggregateOf(*total));
        columns.push_back(
            {aggregation.name(), {}, type.isNull() ? resultTypeOf(function.as<Function>()) : type});
    }
    const std::optional<plans::Summary> summary =
        plans::summarize(context, table, keys, aggregates, {keyRules, addValue, finish});
    if (!summary) {
        return std::nullopt;
    }
    for (std::size_t key = 0; key < keys.size(); ++key) {
        columns[key].cells = summary->keys[key];
    }
    for (std::size_t index = 0; index < aggregations.size(); ++index) {
        columns[keys.size() + index].cells =
            located(*summary->aggregates[index], aggregations[index][1].as<Function>());
    }
    return columns;
}

} // namespace cascade::m
