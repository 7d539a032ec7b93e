#include "core/values/guid.h"
#include "powerfx/binding/library_calls.h"
#include "powerfx/library/scalar_families.h"
#include "powerfx/values/conversions.h"

#include <algorithm>
#include <cmath>

namespace cascade::powerfx {
namespace {

/// Holds the difference of any two Decimals.
__extension__ using Wide = __int128;

Wide wholeOf(Decimal number, Rounding direction) {
    const Decimal whole = number.rounded(0, direction).value().normalized();
    const Wide magnitude = (Wide{whole.high()} << 64) | whole.low();
    return whole.isNegative() ? -magnitude : magnitude;
}

Value decimalBetween(Decimal bottom, Decimal top, Context& context) {
    const Wide least = wholeOf(bottom, Rounding::Ceiling);
    const Wide count = std::max(wholeOf(top, Rounding::Floor) - least + 1, Wide{1});
    // With 30 bits more than any count has, the remainder favours no number measurably.
    const Wide highBits = Wide{context.randomBits() >> 1} << 64;
    const Wide drawn = least + (highBits | context.randomBits()) % count;
    const Wide magnitude = drawn < 0 ? -drawn : drawn;
    return Decimal(static_cast<std::uint64_t>(magnitude),
                   static_cast<std::uint32_t>(magnitude >> 64), 0, drawn < 0);
}

Value floatBetween(double bottom, double top, Context& context) {
    const double least = std::ceil(bottom);
    const double greatest = std::max(std::floor(top), least);
    const double drawn = std::floor(std::lerp(least, greatest + 1, context.randomFraction()));
    return std::min(drawn, greatest) + 0.0;
}

/// As in Excel, bounds with no whole number between them give the next one above.
Value wholeBetween(const Call& call) {
    const bool isDecimal = call[0].is(Kind::Decimal);
    if (isDecimal ? call[0].asDecimal() > call[1].asDecimal() : call.number(0) > call.number(1)) {
        return errorOf(ErrorKind::Numeric, "The bottom of RandBetween is above its top.");
    }
    return isDecimal ? decimalBetween(call[0].asDecimal(), call[1].asDecimal(), call.context())
                     : floatBetween(call.number(0), call.number(1), call.context());
}

/// A GUID that is spelled out is the same at every call, and so can be looked up in an index.
void bindGuid(CallBinder& call) {
    call.binder().uses().isVolatile |= call.size() == 0;
    bindLibraryCall(call);
}

void checkGuid(CallCheck& call) {
    if (call.size() == 1 && call.type(0).is(TypeKind::Dynamic)) {
        call.want(0, TypeKind::Guid);
    }
}

Value guid(const Call& call) {
    if (call.has(0)) {
        return convertScalar(call[0], TypeKind::Guid, call.context());
    }
    const std::uint64_t high = call.context().randomBits();
    return Guid::fromRandomBits(high, call.context().randomBits());
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "GUID",
     .parameters = {takes::text("text").optional().givingBlank()},
     .gives = Gives::Guid,
     .description = "The GUID that 32 hexadecimal digits spell, or without them a new random one.",
     .example = R"(GUID("0F8FAD5BD9CB469FA16570867728950E"))",
     .exampleResult = R"(GUID("0f8fad5b-d9cb-469f-a165-70867728950e"))",
     .check = checkGuid,
     .run = guid,
     .bind = bindGuid},
    {.name = "Rand",
     .gives = Gives::Float,
     .traits = {.isVolatile = true},
     .description = "A random number from 0 up to, but not including, 1.",
     .example = "Rand() < 1",
     .exampleResult = "true",
     .run = [](const Call& call) -> Value { return call.context().randomFraction(); }},
    {.name = "RandBetween",
     .parameters = {takes::number("bottom"), takes::number("top")},
     .gives = Gives::Number,
     .traits = {.isVolatile = true},
     .description = "A random whole number between two numbers, both included.",
     .example = "RandBetween(1, 6) in [1, 2, 3, 4, 5, 6]",
     .exampleResult = "true",
     .run = wholeBetween},
});

} // namespace

Family randomFamily() {
    return {"Random numbers and GUIDs", functions};
}

} // namespace cascade::powerfx
