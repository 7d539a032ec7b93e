#include "core/values/settled.h"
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
    return located(node, frame, [&] { return use(arguments.view()); });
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
    using State = Closure::Memo::State;
    const auto& closure = static_cast<const Closure&>(frame[form.closure].as<cascade::Function>());
    Closure::Memo* memo = closure.memo(frame.context, form.index);
    if (memo && memo->state == State::Known) {
        return memo->outcome;
    }
    const std::uint64_t draws = frame.context.randomDraws();
    Value outcome = form.expression->evaluate(frame);
    if (memo && memo->state == State::Unknown) {
        // Each call must draw its own random numbers, also those that a lazy result draws later.
        const bool varies =
            frame.context.randomDraws() != draws || (form.mayDraw && !isSettled(outcome));
        *memo = varies ? Closure::Memo{State::Varies} : Closure::Memo{State::Known, outcome};
    }
    return outcome;
}

} // namespace cascade::m::node
