#include "culture/float_rounding.h"
#include "powerfx/library/scalar_families.h"

#include <algorithm>

namespace cascade::powerfx {
namespace {

template <Rounding Direction>
Value rounded(const Call& call) {
    constexpr double beyondAnyFloat = 400;
    const double wanted = call.has(1) ? call.number(1) : 0;
    const auto places = static_cast<int>(std::clamp(wanted, -beyondAnyFloat, beyondAnyFloat));
    if (call[0].is(Kind::Number)) {
        return roundNumber(call.number(0), places, Direction);
    }
    // Even RoundUp gives zero at a place that no Decimal has.
    if (places < -Decimal::maxScale) {
        return Decimal();
    }
    return decimalOrOverflow(call[0].asDecimal().rounded(places, Direction));
}

constexpr Parameters numberAndPlaces{takes::number("number"), takes::floating("places")};

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Int",
     .parameters = {takes::number("number")},
     .gives = Gives::Number,
     .traits = {.overColumns = true},
     .description = "The greatest whole number that is not above a number.",
     .example = "Int(-7.2)",
     .exampleResult = "-8",
     .run = rounded<Rounding::Floor>},
    {.name = "Round",
     .parameters = numberAndPlaces,
     .gives = Gives::Number,
     .traits = {.overColumns = true},
     .description = "The nearest number with so many decimal places. A half goes away from zero.",
     .example = "Round(7.125, 2)",
     .exampleResult = "7.13",
     .run = rounded<Rounding::HalfAwayFromZero>},
    {.name = "RoundDown",
     .parameters = numberAndPlaces,
     .gives = Gives::Number,
     .traits = {.overColumns = true},
     .description = "Rounds towards zero. Negative places mean tens, hundreds and so on.",
     .example = "RoundDown(1789, -2)",
     .exampleResult = "1700",
     .run = rounded<Rounding::TowardZero>},
    {.name = "RoundUp",
     .parameters = numberAndPlaces,
     .gives = Gives::Number,
     .traits = {.overColumns = true},
     .description = "Rounds away from zero. Negative places mean tens, hundreds and so on.",
     .example = "RoundUp(-7.121, 2)",
     .exampleResult = "-7.13",
     .run = rounded<Rounding::AwayFromZero>},
    {.name = "Trunc",
     .parameters = {takes::number("number"), takes::floating("places").byDefault("0")},
     .gives = Gives::Number,
     .traits = {.overColumns = true},
     .description = "Cuts off the fraction, or the digits past a decimal place.",
     .example = "Trunc(-7.9)",
     .exampleResult = "-7",
     .run = rounded<Rounding::TowardZero>},
});

} // namespace

Family roundingFamily() {
    return {"Mathematics", functions};
}

} // namespace cascade::powerfx
