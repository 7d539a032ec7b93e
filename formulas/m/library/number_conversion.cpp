#include "m/library/number_conversion.h"

#include "culture/casing.h"
#include "culture/culture.h"
#include "culture/float_rounding.h"
#include "culture/number_parsing.h"
#include "m/library/conversions.h"
#include "m/library/moment_conversion.h"
#include "m/library/rounding.h"
#include "m/values/errors.h"

#include <cmath>
#include <limits>

namespace cascade::m {
namespace {

constexpr int currencyPlaces = 4;

/// The numbers of a type that counts in whole units, or in ten-thousandths.
struct Range {
    std::int64_t least = 0;
    std::int64_t greatest = 0;
    int places = 0;
};

template <typename Integer>
constexpr Range rangeOf(int places = 0) {
    return {std::numeric_limits<Integer>::min(), std::numeric_limits<Integer>::max(), places};
}

std::optional<Range> rangeOf(TypeClaim claim) {
    switch (claim) {
    case TypeClaim::Byte:
        return rangeOf<std::uint8_t>();
    case TypeClaim::Int8:
        return rangeOf<std::int8_t>();
    case TypeClaim::Int16:
        return rangeOf<std::int16_t>();
    case TypeClaim::Int32:
        return rangeOf<std::int32_t>();
    case TypeClaim::Int64:
        return rangeOf<std::int64_t>();
    case TypeClaim::Currency:
        return rangeOf<std::int64_t>(currencyPlaces);
    default:
        return std::nullopt;
    }
}

bool isExact(TypeClaim claim) {
    return claim == TypeClaim::Decimal || rangeOf(claim);
}

std::optional<Value> fitExact(Decimal number, TypeClaim claim, Rounding rounding) {
    const std::optional<Range> range = rangeOf(claim);
    if (!range) {
        return exactNumber(number);
    }
    const auto bound = [&](std::int64_t units) {
        return Decimal(Decimal(units).low(), 0, static_cast<std::uint8_t>(range->places),
                       units < 0);
    };
    const std::optional<Decimal> rounded = number.rounded(range->places, rounding);
    if (!rounded || *rounded < bound(range->least) || *rounded > bound(range->greatest)) {
        return std::nullopt;
    }
    return exactNumber(*rounded);
}

std::optional<Value> fit(double number, TypeClaim claim, Rounding rounding) {
    if (claim == TypeClaim::Single) {
        static_assert(std::numeric_limits<float>::is_iec559, "Too large a number is infinite.");
        return double{static_cast<float>(number)};
    }
    if (!isExact(claim)) {
        return number;
    }
    if (const std::optional<Range> range = rangeOf(claim)) {
        number = roundNumber(number, range->places, rounding);
    }
    const std::optional<Decimal> exact = isWholeIn64Bits(number)
                                             ? Decimal(static_cast<std::int64_t>(number))
                                             : Decimal::fromDouble(number);
    return exact ? fitExact(*exact, claim, rounding) : std::nullopt;
}

/// Power Query reads no percent sign inside the brackets of a negative number.
NumberSyntax syntaxOf(std::u16string_view text) {
    while (!text.empty() && text.back() == u' ') {
        text.remove_suffix(1);
    }
    return {.percent = text.empty() || text.back() != u')'};
}

Value rangeError(const Value& value, TypeClaim claim) {
    return errorValue(Reason::Expression,
                      message("We cannot convert {} to {}: it is out of that type's range.",
                              describe(value), claimedType(claim).as<Type>().name()),
                      value);
}

} // namespace

bool isWholeIn64Bits(double number) {
    return number >= -0x1p63 && number < 0x1p63 && number == std::trunc(number);
}

Value numberFrom(const Value& value, TypeClaim claim, Rounding rounding, const TimeZone& zone) {
    std::optional<Value> result;
    if (value.is(Kind::Decimal) && isExact(claim)) {
        result = fitExact(value.asDecimal(), claim, rounding);
    } else if (value.isNumeric()) {
        result = fit(value.toDouble(), claim, rounding);
    } else if (value.is(Kind::Logical)) {
        result = value.asLogical() ? 1.0 : 0.0;
    } else if (const std::optional<double> days = daysOf(value, zone)) {
        result = fit(*days, claim, rounding);
    } else {
        return unconvertible(value, TypeKind::Number);
    }
    return result ? *result : rangeError(value, claim);
}

std::optional<Value> numberFromText(std::u16string_view text, const Culture& culture,
                                    TypeClaim claim, Rounding rounding) {
    const NumberSyntax syntax = syntaxOf(text);
    if (isExact(claim)) {
        if (const std::optional<Decimal> number = parseDecimal(text, culture.numbers(), syntax)) {
            return fitExact(*number, claim, rounding);
        }
    } else if (const std::optional<double> number = parseDouble(text, culture.numbers(), syntax)) {
        return fit(*number, claim, rounding);
    }
    // Excel reads the word as well as nothing.
    text = trimWhiteSpace(text);
    return text.empty() || text == u"null" ? std::optional(Value()) : std::nullopt;
}

Value numberError(const Value& text, const Culture& culture, TypeClaim claim) {
    if (parseDouble(text.asText(), culture.numbers(), syntaxOf(text.asText()))) {
        return rangeError(text, claim);
    }
    return errorValue(
        Reason::DataFormat,
        message("We cannot read {} as a number in {}.", describe(text), describeCulture(culture)),
        text);
}

} // namespace cascade::m
