#include "powerfx/binding/targets.h"

#include "core/evaluation/effects.h"
#include "core/runtime/stack.h"
#include "powerfx/binding/advice.h"
#include "powerfx/binding/names.h"

#include <algorithm>

namespace cascade::powerfx {
namespace {

const SyntaxNode& cellSyntax(const CallBinder& call) {
    const SyntaxNode& syntax = call.syntax(0);
    const SyntaxTree& tree = call.binder().tree();
    return tree.ungrouped(syntax.kind == SyntaxKind::As ? tree.child(syntax) : syntax);
}

Type settled(const Type& own, const Type& given) {
    if (isUntyped(own) || isUntyped(given)) {
        return isUntyped(given) ? own : given;
    }
    if (!own.hasFields() || own.kind() != given.kind()) {
        return own;
    }
    std::vector<FieldType> fields = own.fieldCount() == 0 ? given.fields() : own.fields();
    for (FieldType& field : fields) {
        if (const std::optional<std::size_t> same = given.findField(field.name)) {
            field.type = withStack([&] { return settled(field.type, given.fieldType(*same)); });
        }
    }
    const Type record = Type::record(std::move(fields));
    return own.is(TypeKind::Table) ? record.asTable() : record;
}

} // namespace

Value Target::assign(const Value& value, Frame& frame) const {
    if (value.isError()) {
        return value;
    }
    Effects* effects = frame.context().effects();
    if (!effects) {
        return errorOf(ErrorKind::NotSupported, "No action is running, so no cell can be changed.");
    }
    effects->assign(input, {value, toStaticType(type)});
    frame.assign(input, value);
    return {};
}

Target bindTarget(CallBinder& call) {
    return targetOf(call, resolveCell(call.binder(), cellSyntax(call)));
}

Target targetOf(CallBinder& call, const std::optional<Resolution>& cell) {
    Binder& binder = call.binder();
    const SyntaxNode& syntax = cellSyntax(call);
    const std::u16string_view written =
        syntax.kind == SyntaxKind::Missing ? u"" : textOf(binder.tree().source, syntax.span);
    if (!cell) {
        call.refuseName(0,
                        message("{} changes a cell, so it needs a cell's name here.", call.name()));
    } else if (cell->status == Resolution::Status::Refused) {
        call.refuseName(0, cell->problem);
    } else if (cell->status == Resolution::Status::Missing) {
        call.refuseName(0, message("There is no cell named {}. An action changes cells, and does "
                                   "not create them.{}",
                                   written, hintOnCell(binder, syntax.text)));
    } else if (!cell->isWritable) {
        call.refuseName(0, message("{} is calculated by a formula. An action can change only "
                                   "inputs and input tables.",
                                   written));
    } else {
        const NodeRef current = binder.readInput(cell->input, cell->type, syntax.span);
        return {current, cell->input, current->type, true, cell->calculatedColumns};
    }
    return {binder.unresolved(syntax.span)};
}

Source sourceOf(CallBinder& call, const Target& target) {
    if (!target.type.is(TypeKind::Table)) {
        call.noted(target.current);
        call.refuse(
            0, message("{} changes a table, but this is {}.", call.name(), target.type.describe()));
        return {call.binder().unresolved(target.current->span)};
    }
    const SyntaxNode& syntax = call.syntax(0);
    return {target.current, Text(syntax.kind == SyntaxKind::As ? syntax.text : u""),
            Text(cellSyntax(call).text)};
}

void refuseCalculated(CallBinder& call, std::size_t index, const Target& target,
                      const Type& given) {
    for (const SyntaxNode& node : call.binder().tree().nodes) {
        if (node.kind == SyntaxKind::Field && call.syntax(index).span.contains(node.span) &&
            std::ranges::count(target.calculatedColumns, node.text) > 0 &&
            given.findField(node.text)) {
            call.refuseAt(
                node.mark,
                message("'{}' is a calculated column, so an action cannot give it a value.",
                        node.text));
        }
    }
}

void settleType(CallBinder& call, Target& target, const Type& given) {
    const Type type = settled(target.type, given);
    if (target.isWritable && type != target.type) {
        call.binder().retype({target.input, target.type, type});
        target.type = type;
        target.current = call.binder().readInput(target.input, nullptr, target.current->span);
    }
}

} // namespace cascade::powerfx
