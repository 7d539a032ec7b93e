#include "m/values/operators.h"

#include "core/values/kinds.h"
#include "m/values/expect.h"
#include "m/values/literal.h"

#include <cmath>

namespace cascade::m {
namespace {

[[noreturn]] void refuse(BinaryOperator operation, const Value& left, const Value& right) {
    const bool joinsText = left.is(Kind::Text) || right.is(Kind::Text);
    const std::string_view advice = !joinsText                         ? ""
                                    : operation == BinaryOperator::Add ? " Text is joined with &."
                                    : operation == BinaryOperator::Combine
                                        ? " Text.From converts a value to text."
                                        : "";
    const std::string_view symbol = symbolOf(operation);
    raiseError(
        Reason::Expression,
        message("The operator {} does not apply to {} and {}.{}", symbol,
                titleOf(typeKindOf(left.kind())), titleOf(typeKindOf(right.kind())), advice),
        makeRecord({{u"Operator", Text::fromUtf8(symbol)}, {u"Left", left}, {u"Right", right}}));
}

bool isMoment(const Value& value) {
    return cascade::isMoment(value.kind());
}

bool isAmount(const Value& value) {
    return value.isNull() || value.isNumeric() || value.is(Kind::Duration);
}

/// What is left when no rule has matched: null if one side is null and the other could have.
Value nullOrRefuse(BinaryOperator operation, const Value& left, const Value& right) {
    const Value& other = left.isNull() ? right : left;
    const bool isAdditive =
        operation == BinaryOperator::Add || operation == BinaryOperator::Subtract;
    if ((left.isNull() || right.isNull()) && (isAmount(other) || (isAdditive && isMoment(other)))) {
        return {};
    }
    refuse(operation, left, right);
}

bool isExact(const Value& left, const Value& right, Precision precision) {
    return precision == Precision::Decimal && std::isfinite(left.toDouble()) &&
           std::isfinite(right.toDouble());
}

Value exactResult(std::optional<Decimal> result) {
    if (!result) {
        fail("The result is too large for Precision.Decimal.");
    }
    return *result;
}

/// A long double holds every count of ticks exactly, and shows an overflow.
Value durationOf(long double ticks) {
    const long double rounded = std::round(ticks);
    if (std::isnan(rounded) || rounded < -0x1p63L || rounded >= 0x1p63L) {
        fail("The result is out of the range of a duration.");
    }
    return Duration{static_cast<Ticks>(rounded)};
}

long double ticksOf(const Value& duration) {
    return static_cast<long double>(duration.asDuration().ticks);
}

Ticks timelineTicks(const Value& moment) {
    switch (moment.kind()) {
    case Kind::Date:
        return DateTime::of(moment.asDate()).ticks;
    case Kind::Time:
        return moment.asTime().ticks;
    case Kind::DateTime:
        return moment.asDateTime().ticks;
    default:
        return moment.asDateTimeZone().utc().ticks;
    }
}

Value shifted(const Value& moment, Duration amount) {
    if (moment.is(Kind::Time)) {
        return Time{(moment.asTime().ticks + amount.ticks % ticksPerDay + ticksPerDay) %
                    ticksPerDay};
    }
    const bool hasZone = moment.is(Kind::DateTimeZone);
    const DateTime start =
        hasZone ? moment.asDateTimeZone().local : DateTime{timelineTicks(moment)};
    const std::optional<DateTime> end = start.plus(amount.ticks);
    if (!end) {
        fail("The resulting date is outside the years 1 to 9999.");
    }
    if (hasZone) {
        return DateTimeZone{*end, moment.asDateTimeZone().offsetMinutes};
    }
    return moment.is(Kind::Date) ? Value(end->date()) : Value(*end);
}

Value combine(const Value& left, const Value& right) {
    if (left.kind() == right.kind()) {
        switch (left.kind()) {
        case Kind::Text:
            return left.shareText().joined(right.asText());
        case Kind::List:
            return combineLists(left.as<List>(), right.as<List>());
        case Kind::Record:
            return combineRecords(left.as<Record>(), right.as<Record>());
        default:
            break;
        }
    }
    if (left.is(Kind::Date) && right.is(Kind::Time)) {
        return shifted(DateTime::of(left.asDate()), Duration{right.asTime().ticks});
    }
    if (left.is(Kind::Time) && right.is(Kind::Date)) {
        return combine(right, left);
    }
    const Value& other = left.isNull() ? right : left;
    if ((left.isNull() || right.isNull()) &&
        (other.isNull() || other.is(Kind::Text) || other.is(Kind::Date) || other.is(Kind::Time))) {
        return {};
    }
    refuse(BinaryOperator::Combine, left, right);
}

Value relate(BinaryOperator operation, const Value& left, const Value& right) {
    if (left.isNull() || right.isNull()) {
        return {};
    }
    if (typeKindOf(left.kind()) != typeKindOf(right.kind()) || !isScalar(left.kind())) {
        refuse(operation, left, right);
    }
    if (left.isNumeric() && std::isunordered(left.toDouble(), right.toDouble())) {
        return false;
    }
    const int order = compare(left, right);
    return operation == BinaryOperator::Less          ? order < 0
           : operation == BinaryOperator::LessOrEqual ? order <= 0
           : operation == BinaryOperator::Greater     ? order > 0
                                                      : order >= 0;
}

Value withMoreMetadata(const Value& value, const Value& more) {
    const Record& added = expectRecord(more);
    const Value present = value.metadata();
    return value.annotated(present.isNull() ? share(added)
                                            : combineRecords(present.as<Record>(), added),
                           value.ascribedType());
}

} // namespace

std::string_view symbolOf(BinaryOperator operation) {
    constexpr std::string_view symbols[] = {"+",  "-", "*",  "/", "&",  "=",
                                            "<>", "<", "<=", ">", ">=", "meta"};
    return symbols[static_cast<std::size_t>(operation)];
}

std::string_view symbolOf(UnaryOperator operation) {
    return operation == UnaryOperator::Not ? "not" : operation == UnaryOperator::Minus ? "-" : "+";
}

Value applyOperator(BinaryOperator operation, const Value& left, const Value& right) {
    switch (operation) {
    case BinaryOperator::Add:
        return add(left, right);
    case BinaryOperator::Subtract:
        return subtract(left, right);
    case BinaryOperator::Multiply:
        return multiply(left, right);
    case BinaryOperator::Divide:
        return divide(left, right);
    case BinaryOperator::Combine:
        return combine(left, right);
    case BinaryOperator::Equal:
        return equal(left, right);
    case BinaryOperator::NotEqual:
        return !equal(left, right);
    case BinaryOperator::Meta:
        return withMoreMetadata(left, right);
    default:
        return relate(operation, left, right);
    }
}

Value applyOperator(UnaryOperator operation, const Value& operand) {
    if (operand.isNull()) {
        return {};
    }
    if (operation == UnaryOperator::Not) {
        return !expectLogical(operand);
    }
    const bool negates = operation == UnaryOperator::Minus;
    if (!isAmount(operand)) {
        fail("The sign {} does not apply to {}.", negates ? '-' : '+', describe(operand));
    }
    if (!negates) {
        return operand.plain();
    }
    if (operand.is(Kind::Duration)) {
        return durationOf(-ticksOf(operand));
    }
    return operand.is(Kind::Decimal) ? Value(-operand.asDecimal()) : Value(-operand.asNumber());
}

Value add(const Value& left, const Value& right, Precision precision) {
    if (left.isNumeric() && right.isNumeric()) {
        return isExact(left, right, precision) ? exactResult(toDecimal(left).plus(toDecimal(right)))
                                               : Value(left.toDouble() + right.toDouble());
    }
    if (left.is(Kind::Duration) && right.is(Kind::Duration)) {
        return durationOf(ticksOf(left) + ticksOf(right));
    }
    if (isMoment(left) && right.is(Kind::Duration)) {
        return shifted(left, right.asDuration());
    }
    if (left.is(Kind::Duration) && isMoment(right)) {
        return shifted(right, left.asDuration());
    }
    return nullOrRefuse(BinaryOperator::Add, left, right);
}

Value subtract(const Value& left, const Value& right, Precision precision) {
    if (left.isNumeric() && right.isNumeric()) {
        return isExact(left, right, precision)
                   ? exactResult(toDecimal(left).minus(toDecimal(right)))
                   : Value(left.toDouble() - right.toDouble());
    }
    if (left.is(Kind::Duration) && right.is(Kind::Duration)) {
        return durationOf(ticksOf(left) - ticksOf(right));
    }
    if (isMoment(left) && right.is(Kind::Duration)) {
        return shifted(left, durationOf(-ticksOf(right)).asDuration());
    }
    if (isMoment(left) && left.kind() == right.kind()) {
        return Duration{timelineTicks(left) - timelineTicks(right)};
    }
    return nullOrRefuse(BinaryOperator::Subtract, left, right);
}

Value multiply(const Value& left, const Value& right, Precision precision) {
    if (left.isNumeric() && right.isNumeric()) {
        return isExact(left, right, precision)
                   ? exactResult(toDecimal(left).times(toDecimal(right)))
                   : Value(left.toDouble() * right.toDouble());
    }
    if (left.is(Kind::Duration) && right.isNumeric()) {
        return durationOf(ticksOf(left) * right.toDouble());
    }
    if (left.isNumeric() && right.is(Kind::Duration)) {
        return durationOf(ticksOf(right) * left.toDouble());
    }
    return nullOrRefuse(BinaryOperator::Multiply, left, right);
}

Value divide(const Value& left, const Value& right, Precision precision) {
    if (left.isNumeric() && right.isNumeric()) {
        return isExact(left, right, precision) && right.toDouble() != 0
                   ? exactResult(toDecimal(left).dividedBy(toDecimal(right)))
                   : Value(left.toDouble() / right.toDouble());
    }
    if (left.is(Kind::Duration) && right.isNumeric()) {
        return durationOf(ticksOf(left) / right.toDouble());
    }
    if (left.is(Kind::Duration) && right.is(Kind::Duration)) {
        return static_cast<double>(ticksOf(left) / ticksOf(right));
    }
    return nullOrRefuse(BinaryOperator::Divide, left, right);
}

Decimal toDecimal(const Value& number) {
    if (number.is(Kind::Decimal)) {
        return number.asDecimal();
    }
    const double value = expectNumber(number);
    if (value == std::trunc(value) && std::abs(value) <= 0x1p53) {
        return Decimal(static_cast<std::int64_t>(value));
    }
    const std::optional<Decimal> decimal = Decimal::fromDouble(value);
    if (!decimal) {
        fail("{} is out of the range of Precision.Decimal.", numberLiteral(value));
    }
    return *decimal;
}

} // namespace cascade::m
