#include "powerfx/library/actions/partial_rows.h"
#include "powerfx/library/language_families.h"
#include "powerfx/values/operators.h"
#include "powerfx/values/table_building.h"

namespace cascade::powerfx {
namespace {

constexpr auto removeMembers = std::to_array<EnumerationMember>(
    {{.name = "First", .text = u"first"}, {.name = "All", .text = u"all"}});

constexpr Enumeration removeFlags{.name = "RemoveFlags",
                                  .description = "Whether the first equal row is meant, or all.",
                                  .members = removeMembers};

/// Raises an error in the argument, which may have been left out.
bool meansAll(const NodeRef& flags, Frame& frame) {
    const Value flag = flags ? orRaise(flags->evaluate(frame)) : Value();
    return !flag.isNull() && flag.asText() == removeMembers[1].text;
}

/// `change(table, frame)` gives the target's new rows, and may raise an error.
template <typename Change>
void giveChange(CallBinder& call, const Target& target, Change change) {
    call.give(TypeKind::Void, [target, change = std::move(change)](Frame& frame) {
        return outcomeOf(
            [&] { return target.assign(change(*currentRows(target, frame), frame), frame); });
    });
}

Value without(const Table& table, const std::vector<bool>& isRemoved) {
    std::vector<RowIndex> kept;
    for (RowIndex row = 0; row < table.rowCount(); ++row) {
        if (!isRemoved[row]) {
            kept.push_back(row);
        }
    }
    return withRows(table, std::move(kept));
}

void bindRemoveIf(CallBinder& call) {
    const Target target = bindTarget(call);
    const RowCondition condition = call.condition(sourceOf(call, target), 1, call.size());
    giveChange(call, target, [condition](const Table& table, Frame& frame) {
        const RowMatches matches = condition.matchesIn(table, frame);
        if (!matches.errors.empty()) {
            return matches.errors[0].value;
        }
        std::vector<bool> isRemoved(table.rowCount());
        for (const RowIndex row : matches.rows) {
            isRemoved[row] = true;
        }
        return without(table, isRemoved);
    });
}

Value remove(const Table& table, const std::vector<Partial>& items, bool removesAll, Frame& frame) {
    std::vector<bool> isRemoved(table.rowCount());
    // For each set of equal rows, by its first one: how many of them have been passed.
    std::vector<RowIndex> passed;
    for (const Partial& item : items) {
        RowFinder finder(table, item);
        passed.assign(table.rowCount(), 0);
        for (const Value& record : item.records(frame)) {
            const std::span<const RowIndex> rows = finder.rowsLike(record, frame.context());
            bool isFound = record.isNull();
            while (!rows.empty() && passed[rows[0]] < rows.size() && (removesAll || !isFound)) {
                const RowIndex row = rows[passed[rows[0]]++];
                isFound = !isRemoved[row];
                isRemoved[row] = true;
            }
            if (!isFound && !removesAll) {
                return errorOf(ErrorKind::NotFound, "The table has no row like the one to remove.");
            }
        }
    }
    return without(table, isRemoved);
}

void bindRemove(CallBinder& call) {
    const Target target = bindTarget(call);
    const Source source = sourceOf(call, target);
    std::vector<Partial> items;
    NodeRef flags;
    for (std::size_t index = 1; index < call.size(); ++index) {
        NodeRef item = call.argument(index);
        if (index > 1 && !call.has(index + 1) && item->type == Type::of(removeFlags)) {
            flags = std::move(item);
        } else {
            items.push_back(bindPartial(call, index, asRows(item), source.type()));
        }
    }
    giveChange(call, target, [items, flags](const Table& table, Frame& frame) {
        return remove(table, items, meansAll(flags, frame), frame);
    });
}

void bindUpdate(CallBinder& call) {
    Target target = bindTarget(call);
    const NodeRef oldRow = call.argument(1);
    const NodeRef newRow = call.argument(2);
    if (newRow->type.is(TypeKind::Record)) {
        refuseCalculated(call, 2, target, newRow->type);
        settleType(call, target, newRow->type.asTable());
    }
    const Type type = sourceOf(call, target).type().asRecord();
    const Partial base = bindPartial(call, 1, oldRow, type);
    const Partial replacement = bindPartial(call, 2, newRow, type);
    const NodeRef flags = call.has(3) ? call.argument(3, Type::of(removeFlags)) : nullptr;
    giveChange(call, target, [base, replacement, flags, type](const Table& table, Frame& frame) {
        RowFinder finder(table, base);
        const std::span<const RowIndex> rows =
            finder.rowsLike(base.records(frame)[0], frame.context());
        const Value record = replacement.appliedTo({}, replacement.records(frame)[0], type);
        if (rows.empty()) {
            return errorOf(ErrorKind::NotFound, "The table has no row like the one to replace.");
        }
        ChangedRows changed;
        for (const RowIndex row : meansAll(flags, frame) ? rows : rows.first(1)) {
            changed.emplace(row, record);
        }
        return withChangedRows(table, type, changed);
    });
}

struct ConditionalChange {
    RowFormula condition;
    Partial change;
};

/// Each row gets the change of the first condition that is true of it.
Value updateRows(const Table& table, const Type& type,
                 const std::vector<ConditionalChange>& updates, Frame& frame) {
    ChangedRows changed;
    for (RowIndex row = 0; row < table.rowCount(); ++row) {
        for (const auto& [condition, change] : updates) {
            if (isTrue(orRaise(condition.evaluate(frame, table, row)))) {
                const RowFormula formula{change.node, condition.scope};
                const Value record = orRaise(formula.evaluate(frame, table, row));
                changed.emplace(row, change.appliedTo(table.row(row), record, type));
                break;
            }
        }
    }
    return withChangedRows(table, type, changed);
}

void bindUpdateIf(CallBinder& call) {
    Target target = bindTarget(call);
    const Source source = sourceOf(call, target);
    if (call.size() % 2 == 0) {
        call.refuseCall("needs a record after each condition");
    }
    std::vector<ConditionalChange> updates;
    for (std::size_t index = 1; call.has(index + 1); index += 2) {
        const RowFormula condition = call.formula(source, index, TypeKind::Boolean);
        const NodeRef change = call.formula(source, index + 1).body;
        if (change->type.is(TypeKind::Record)) {
            refuseCalculated(call, index + 1, target, change->type);
            settleType(call, target, change->type.asTable());
        }
        updates.push_back(
            {condition, bindPartial(call, index + 1, change, target.type.asRecord())});
    }
    giveChange(call, target, [type = target.type, updates](const Table& table, Frame& frame) {
        return updateRows(table, type, updates, frame);
    });
}

constexpr Traits action{.isAction = true};

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Remove",
     .parameters = {takes::table("table"), takes::any("rows").repeated(),
                    takes::member("flags", removeFlags).byDefault("RemoveFlags.First")},
     .traits = action,
     .description = "Removes rows from an input table: those equal to the ones given.",
     .example = "Remove(Orders, First(Orders))",
     .bind = bindRemove},
    {.name = "RemoveIf",
     .parameters = {takes::table("table"), takes::boolean("condition").repeated()},
     .traits = action,
     .description = "Removes the rows of an input table for which all the conditions are true.",
     .example = "RemoveIf(Orders, Quantity = 0)",
     .bind = bindRemoveIf},
    {.name = "Update",
     .parameters = {takes::table("table"), takes::record("row"), takes::record("replacement"),
                    takes::member("flags", removeFlags).byDefault("RemoveFlags.First")},
     .traits = action,
     .description =
         "Replaces a whole row of an input table. Fields that are left out become blank.",
     .example = R"(Update(Orders, First(Orders), {Item: "Tea", Quantity: 1}))",
     .bind = bindUpdate},
    {.name = "UpdateIf",
     .parameters = {takes::table("table"), takes::boolean("condition").repeated(),
                    takes::record("change").repeated()},
     .traits = action,
     .description = "Changes fields in the rows of an input table for which a condition is true.",
     .example = "UpdateIf(Orders, Quantity > 10, {Price: Price * 0.9})",
     .bind = bindUpdateIf},
});

constexpr std::array enumerations{&removeFlags};

} // namespace

Family rowChangeFamily() {
    return {"Actions", functions, enumerations};
}

} // namespace cascade::powerfx
