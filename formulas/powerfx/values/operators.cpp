#include "powerfx/values/operators.h"

#include "core/text/text_search.h"
#include "culture/casing.h"
#include "powerfx/values/calendar_arithmetic.h"
#include "powerfx/values/conversions.h"
#include "powerfx/values/errors.h"
#include "powerfx/values/powers.h"

#include <array>

namespace cascade::powerfx {
namespace {

Value decimalArithmetic(BinaryOperator operation, Decimal left, Decimal right) {
    std::optional<Decimal> result;
    switch (operation) {
    case BinaryOperator::Add:
        result = left.plus(right);
        break;
    case BinaryOperator::Subtract:
        result = left.minus(right);
        break;
    case BinaryOperator::Multiply:
        result = left.times(right);
        break;
    default:
        if (right.isZero()) {
            return divisionByZero();
        }
        result = left.dividedBy(right);
    }
    return result ? Value(*result) : overflow();
}

Value floatArithmetic(BinaryOperator operation, double left, double right) {
    switch (operation) {
    case BinaryOperator::Add:
        return finiteOrError(left + right);
    case BinaryOperator::Subtract:
        return finiteOrError(left - right);
    case BinaryOperator::Multiply:
        return finiteOrError(left * right);
    case BinaryOperator::Divide:
        return right == 0 ? divisionByZero() : finiteOrError(left / right);
    default:
        return power(left, right);
    }
}

/// Neither operand is blank or an error.
Value applyToValues(BinaryOperator operation, const Value& left, const Value& right,
                    Context& context) {
    switch (operation) {
    case BinaryOperator::Equal:
        return areEqual(left, right);
    case BinaryOperator::NotEqual:
        return !areEqual(left, right);
    case BinaryOperator::Less:
        return compareScalars(left, right) < 0;
    case BinaryOperator::LessOrEqual:
        return compareScalars(left, right) <= 0;
    case BinaryOperator::Greater:
        return compareScalars(left, right) > 0;
    case BinaryOperator::GreaterOrEqual:
        return compareScalars(left, right) >= 0;
    case BinaryOperator::Concatenate:
        return left.shareText().joined(right.asText());
    case BinaryOperator::In:
        return findIgnoringCase(right.asText(), left.asText()) != std::u16string_view::npos;
    case BinaryOperator::ExactIn:
        return findText(right.asText(), left.asText()) != nowhere;
    case BinaryOperator::AddDays:
        return moveBy(left, right, 1, context);
    case BinaryOperator::SubtractDays:
        return moveBy(left, right, -1, context);
    case BinaryOperator::DaysBetween:
        return daysBetween(right, left);
    default:
        return left.is(Kind::Decimal)
                   ? decimalArithmetic(operation, left.asDecimal(), right.asDecimal())
                   : floatArithmetic(operation, left.asNumber(), right.asNumber());
    }
}

bool isFaulty(const Value& value) {
    return value.isNull() || value.isError();
}

} // namespace

Value applyUnary(UnaryOperator operation, TypeKind kind, const Value& operand) {
    if (operand.isError()) {
        return operand;
    }
    if (operation == UnaryOperator::Not) {
        return operand.isNull() || !operand.asLogical();
    }
    const Value number = operand.isNull() ? zeroOf(kind) : operand;
    if (operation == UnaryOperator::Negate) {
        return number.is(Kind::Decimal) ? Value(-number.asDecimal()) : Value(0 - number.asNumber());
    }
    return number.is(Kind::Decimal) ? decimalOrOverflow(number.asDecimal().dividedBy(Decimal(100)))
                                    : Value(number.asNumber() / 100);
}

Value applyBinary(BinaryOperator operation, TypeKind kind, const Value& left, const Value& right,
                  Context& context) {
    if (operation <= BinaryOperator::Divide && left.is(Kind::Decimal) && right.is(Kind::Decimal)) {
        return decimalArithmetic(operation, left.asDecimal(), right.asDecimal());
    }
    if (!isFaulty(left) && !isFaulty(right)) [[likely]] {
        return applyToValues(operation, left, right, context);
    }
    if (left.isError() || right.isError()) {
        return combinedErrors(std::array{left, right});
    }
    if (operation == BinaryOperator::Equal || operation == BinaryOperator::NotEqual) {
        return (left.isNull() == right.isNull()) == (operation == BinaryOperator::Equal);
    }
    const bool countsDays =
        operation == BinaryOperator::AddDays || operation == BinaryOperator::SubtractDays;
    return applyToValues(operation, left.isNull() ? zeroOf(kind) : left,
                         right.isNull() ? zeroOf(countsDays ? TypeKind::Float : kind) : right,
                         context);
}

} // namespace cascade::powerfx
