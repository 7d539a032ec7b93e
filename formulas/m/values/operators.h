#pragma once

#include "core/values/list.h"
#include "core/values/record.h"

#include <string_view>

/// M's operators on calculated values that are no errors. Each raises if it does not apply.
namespace cascade::m {

/// The values of the `Precision` enumeration.
enum class Precision : std::uint8_t { Double, Decimal };

/// The operators that need both operands.
enum class BinaryOperator : std::uint8_t {
    Add,
    Subtract,
    Multiply,
    Divide,
    Combine,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Meta,
};

enum class UnaryOperator : std::uint8_t { Plus, Minus, Not };

std::string_view symbolOf(BinaryOperator operation);
std::string_view symbolOf(UnaryOperator operation);

Value applyOperator(BinaryOperator operation, const Value& left, const Value& right);
Value applyOperator(UnaryOperator operation, const Value& operand);

/// Numbers, dates, times and durations. Null gives null.
Value add(const Value& left, const Value& right, Precision precision = Precision::Double);
Value subtract(const Value& left, const Value& right, Precision precision = Precision::Double);
Value multiply(const Value& left, const Value& right, Precision precision = Precision::Double);
Value divide(const Value& left, const Value& right, Precision precision = Precision::Double);
/// A number as a Decimal. Raises if it does not fit.
Decimal toDecimal(const Value& number);

/// `=`. Calculates as much of lists, records and tables as it must, and raises their errors.
bool equal(const Value& left, const Value& right, Precision precision = Precision::Double);
/// The same for values that are `equal`, and for all NaNs.
std::size_t hashOf(const Value& value);
/// `Value.Compare`: -1, 0 or 1. Null is least, NaN is the least number, and values of different
/// types go by type. Raises for lists, records, tables, functions and types.
int compare(const Value& left, const Value& right, Precision precision = Precision::Double);

/// `&` on lists. It calculates and generates nothing, and in a loop takes about linear time.
Ref<const List> combineLists(const List& left, const List& right);
/// `&` on records: the right's fields replace the left's.
Ref<const Record> combineRecords(const Record& left, const Record& right);

} // namespace cascade::m
