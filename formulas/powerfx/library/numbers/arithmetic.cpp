#include "powerfx/library/scalar_families.h"
#include "powerfx/values/powers.h"

#include <cmath>

namespace cascade::powerfx {
namespace {

Value magnitude(const Call& call) {
    return call[0].is(Kind::Decimal) ? Value(call[0].asDecimal().abs())
                                     : Value(std::abs(call.number(0)));
}

Value decimalModulo(Decimal number, Decimal divisor) {
    if (divisor.isZero()) {
        return divisionByZero();
    }
    const Decimal rest = number.remainder(divisor).value();
    const bool hasOtherSign = !rest.isZero() && rest.isNegative() != divisor.isNegative();
    return hasOtherSign ? decimalOrOverflow(rest.plus(divisor)) : rest;
}

Value floatModulo(double number, double divisor) {
    if (divisor == 0) {
        return divisionByZero();
    }
    const double rest = std::fmod(number, divisor);
    if (rest == 0) {
        return 0.0;
    }
    return (rest < 0) == (divisor < 0) ? rest : rest + divisor;
}

Value modulo(const Call& call) {
    return call[0].is(Kind::Decimal) ? decimalModulo(call[0].asDecimal(), call[1].asDecimal())
                                     : floatModulo(call.number(0), call.number(1));
}

Value squareRoot(const Call& call) {
    if (call.number(0) < 0) {
        return errorOf(ErrorKind::Numeric, "A negative number has no square root.");
    }
    return std::sqrt(call.number(0));
}

Value logarithm(const Call& call) {
    const double number = call.number(0);
    if (number <= 0) {
        return errorOf(ErrorKind::Numeric, "Only a number above zero has a logarithm.");
    }
    if (!call.has(1)) {
        return std::log(number);
    }
    const double base = call.number(1);
    if (base <= 0) {
        return errorOf(ErrorKind::Numeric, "The base of a logarithm must be above zero.");
    }
    if (base == 1) {
        return errorOf(ErrorKind::Div0, "The base of a logarithm cannot be 1.");
    }
    // A quotient of logarithms would miss the whole result of Log(1000).
    return base == 10 ? std::log10(number) : std::log2(number) / std::log2(base);
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Abs",
     .parameters = {takes::number("number")},
     .gives = Gives::Number,
     .traits = {.overColumns = true},
     .description = "A number without its sign.",
     .example = "Abs(-4.5)",
     .exampleResult = "4.5",
     .run = magnitude},
    {.name = "Exp",
     .parameters = {takes::floating("exponent")},
     .gives = Gives::Float,
     .traits = {.overColumns = true},
     .description = "The number e raised to a power.",
     .example = "Round(Exp(1), 3)",
     .exampleResult = "2.718",
     .run = [](const Call& call) -> Value { return std::exp(call.number(0)); }},
    {.name = "Ln",
     .parameters = {takes::floating("number")},
     .gives = Gives::Float,
     .traits = {.overColumns = true},
     .description = "The natural logarithm.",
     .example = "Round(Ln(20), 3)",
     .exampleResult = "2.996",
     .run = logarithm},
    {.name = "Log",
     .parameters = {takes::floating("number"), takes::floating("base").byDefault("10")},
     .gives = Gives::Float,
     .traits = {.overColumns = true},
     .description = "The power to which a base must be raised to give a number.",
     .example = "Log(32, 2)",
     .exampleResult = "5",
     .run = logarithm},
    {.name = "Mod",
     .parameters = {takes::number("number"), takes::number("divisor")},
     .gives = Gives::Number,
     .traits = {.overColumns = true},
     .description = "What is left after a division, with the sign of the divisor.",
     .example = "Mod(-7, 5)",
     .exampleResult = "3",
     .run = modulo},
    {.name = "Power",
     .parameters = {takes::floating("base"), takes::floating("exponent")},
     .gives = Gives::Float,
     .traits = {.overColumns = true},
     .description = "A number raised to a power, as by the ^ operator.",
     .example = "Power(3, 4)",
     .exampleResult = "81",
     .run = [](const Call& call) { return power(call.number(0), call.number(1)); }},
    {.name = "Sqrt",
     .parameters = {takes::floating("number")},
     .gives = Gives::Float,
     .traits = {.overColumns = true},
     .description = "The square root.",
     .example = "Sqrt(2.25)",
     .exampleResult = "1.5",
     .run = squareRoot},
});

} // namespace

Family arithmeticFamily() {
    return {"Mathematics", functions};
}

} // namespace cascade::powerfx
