#include "m/evaluation/closure.h"
#include "m/evaluation/operands.h"

/// Making functions and calling them.
namespace cascade::m::node {
namespace {

/// Gives `use` the values of the nodes, unless one is an error, which is then the result.
template <typename Use>
Value withArguments(const std::vector<NodeRef>& nodes, const Node& node, Frame& frame,
                    const Use& use) {
    Slots arguments(nodes.size());
    Value* next = arguments.data();
    for (const NodeRef& argument : nodes) {
        *next = argument->evaluate(frame);
        if (next->isError()) {
            return *next;
        }
        ++next;
    }
    const RandomScope random(RandomScope::key().at(node.span()));
    Value result = located(node, frame, [&] { return use(arguments.view()); });
    if (result.is(Kind::Table) && !result.as<Table>().isHeld()) [[unlikely]] {
        frame.locate(*result.as<Table>().source(), node);
    }
    return result;
}

} // namespace

Value evaluate(const Call& form, const Node& node, Frame& frame) {
    const Operand callee(*form.callee, frame);
    if (!callee->is(Kind::Function)) {
        return callee->isError()
                   ? *callee
                   : frame.locate(conversionError(*callee, TypeKind::Function), *form.callee);
    }
    return withArguments(form.arguments, node, frame, [&](std::span<const Value> arguments) {
        const auto& function = callee->as<cascade::Function>();
        const Closure* closure = Closure::from(function);
        return closure ? closure->outcome(frame, arguments)
                       : function.call(frame.context, arguments);
    });
}

Value evaluate(const LibraryCall& form, const Node& node, Frame& frame) {
    return withArguments(form.arguments, node, frame, [&](std::span<const Value> arguments) {
        return form.function->call(frame.context, arguments);
    });
}

Value evaluate(const Computed& form, const Node& node, Frame& frame) {
    return withArguments(form.operands, node, frame, [&](std::span<const Value> operands) {
        return form.compute(frame.context, operands);
    });
}

Value evaluate(const Function& form, const Node&, Frame& frame) {
    return make<Closure>(form.routine, frame.capture(*form.routine), frame.context);
}

Value evaluate(const Invariant& form, const Node&, Frame& frame) {
    const auto& closure = static_cast<const Closure&>(frame[form.closure].as<cascade::Function>());
    const auto calculate = [&] { return form.expression->evaluate(frame); };
    plans::Hoisted* hoisted = closure.hoisted(frame.context, form.index);
    return hoisted ? hoisted->get(frame.context, 0, form.mayDraw, calculate) : calculate();
}

} // namespace cascade::m::node
