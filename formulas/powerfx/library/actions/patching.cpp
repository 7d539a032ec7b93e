

#include "powerfx/binding/calls.h"
#include "powerfx/binding/names.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/library/actions/partial_rows.h"
#include "powerfx/library/language_families.h"
#include "powerfx/values/coercion.h"
#include "powerfx/values/table_building.h"

#include <algorithm>

namespace cascade::powerfx {
namespace {

/// Microsoft's merge converts nothing but numbers, and the fields of what is nested.
bool canReplace(const Type& earlier, const Type& later) {
    return isUntyped(later) || (earlier.isNumeric() && later.isNumeric()) ||
           (earlier.kind() == later.kind() && unionOf(earlier, later));
}

void bindMerge(CallBinder& call, NodeRef first) {
    Nodes records{std::move(first)};
    for (std::size_t index = 1; index < call.size(); ++index) {
        records.push_back(call.argument(index));
    }
    Type type = TypeKind::Record;
    for (std::size_t index = 0; index < records.size(); ++index) {
        const Type& given = records[index]->type;
        if (!given.is(TypeKind::Record) && !isUntyped(given)) {
            call.refuse(index, message("Patch merges records, but this is {}.", given.describe()));
        }
        for (const FieldType& field : given.fields()) {
            const std::optional<std::size_t> earlier = type.findField(field.name);
            if (earlier && !canReplace(type.fieldType(*earlier), field.type)) {
                call.refuse(index,
                            message("'{}' is {} here, but {} in an earlier record.", field.name,
                                    field.type.describe(), type.fieldType(*earlier).describe()));
            }
        }
        if (call.hasFailed()) {
            return;
        }
        type = unionOf(type, Type::record(given.fields())).value();
    }
    std::vector<Partial> parts;
    parts.reserve(records.size());
    for (std::size_t index = 0; index < records.size(); ++index) {
        parts.push_back(bindPartial(call, index, records[index], type));
    }
    call.give(type, [type, parts](Frame& frame) -> Value {
        std::vector<Value> fields(type.fieldCount());
        bool hasRecord = false;
        for (const Partial& part : parts) {
            Value record = part.node->evaluate(frame);
            if (record.isError()) {
                return record;
            }
            hasRecord = hasRecord || !record.isNull();
            for (std::size_t field = 0; !record.isNull() && field < part.columns.size(); ++field) {
                fields[part.columns[field]] = record.as<Record>().slot(field);
            }
        }
        return hasRecord ? Value(makeRecord(type.names(), std::move(fields))) : Value();
    });
}

/// Changes rows of an input table, or adds some, and gives those rows. The arguments are all
/// records, or all tables of one length.
struct RowPatch {
    Target target;
    Partial base;
    std::vector<Partial> changes;
    bool alwaysAdds = false;

    Value operator()(Frame& frame) const {
        return outcomeOf([&] { return apply(frame); });
    }

    /// Empty for a row to add: a base of blanks, as Defaults gives, that the table does not have.
    std::optional<RowIndex> positionOf(const Value& wanted, RowFinder& finder,
                                       const ChangedRows& changed, const Context& context) const {
        if (alwaysAdds) {
            return std::nullopt;
        }
        const std::span<const RowIndex> rows = finder.rowsLike(wanted, context);
        if (!rows.empty()) {
            const auto fresh =
                std::ranges::find_if(rows, [&](RowIndex row) { return !changed.contains(row); });
            return fresh == rows.end() ? rows.front() : *fresh;
        }
        if (wanted.isNull() || !std::ranges::all_of(wanted.as<Record>().slots(), &Value::isNull)) {
            raise(errorOf(ErrorKind::NotFound, "The table has no row like the one to change."));
        }
        return std::nullopt;
    }

