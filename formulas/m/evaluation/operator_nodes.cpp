#include "core/runtime/cancel_scope.h"
#include "m/evaluation/operands.h"
#include "m/library/library.h"

/// Variables, operators, conditions and errors.
namespace cascade::m::node {
namespace {

/// Agrees with `applyOperator`, for the operands that most formulas have.
std::optional<Value> onNumbers(BinaryOperator operation, double left, double right) {
    switch (operation) {
    case BinaryOperator::Add:
        return left + right;
    case BinaryOperator::Subtract:
        return left - right;
    case BinaryOperator::Multiply:
        return left * right;
    case BinaryOperator::Divide:
        return left / right;
    case BinaryOperator::Equal:
        return left == right;
    case BinaryOperator::NotEqual:
        return left != right;
    case BinaryOperator::Less:
        return left < right;
    case BinaryOperator::LessOrEqual:
        return left <= right;
    case BinaryOperator::Greater:
        return left > right;
    case BinaryOperator::GreaterOrEqual:
        return left >= right;
    default:
        return std::nullopt;
    }
}

/// Kept out of line, so that its locals are not on the stack of every level of a recursion.
[[gnu::noinline]] Value onValues(BinaryOperator operation, const Value& left, const Value& right,
                                 const Node& node, Frame& frame) {
    const CancelScope scope(frame.context.environment().cancel.get());
    return located(node, frame, [&] {
        if (operation == BinaryOperator::Combine && left.is(Kind::Table) && right.is(Kind::Table)) {
            return libraryFunction("Table.Combine")(frame.context, {makeList({left, right})});
        }
        return applyOperator(operation, left, right);
    });
}

/// The operand if it is an error, and otherwise the error of its not being of this type.
Value mismatch(const Value& operand, TypeKind expected, const Node& node, const Frame& frame) {
    return operand.isError() ? operand : frame.locate(conversionError(operand, expected), node);
}

bool isLogicalOrNull(const Value& value) {
    return value.is(Kind::Logical) || value.isNull();
}

Value attemptRecord(const Value& outcome) {
    static const Ref<const Names> success = makeNames({u"HasError", u"Value"});
    static const Ref<const Names> failure = makeNames({u"HasError", u"Error"});
    return outcome.isError() ? makeRecord(failure, {true, errorRecord(outcome)})
                             : makeRecord(success, {false, outcome});
}

} // namespace

Value evaluate(const Constant& form, const Node&, Frame&) {
    return form.value;
}

Value evaluate(const Variable& form, const Node& node, Frame& frame) {
    return located(node, frame, [&] { return forced(frame[form.slot]); });
}

Value evaluate(const Unary& form, const Node& node, Frame& frame) {
    const Operand operand(*form.operand, frame);
    if (operand->isError()) {
        return *operand;
    }
    return located(node, frame, [&] { return applyOperator(form.operation, *operand); });
}

Value evaluate(const Binary& form, const Node& node, Frame& frame) {
    const Operand left(*form.left, frame);
    if (left->isError()) {
        return *left;
    }
    const Operand right(*form.right, frame);
    if (left->is(Kind::Number) && right->is(Kind::Number)) {
        if (std::optional<Value> result =
                onNumbers(form.operation, left->asNumber(), right->asNumber())) {
            return std::move(*result);
        }
    }
    return right->isError() ? *right : onValues(form.operation, *left, *right, node, frame);
}

Value evaluate(const Logical& form, const Node&, Frame& frame) {
    bool isUnknown = false;
    for (const Node* side : {form.left.get(), form.right.get()}) {
        const Value operand = side->evaluate(frame);
        if (!isLogicalOrNull(operand)) {
            return mismatch(operand, TypeKind::Logical, *side, frame);
        }
        if (!operand.isNull() && operand.asLogical() == form.decidingValue) {
            return form.decidingValue;
        }
        isUnknown |= operand.isNull();
    }
    return isUnknown ? Value() : Value(!form.decidingValue);
}

Value evaluate(const Coalesce& form, const Node&, Frame& frame) {
    Value left = form.left->evaluate(frame);
    return left.isNull() ? form.right->evaluate(frame) : std::move(left);
}

Value evaluate(const If& form, const Node&, Frame& frame) {
    const Value condition = form.condition->evaluate(frame);
    if (!condition.is(Kind::Logical)) {
        return mismatch(condition, TypeKind::Logical, *form.condition, frame);
    }
    return (condition.asLogical() ? form.whenTrue : form.whenFalse)->evaluate(frame);
}

Value evaluate(const TypeTest& form, const Node& node, Frame& frame) {
    const Operand operand(*form.operand, frame);
    const bool conforms = form.type.accepts(operand->kind());
    if (operand->isError() || (form.isAssertion && !conforms)) {
        return mismatch(*operand, form.type.kind, node, frame);
    }
    return form.isAssertion ? *operand : Value(conforms);
}

Value evaluate(const Raise& form, const Node& node, Frame& frame) {
    const Operand operand(*form.operand, frame);
    if (operand->isError()) {
        return *operand;
    }
    return located(node, frame, [&] { return errorFrom(*operand); });
}

Value evaluate(const Try& form, const Node& node, Frame& frame) {
    Value outcome = form.attempt->evaluate(frame);
    if (!form.handler) {
        return attemptRecord(outcome);
    }
    if (!outcome.isError()) {
        return outcome;
    }
    Value handler = form.handler->evaluate(frame);
    if (!form.callsHandler) {
        return handler;
    }
    return located(node, frame, [&] {
        const auto& function = static_cast<const TypedFunction&>(handler.as<cascade::Function>());
        return function.shape().parameters.empty()
                   ? function(frame.context, {})
                   : function(frame.context, {errorRecord(outcome)});
    });
}

} // namespace cascade::m::node
