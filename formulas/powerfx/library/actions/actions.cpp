
#include "powerfx/binding/targets.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/library/actions/partial_rows.h"
#include "powerfx/library/language_families.h"
#include "powerfx/values/table_building.h"
#include "tables/aggregates.h"

#include <algorithm>

namespace cascade::powerfx {
namespace {

void bindSet(CallBinder& call) {
    Target target = bindTarget(call);
    NodeRef value = call.argument(1);
    refuseCalculated(call, 1, target, value->type);
    settleType(call, target, value->type);
    value = call.require(1, std::move(value), target.type);
    call.give(TypeKind::Void, [target, value](Frame& frame) {
        return target.assign(value->evaluate(frame), frame);
    });
}

/// The first error that is one of the tables, or is in one: an input cannot hold an error.
Value firstErrorInTables(std::span<const Value> tables) {
    for (const Value& table : tables) {
        if (table.isError()) {
            return table;
        }
        for (std::size_t index = 0; !table.isNull() && index < table.as<Table>().columnCount();
             ++index) {
            if (Value error = firstError(table.as<Table>().column(index)); error.isError()) {
                return error;
            }
        }
    }
    return {};
}

/// A row that is blank as a whole, as ForAll gives where its formula does, is nothing to add.
Value withoutBlankRows(const Value& value) {
    const Column* faults = value.is(Kind::Table) ? value.as<Table>().rowFaults() : nullptr;
    if (!faults) {
        return value;
    }
    std::vector<RowIndex> kept;
    for (RowIndex row = 0; row < faults->size(); ++row) {
        if (!faults->slot(row).isNull()) {
            kept.push_back(row);
        }
    }
    return withRows(value.as<Table>(), std::move(kept));
}

template <bool Clears>
void bindCollect(CallBinder& call) {
    Target target = bindTarget(call);
    Nodes items;
    for (std::size_t index = 1; index < call.size(); ++index) {
        const NodeRef rows = asRows(call.argument(index));
        refuseCalculated(call, index, target, rows->type);
        settleType(call, target, rows->type);
        const bool fits = target.type.is(TypeKind::Table);
        items.push_back(fits ? call.require(index, rows, target.type) : rows);
    }
    sourceOf(call, target);
    call.give(TypeKind::Void, [target, items](Frame& frame) {
        // The items come first, since they may change the table themselves.
        std::vector<Value> tables = evaluateAll(items, frame);
        if (Value error = firstErrorInTables(tables); error.isError()) {
            return error;
        }
        std::ranges::transform(tables, tables.begin(), withoutBlankRows);
        tables.insert(tables.begin(), Clears ? Value() : target.current->evaluate(frame));
        if (tables[0].isError()) {
            return tables[0];
        }
        std::erase_if(tables, [](const Value& table) { return table.isNull(); });
        return target.assign(joinedTables(target.type, tables), frame);
    });
}

void bindClear(CallBinder& call) {
    const Target target = bindTarget(call);
    sourceOf(call, target);
    call.give(TypeKind::Void, [target](Frame& frame) {
        return target.assign(tableOfRows(target.type, {}), frame);
    });
}

void bindConcurrent(CallBinder& call) {
    Nodes steps;
    for (std::size_t index = 0; index < call.size(); ++index) {
        steps.push_back(call.argument(index, Usage::Discarded));
    }
    call.give(TypeKind::Boolean, [steps](Frame& frame) {
        const Value errors = combinedErrors(evaluateAll(steps, frame));
        return errors.isError() ? errors : Value(true);
    });
}

constexpr Traits action{.isAction = true};

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Clear",
     .parameters = {takes::table("table")},
     .traits = action,
     .description = "Removes all the rows of an input table.",
     .example = "Clear(Log)",
     .bind = bindClear},
    {.name = "ClearCollect",
     .parameters = {takes::table("table"), takes::any("rows").repeated()},
     .traits = action,
     .description = "Replaces the rows of an input table.",
     .example = "ClearCollect(Snapshot, Filter(Orders, Paid))",
     .bind = bindCollect<true>},
    {.name = "Collect",
     .parameters = {takes::table("table"), takes::any("rows").repeated()},
     .traits = action,
     .description = "Adds records, or the rows of tables, to an input table.",
     .example = "Collect(Log, {At: Now()})",
     .bind = bindCollect<false>},
    {.name = "Concurrent",
     .parameters = {takes::any("formula").repeated()},
     .traits = action,
     .description = "Runs steps that do not depend on one another, and gives true if none fails.",
     .example = "Concurrent(Set(Rate, 0.2), Clear(Log))",
     .bind = bindConcurrent},
    {.name = "Set",
     .parameters = {takes::column("cell"), takes::any("value")},
     .traits = action,
     .description = "Gives an input a new value.",
     .example = "Set(Rate, 0.2)",
     .bind = bindSet},
});

} // namespace

Family actionFamily() {
    return {"Actions", functions};
}

} // namespace cascade::powerfx