    Value apply(Frame& frame) const {
        std::vector<Value> rows = base.records(frame);
        std::vector<std::vector<Value>> records;
        for (const Partial& change : changes) {
            if (records.emplace_back(change.records(frame)).size() != rows.size()) {
                return errorOf(ErrorKind::InvalidArgument,
                               "Patch is given {} rows, but {} changes.", rows.size(),
                               records.back().size());
            }
        }
        const Ref<const Table> table = currentRows(target, frame);
        RowFinder finder(*table, base);
        ChangedRows changed;
        auto next = static_cast<RowIndex>(table->rowCount());
        for (std::size_t index = 0; index < rows.size(); ++index) {
            const std::optional<RowIndex> position =
                positionOf(rows[index], finder, changed, frame.context());
            Value& row = position
                             ? changed.try_emplace(*position, table->row(*position)).first->second
                             : changed[next++];
            for (std::size_t change = 0; change < changes.size(); ++change) {
                row = changes[change].appliedTo(row, records[change][index], target.type);
            }
            rows[index] = row;
        }
        orRaise(target.assign(withChangedRows(*table, target.type, changed), frame));
        return base.node->type.is(TypeKind::Table) ? tableOfRows(target.type, rows) : rows[0];
    }
};

void bindRowPatch(CallBinder& call, Target target) {
    call.binder().uses().isVolatile = true;
    if (call.size() < 3) {
        call.refuseAt(call.span(), "Patch needs the row to change, or Defaults(table) for a new "
                                   "one, and then the changes.");
    }
    Nodes arguments;
    for (std::size_t index = 1; index < call.size(); ++index) {
        const Type& given = arguments.emplace_back(call.argument(index))->type;
        if (index > 1 && given.hasFields()) {
            refuseCalculated(call, index, target, given);
            settleType(call, target, given.asTable());
        }
    }
    const Type table = sourceOf(call, target).type().asTable();
    const Type type = arguments[0]->type.is(TypeKind::Table) ? table : table.asRecord();
    RowPatch patch{target, bindPartial(call, 1, arguments[0], type)};
    const SyntaxNode& base = call.syntax(1);
    patch.alwaysAdds =
        (base.kind == SyntaxKind::Record && base.childCount == 0) ||
        (base.kind == SyntaxKind::Call && calledName(call.binder().tree(), base) == u"Defaults");
    for (std::size_t index = 2; index < call.size(); ++index) {
        patch.changes.push_back(bindPartial(call, index, arguments[index - 1], type));
    }
    call.give(type, std::move(patch));
}

void bindPatch(CallBinder& call) {
    Binder& binder = call.binder();
    const std::optional<Resolution> cell =
        binder.options().allowsEffects ? resolveCell(binder, call.syntax(0)) : std::nullopt;
    const bool isCell = cell && cell->status == Resolution::Status::Found;
    if (isCell && !fromStaticType(cell->type).is(TypeKind::Record)) {
        bindRowPatch(call, targetOf(call, cell));
        return;
    }
    NodeRef first =
        isCell ? binder.readInput(cell->input, cell->type, call.syntax(0).span) : call.argument(0);
    if (first->type.is(TypeKind::Table)) {
        call.refuseName(0, binder.options().allowsEffects
                               ? "Patch changes a cell, so it needs a cell's name here."
                               : actionOnlyMessage("Patch of a table"));
    }
    bindMerge(call, std::move(first));
}

void bindDefaults(CallBinder& call) {
    const Type row = call.plainSource(0)->type.asRecord();
    call.give(make<ConstantNode>(row, call.span(), blankRecordOf(row)));
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Defaults",
     .parameters = {takes::table("table")},
     .description = "A row of blanks for a table. Patch adds a row when it is given this.",
     .example = "Defaults([{a: 1}])",
     .exampleResult = "{a:Blank()}",
     .bind = bindDefaults},
    {.name = "Patch",
     .parameters = {takes::any("record or table"), takes::record("change").repeated()},
     .description = "Merges records. In an action, Patch(table, row, change) changes that row.",
     .example = "Patch({a: 1, b: 2}, {b: 5, c: 6})",
     .exampleResult = "{a:1,b:5,c:6}",
     .bind = bindPatch},
});

} // namespace

Family patchFamily() {
    return {"Actions", functions};
}

} // namespace cascade::powerfx
