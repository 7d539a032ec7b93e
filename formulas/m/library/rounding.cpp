#include "m/library/rounding.h"

#include "culture/float_rounding.h"
#include "m/library/conversions.h"
#include "m/library/declaration.h"
#include "m/library/enumerations.h"

namespace cascade::m {
namespace {

Value roundCall(const Call& call, Rounding rounding) {
    const int places = call.has(1) ? expectInt32(call[1]) : 0;
    if (call[0].is(Kind::Decimal)) {
        if (const std::optional<Decimal> exact = call[0].asDecimal().rounded(places, rounding)) {
            return exactNumber(*exact);
        }
    }
    return roundNumber(call.number(0), places, rounding);
}

template <Rounding Direction>
Value roundInDirection(const Call& call) {
    return roundCall(call, Direction);
}

constexpr Declaration declarations[] = {
    {"Number.Round(number as nullable number, optional digits as nullable number, optional "
     "roundingMode as nullable number) as nullable number",
     "Rounds to the nearest at so many decimal places; a half goes to the even digit unless a "
     "RoundingMode says otherwise.",
     "Number.Round(7.125, 2)", "7.12",
     [](const Call& call) { return roundCall(call, roundingFrom(call[2])); }},
    {"Number.RoundUp(number as nullable number, optional digits as nullable number) as nullable "
     "number",
     "Rounds towards positive infinity.", "Number.RoundUp(-7.126, 2)", "-7.12",
     roundInDirection<Rounding::Ceiling>},
    {"Number.RoundDown(number as nullable number, optional digits as nullable number) as nullable "
     "number",
     "Rounds towards negative infinity.", "Number.RoundDown(-7.121, 2)", "-7.13",
     roundInDirection<Rounding::Floor>},
    {"Number.RoundAwayFromZero(number as nullable number, optional digits as nullable number) as "
     "nullable number",
     "Rounds to the neighbour that is farther from zero.", "Number.RoundAwayFromZero(-7.1)", "-8",
     roundInDirection<Rounding::AwayFromZero>},
    {"Number.RoundTowardZero(number as nullable number, optional digits as nullable number) as "
     "nullable number",
     "Cuts off the digits past a decimal place.", "Number.RoundTowardZero(-7.9)", "-7",
     roundInDirection<Rounding::TowardZero>},
};

} // namespace

Rounding roundingFrom(const Value& mode) {
    constexpr Rounding modes[] = {Rounding::HalfUp, Rounding::HalfDown, Rounding::HalfAwayFromZero,
                                  Rounding::HalfTowardZero, Rounding::HalfToEven};
    return mode.isNull() ? Rounding::HalfToEven : modes[expectMember(mode, "RoundingMode")];
}

Family roundingFamily() {
    return {"Number", declarations};
}

} // namespace cascade::m
