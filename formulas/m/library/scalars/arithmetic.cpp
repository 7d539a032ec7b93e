#include "m/library/conversions.h"
#include "m/library/declaration.h"
#include "m/library/enumerations.h"
#include "m/values/operators.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace cascade::m {
namespace {

using Limits = std::numeric_limits<double>;

bool asksForDecimal(const Call& call) {
    return memberOr(call[2], "Precision", Precision::Double) == Precision::Decimal;
}

Decimal decimalRemainder(const Call& call) {
    const std::optional<Decimal> rest = toDecimal(call[0]).remainder(toDecimal(call[1]));
    if (!rest) {
        fail("{} cannot divide by zero with Precision.Decimal.", call.name());
    }
    return *rest;
}

Value mod(const Call& call) {
    return asksForDecimal(call) ? exactNumber(decimalRemainder(call))
                                : std::fmod(call.number(0), call.number(1));
}

Value integerDivide(const Call& call) {
    if (!asksForDecimal(call)) {
        return std::trunc(call.number(0) / call.number(1));
    }
    // Without its remainder the dividend divides evenly, so no rounding can lift the quotient.
    const Decimal even = toDecimal(call[0]).minus(decimalRemainder(call)).value();
    const std::optional<Decimal> quotient = even.dividedBy(toDecimal(call[1]));
    if (!quotient) {
        fail("The quotient is too large for Precision.Decimal.");
    }
    return exactNumber(quotient->rounded(0, Rounding::HalfToEven).value());
}

Value absolute(const Call& call) {
    return call[0].is(Kind::Decimal) ? Value(call[0].asDecimal().abs()) : std::abs(call.number(0));
}

Value sign(const Call& call) {
    const double number = call.number(0);
    if (std::isnan(number)) {
        fail("NaN has no sign.");
    }
    return number > 0 ? 1.0 : number < 0 ? -1.0 : 0.0;
}

bool isEven(const Value& number) {
    return (number.is(Kind::Decimal) ? number.asDecimal().remainder(Decimal(2)).value().toDouble()
                                     : std::fmod(number.asNumber(), 2)) == 0;
}

/// `top * (top - 1) * ...` for so many factors. It stops once a double cannot hold it.
long double fallingProduct(std::size_t top, std::size_t factors) {
    long double product = 1;
    for (std::size_t taken = 0; taken < factors && product <= Limits::max(); ++taken) {
        product *= static_cast<long double>(top - taken);
    }
    return product;
}

Value narrowed(long double number) {
    return number > Limits::max() ? Limits::infinity() : static_cast<double>(number);
}

std::size_t chosenCount(const Call& call) {
    if (call.count(1) > call.count(0)) {
        fail("{} cannot choose {} items from {}.", call.name(), call.count(1), call.count(0));
    }
    return call.count(1);
}

Value combinations(const Call& call) {
    const std::size_t size = call.count(0);
    const std::size_t chosen = std::min(chosenCount(call), size - call.count(1));
    long double ways = 1;
    for (std::size_t step = 1; step <= chosen && ways <= Limits::max(); ++step) {
        ways =
            ways * static_cast<long double>(size - chosen + step) / static_cast<long double>(step);
    }
    return narrowed(std::round(ways));
}

Value randomBetween(const Call& call) {
    const double bottom = call.number(0);
    const double top = call.number(1);
    if (bottom > top) {
        fail("The bottom of Number.RandomBetween must not be above its top.");
    }
    return std::lerp(bottom, top, call.context().randomFraction());
}

constexpr Declaration declarations[] = {
    {"Number.Epsilon as number", "The least number above zero.", "Number.Epsilon / 2", "0",
     [](const Call&) -> Value { return Limits::denorm_min(); }},
    {"Number.NaN as number", "The result of a calculation that has none, such as 0 / 0.",
     "Number.NaN", "#nan", [](const Call&) -> Value { return Limits::quiet_NaN(); }},
    {"Number.PositiveInfinity as number", "Greater than every other number.",
     "Number.PositiveInfinity", "#infinity",
     [](const Call&) -> Value { return Limits::infinity(); }},
    {"Number.NegativeInfinity as number", "Less than every other number.",
     "Number.NegativeInfinity", "-#infinity",
     [](const Call&) -> Value { return -Limits::infinity(); }},
    {"Number.Abs(number as nullable number) as nullable number", "Drops the sign.",
     "Number.Abs(-12.5)", "12.5", absolute},
    {"Number.Sign(number as nullable number) as nullable number",
     "Gives -1, 0 or 1 for a negative number, zero or a positive one.", "Number.Sign(-0.25)", "-1",
     sign},
    {"Number.Mod(number as nullable number, divisor as nullable number, optional precision as "
     "nullable number) as nullable number",
     "The remainder of a division, with the sign of the number divided.", "Number.Mod(-17, 5)",
     "-2", mod},
    {"Number.IntegerDivide(number1 as nullable number, number2 as nullable number, optional "
     "precision as nullable number) as nullable number",
     "Divides, and cuts off the fraction.", "Number.IntegerDivide(-17, 5)", "-3", integerDivide},
    {"Number.IsEven(number as number) as logical",
     "Whether the number is whole and divides by two.", "Number.IsEven(14)", "true",
     [](const Call& call) -> Value { return isEven(call[0]); }},
    {"Number.IsOdd(number as number) as logical",
     "Whether the number is not even, as a fraction is not.", "Number.IsOdd(-9)", "true",
     [](const Call& call) -> Value { return !isEven(call[0]); }},
    {"Number.IsNaN(number as number) as logical",
     "Whether the value is NaN, which equals nothing, not even itself.",
     "Number.IsNaN(Number.Sqrt(-4))", "true",
     [](const Call& call) -> Value { return std::isnan(call.number(0)); }},
    {"Number.Factorial(number as nullable number) as nullable number",
     "The product of the whole numbers from 1 up to this one.", "Number.Factorial(5)", "120",
     [](const Call& call) -> Value {
         return narrowed(fallingProduct(call.count(0), call.count(0)));
     }},
    {"Number.Combinations(setSize as nullable number, combinationSize as nullable number) as "
     "nullable number",
     "The ways to choose some items of a set, in no order.", "Number.Combinations(49, 6)",
     "13983816", combinations},
    {"Number.Permutations(setSize as nullable number, permutationSize as nullable number) as "
     "nullable number",
     "The ways to choose some items of a set and put them in order.", "Number.Permutations(8, 3)",
     "336",
     [](const Call& call) -> Value {
         return narrowed(fallingProduct(call.count(0), chosenCount(call)));
     }},
    {"Number.Random() as number", "A random number from 0 up to, but not including, 1.",
     "Number.Random() < 1", "true",
     [](const Call& call) -> Value { return call.context().randomFraction(); }, Purity::Volatile},
    {"Number.RandomBetween(bottom as number, top as number) as number",
     "A random number, not only a whole one, between two others.",
     "Number.RandomBetween(1, 6) >= 1", "true", randomBetween, Purity::Volatile},
};

} // namespace

Family arithmeticFamily() {
    return {"Number", declarations};
}

} // namespace cascade::m
