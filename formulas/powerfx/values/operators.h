#pragma once

#include "core/evaluation/context.h"
#include "powerfx/values/type.h"

namespace cascade::powerfx {

enum class UnaryOperator : std::uint8_t {
    Negate,  ///< Of a Decimal or a Float.
    Percent, ///< Of a Decimal or a Float.
    Not,
};

/// A blank operand counts as `zeroOf` its type, except in Equal and NotEqual, where it equals
/// only another blank.
enum class BinaryOperator : std::uint8_t {
    // Of two Decimals or two Floats.
    Add,
    Subtract,
    Multiply,
    Divide,
    Power, ///< Floats only.
    // Of two scalars of one type. Text is compared by code unit.
    Equal,
    NotEqual,
    // Of two Decimals, Floats, Dates, Times or DateTimes.
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    // Of two texts.
    Concatenate,
    In, ///< Whether the left occurs in the right, whatever the letter case.
    ExactIn,
    // Of a Date, Time or DateTime, and a Float.
    AddDays,
    SubtractDays,
    DaysBetween, ///< Left minus right, of two Times or two DateTimes, as a Float.
};

/// `kind` is the held kind of the first operand's type. Each passes errors on, combined.
Value applyUnary(UnaryOperator operation, TypeKind kind, const Value& operand);
Value applyBinary(BinaryOperator operation, TypeKind kind, const Value& left, const Value& right,
                  Context& context);

/// A blank condition is false, and so, here, is an error.
inline bool isTrue(const Value& value) {
    return value.is(Kind::Logical) && value.asLogical();
}

/// As for `IsBlank` and `Coalesce`, empty text is blank too.
inline bool isBlank(const Value& value) {
    return value.isNull() || (value.is(Kind::Text) && value.asText().empty());
}

/// Power Fx's `=` on values of one type that are no errors. It also compares records and tables.
bool areEqual(const Value& left, const Value& right);
/// Equal values hash alike.
std::size_t hashOf(const Value& value);
/// Orders two numbers, dates, times or Booleans of one kind.
std::weak_ordering compareScalars(const Value& left, const Value& right);

} // namespace cascade::powerfx
