#include "m/evaluation/closure.h"

#include "m/evaluation/operands.h"

#include <algorithm>
#include <typeinfo>

namespace cascade::m {
namespace {

[[noreturn]] void refuseDepth(const Text& function) {
    throw LimitExceeded(message("Functions call one another more than {} deep{}. Check that the "
                                "recursion ends.",
                                limits::callDepth,
                                function.empty() ? "" : message(", in '{}'", function)));
}

} // namespace

Closure::Closure(Ref<const FunctionRoutine> routine, Slots captured, Context& context)
    : routine_(std::move(routine)), captured_(std::move(captured)),
      home_(routine_->invariantCount > 0 ? &context : nullptr), hoisted_(routine_->invariantCount) {
}

const Closure* Closure::from(const Function& function) {
    return typeid(function) == typeid(Closure) ? static_cast<const Closure*>(&function) : nullptr;
}

Value Closure::call(Context& context, std::span<const Value> arguments) const {
    return orRaise(outcome(context, arguments));
}

Value Closure::outcome(Context& context, std::span<const Value> arguments) const {
    const CallScope scope(context);
    const RandomScope random(context.nextRandomKey());
    return apply(context, arguments, {context.row()});
}

Value Closure::outcome(const Frame& caller, std::span<const Value> arguments) const {
    caller.context.checkCancelled();
    if (caller.lineage.callDepth == limits::callDepth) [[unlikely]] {
        refuseDepth(routine_->name);
    }
    return apply(caller.context, arguments, {caller.lineage.row, caller.lineage.callDepth + 1});
}

Value Closure::apply(Context& context, std::span<const Value> arguments,
                     const Lineage& lineage) const {
    const FunctionShape& shape = routine_->shape;
    if (!shape.accepts(arguments)) [[unlikely]] {
        return shape.refusal(routine_->name.utf8(), arguments);
    }
    if (arguments.size() < shape.parameters.size()) {
        Slots padded(shape.parameters.size());
        std::ranges::copy(arguments, padded.data());
        return apply(context, padded.view(), lineage);
    }
    Value result = run(context, *routine_->body, arguments.data(), lineage);
    if (shape.result.kind != TypeKind::Any && !result.isError() &&
        !shape.result.accepts(result.kind())) [[unlikely]] {
        const Frame frame{.context = context, .routine = *routine_, .lineage = lineage};
        result = frame.locate(conversionError(result, shape.result.kind), *routine_->body);
    }
    return result;
}

Value Closure::evaluatePart(Context& context, const Node& part) const {
    const Slots unread(routine_->shape.parameters.size());
    // Only short cuts come here, and they must not use up keys that the long way does not.
    const RandomScope random(RandomScope::key());
    return run(context, part, unread.data(), {context.row()});
}

Value Closure::evaluatePart(Context& context, const Node& part, const Value& argument) const {
    return run(context, part, &argument, {context.row()});
}

Value Closure::run(Context& context, const Node& node, const Value* arguments,
                   const Lineage& lineage) const {
    Frame frame{context, *routine_, arguments, captured_.data(), nullptr, lineage};
    if (routine_->localCount == 0) {
        return node.evaluate(frame);
    }
    Slots locals = newLocals();
    frame.locals = locals.data();
    return node.evaluate(frame);
}

Slots Closure::newLocals() const {
    Slots locals(routine_->localCount);
    if (routine_->selfLocal) {
        locals[*routine_->selfLocal] = share(*this);
    }
    return locals;
}

} // namespace cascade::m
