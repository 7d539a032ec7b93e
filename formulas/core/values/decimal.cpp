#include "core/values/decimal.h"

#include "core/text/unicode.h"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>

namespace cascade {
namespace {

using Magnitude = __uint128_t;

constexpr Magnitude magnitudeLimit = Magnitude{1} << 96;
/// A magnitude times ten to this power still fits in 128 bits.
constexpr int safeDigits = 9;
constexpr int digitsInWord = 19;
constexpr int digitsInMagnitude = 38;

constexpr auto powersOfTen = [] {
    std::array<Magnitude, digitsInMagnitude + 1> powers{1};
    for (std::size_t exponent = 1; exponent < powers.size(); ++exponent) {
        powers[exponent] = powers[exponent - 1] * 10;
    }
    return powers;
}();

constexpr Magnitude tenTo(int exponent) {
    return powersOfTen[static_cast<std::size_t>(exponent)];
}

constexpr std::uint64_t lowWord(Magnitude number) {
    return static_cast<std::uint64_t>(number);
}

Magnitude magnitudeOf(Decimal number) {
    return Magnitude{number.high()} << 64 | number.low();
}

Decimal decimalOf(Magnitude magnitude, int scale, bool negative) {
    return {lowWord(magnitude), static_cast<std::uint32_t>(magnitude >> 64),
            static_cast<std::uint8_t>(scale), negative && magnitude != 0};
}

/// An exact intermediate result: 192 bits hold the product of any two magnitudes.
struct Wide {
    std::uint64_t high = 0;
    Magnitude low = 0;

    static Wide product(Magnitude left, Magnitude right) {
        const Magnitude lows = Magnitude{lowWord(left)} * lowWord(right);
        const Magnitude middle = (left >> 64) * lowWord(right) + (right >> 64) * lowWord(left);
        const Magnitude upper = ((left >> 64) * (right >> 64) << 64) + middle + (lows >> 64);
        return {lowWord(upper >> 64), upper << 64 | lowWord(lows)};
    }

    Wide operator+(const Wide& other) const {
        const Magnitude sum = low + other.low;
        return {high + other.high + (sum < low ? 1 : 0), sum};
    }
    Wide operator-(const Wide& other) const {
        return {high - other.high - (low < other.low ? 1 : 0), low - other.low};
    }
    auto operator<=>(const Wide&) const = default;

    bool fits() const { return high == 0 && low < magnitudeLimit; }

    /// Never more than must be dropped for the number to fit. 77/256 is just under log10(2).
    int surplusDigits() const {
        if (fits()) {
            return 0;
        }
        const int bits =
            high != 0 ? 192 - std::countl_zero(high) : 128 - std::countl_zero(lowWord(low >> 64));
        return (bits - 97) * 77 / 256 + 1;
    }

    /// Returns the remainder.
    std::uint64_t divideBy(std::uint64_t divisor) {
        const Magnitude upper = Magnitude{high % divisor} << 64 | low >> 64;
        const Magnitude middle = upper / divisor;
        const Magnitude lower = (upper - middle * divisor) << 64 | lowWord(low);
        const Magnitude bottom = lower / divisor;
        high /= divisor;
        low = middle << 64 | bottom;
        return lowWord(lower - bottom * divisor);
    }
};

/// Rounds `number / 10^scale` to what a Decimal holds. `hasTail` says that the true value is
/// greater by less than one unit, and requires that at least one digit has to go.
std::optional<Decimal> fitted(Wide number, int scale, bool negative, bool hasTail = false) {
    std::uint64_t rest = 0;
    std::uint64_t divisor = 1;
    while (const int surplus = std::max(scale - Decimal::maxScale, number.surplusDigits())) {
        const int digits = std::min(surplus, digitsInWord);
        hasTail = hasTail || rest != 0;
        divisor = lowWord(tenTo(digits));
        rest = number.divideBy(divisor);
        scale -= digits;
    }
    Magnitude magnitude = number.low;
    const std::uint64_t toNext = divisor - rest;
    if (rest > toNext || (rest == toNext && (hasTail || (magnitude & 1) != 0))) {
        ++magnitude;
    }
    if (magnitude == magnitudeLimit) {
        magnitude = (magnitude + 5) / 10;
        --scale;
    }
    if (scale < 0) {
        return std::nullopt;
    }
    return decimalOf(magnitude, scale, negative);
}

/// `magnitude * 10^digits` as a whole number.
std::optional<Decimal> shiftedLeft(Magnitude magnitude, std::int64_t digits, bool negative) {
    if (magnitude == 0) {
        return Decimal();
    }
    if (digits > Decimal::maxScale || magnitude >= magnitudeLimit) {
        return std::nullopt;
    }
    return fitted(Wide::product(magnitude, tenTo(static_cast<int>(digits))), 0, negative);
}

Wide atScale(Decimal number, int scale) {
    return Wide::product(magnitudeOf(number), tenTo(scale - number.scale()));
}

Decimal withoutZerosPast(Decimal number, int leastScale) {
    Magnitude magnitude = magnitudeOf(number);
    int scale = number.scale();
    for (; scale > leastScale && magnitude > UINT64_MAX && magnitude % 10 == 0; --scale) {
        magnitude /= 10;
    }
    if (magnitude <= UINT64_MAX) {
        std::uint64_t word = lowWord(magnitude);
        for (; scale > leastScale && word % 10 == 0; --scale) {
            word /= 10;
        }
        magnitude = word;
    }
    return decimalOf(magnitude, scale, number.isNegative());
}

/// Whether a magnitude that loses a non-zero part goes up. `part` is that against one half.
bool roundsAway(Rounding rounding, std::strong_ordering part, bool negative, bool odd) {
    const auto nearest = [part](bool onTie) { return part > 0 || (part == 0 && onTie); };
    switch (rounding) {
    case Rounding::HalfAwayFromZero:
        return nearest(true);
    case Rounding::HalfTowardZero:
        return nearest(false);
    case Rounding::HalfToEven:
        return nearest(odd);
    case Rounding::HalfUp:
        return nearest(!negative);
    case Rounding::HalfDown:
        return nearest(negative);
    case Rounding::AwayFromZero:
        return true;
    case Rounding::TowardZero:
        return false;
    case Rounding::Floor:
        return negative;
    case Rounding::Ceiling:
        return !negative;
    }
    return false;
}

bool takeSign(std::string_view& text) {
    const bool negative = text.starts_with('-');
    if (negative || text.starts_with('+')) {
        text.remove_prefix(1);
    }
    return negative;
}

std::optional<std::int64_t> parseExponent(std::string_view text) {
    constexpr std::int64_t beyondAnyText = std::int64_t{1} << 40;
    const bool negative = takeSign(text);
    if (text.empty() || !std::ranges::all_of(text, isAsciiDigit)) {
        return std::nullopt;
    }
    std::int64_t exponent = 0;
    for (const char digit : text) {
        exponent = std::min(exponent * 10 + (digit - '0'), beyondAnyText);
    }
    return negative ? -exponent : exponent;
}

} // namespace

std::optional<Decimal> Decimal::parse(std::string_view text) {
    const bool negative = takeSign(text);
    Magnitude magnitude = 0;
    std::int64_t scale = 0;
    bool hasDigits = false;
    bool hasPoint = false;
    bool hasTail = false;
    for (; !text.empty() && text[0] != 'e' && text[0] != 'E'; text.remove_prefix(1)) {
        if (text[0] == '.' && !hasPoint) {
            hasPoint = true;
        } else if (text[0] < '0' || text[0] > '9') {
            return std::nullopt;
        } else if (magnitude < tenTo(digitsInMagnitude - 1)) {
            hasDigits = true;
            magnitude = magnitude * 10 + static_cast<unsigned>(text[0] - '0');
            scale += hasPoint ? 1 : 0;
        } else {
            hasTail = hasTail || text[0] != '0';
            scale -= hasPoint ? 0 : 1;
        }
    }
    const std::optional<std::int64_t> exponent = text.empty() ? 0 : parseExponent(text.substr(1));
    if (!hasDigits || !exponent) {
        return std::nullopt;
    }
    scale -= *exponent;
    if (scale < 0) {
        return shiftedLeft(magnitude, -scale, negative);
    }
    if (scale > maxScale + digitsInMagnitude) {
        return Decimal();
    }
    return fitted({.low = magnitude}, static_cast<int>(scale), negative, hasTail);
}

std::optional<Decimal> Decimal::fromDouble(double number) {
    constexpr int significantDigits = 15;
    if (std::isnan(number) || std::abs(number) >= 0x1p96) {
        return std::nullopt;
    }
    if (std::abs(number) < 1e15 && number == std::trunc(number)) {
        return Decimal(static_cast<std::int64_t>(number));
    }
    std::array<char, 32> text{};
    const auto written = std::to_chars(text.begin(), text.end(), number,
                                       std::chars_format::scientific, significantDigits - 1);
    const std::optional<Decimal> result = parse({text.data(), written.ptr});
    return result ? result->normalized() : result;
}

bool Decimal::isInteger() const {
    return scale() == 0 || magnitudeOf(*this) % tenTo(scale()) == 0;
}

double Decimal::toDouble() const {
    static constexpr auto divisors = [] {
        std::array<double, maxScale + 1> powers{};
        std::copy_n(powersOfTen.begin(), powers.size(), powers.begin());
        return powers;
    }();
    // Rounds in the same steps as .NET, which is not always to the nearest double.
    const double magnitude = (static_cast<double>(low_) + high() * 0x1p64) / divisors[scale()];
    return isNegative() ? -magnitude : magnitude;
}

std::optional<std::int64_t> Decimal::toInteger() const {
    const Magnitude whole = scale() == 0 ? magnitudeOf(*this) : magnitudeOf(*this) / tenTo(scale());
    if (whole > Magnitude{INT64_MAX} + (hasMinus() ? 1 : 0)) {
        return std::nullopt;
    }
    return static_cast<std::int64_t>(hasMinus() ? 0 - lowWord(whole) : lowWord(whole));
}

std::string Decimal::toString() const {
    const Decimal number = normalized();
    const Magnitude magnitude = magnitudeOf(number);
    std::string text = std::to_string(lowWord(magnitude % tenTo(digitsInWord)));
    if (magnitude >= tenTo(digitsInWord)) {
        text.insert(0, digitsInWord - text.size(), '0');
        text.insert(0, std::to_string(lowWord(magnitude / tenTo(digitsInWord))));
    }
    if (const std::size_t places = number.scale(); places > 0) {
        text.insert(0, std::max(text.size(), places + 1) - text.size(), '0');
        text.insert(text.size() - places, 1, '.');
    }
    return number.isNegative() ? '-' + text : text;
}

std::size_t Decimal::hash() const {
    constexpr std::uint64_t goldenRatio = 0x9E37'79B9'7F4A'7C15;
    const Decimal number = normalized();
    const std::uint64_t rest = std::uint64_t{number.high()} << 16 |
                               std::uint64_t{number.scale()} << 1 | (number.hasMinus() ? 1 : 0);
    const std::uint64_t mixed = (number.low_ + rest * goldenRatio) * goldenRatio;
    return mixed ^ mixed >> 32;
}

Decimal Decimal::normalized() const {
    return withoutZerosPast(*this, 0);
}

std::optional<Decimal> Decimal::rounded(int places, Rounding rounding) const {
    if (places >= scale()) {
        return *this;
    }
    const std::int64_t dropped = std::int64_t{scale()} - places;
    const Magnitude unit =
        tenTo(static_cast<int>(std::min<std::int64_t>(dropped, digitsInMagnitude)));
    Magnitude kept =
        high() == 0 && unit <= UINT64_MAX ? low_ / lowWord(unit) : magnitudeOf(*this) / unit;
    const Magnitude rest = magnitudeOf(*this) - kept * unit;
    if (rest != 0 && roundsAway(rounding, rest * 2 <=> unit, hasMinus(), (kept & 1) != 0)) {
        ++kept;
    }
    return places >= 0 ? decimalOf(kept, places, hasMinus())
                       : shiftedLeft(kept, -std::int64_t{places}, hasMinus());
}

std::optional<Decimal> Decimal::plus(Decimal other) const {
    if (std::uint64_t sum = 0; rest_ == other.rest_ && high() == 0 && !hasMinus() &&
                               !__builtin_add_overflow(low_, other.low_, &sum)) {
        return Decimal(sum, rest_);
    }
    const int places = std::max(scale(), other.scale());
    if (std::abs(scale() - other.scale()) <= safeDigits) [[likely]] {
        const Magnitude left = magnitudeOf(*this) * lowWord(tenTo(places - scale()));
        const Magnitude right = magnitudeOf(other) * lowWord(tenTo(places - other.scale()));
        const Magnitude sum = hasMinus() == other.hasMinus() ? left + right
                              : left < right                 ? right - left
                                                             : left - right;
        const bool negative = left < right ? other.hasMinus() : hasMinus();
        return sum < magnitudeLimit ? decimalOf(sum, places, negative)
                                    : fitted({.low = sum}, places, negative);
    }
    const Wide left = atScale(*this, places);
    const Wide right = atScale(other, places);
    if (hasMinus() == other.hasMinus()) {
        return fitted(left + right, places, hasMinus());
    }
    return left < right ? fitted(right - left, places, other.hasMinus())
                        : fitted(left - right, places, hasMinus());
}

std::optional<Decimal> Decimal::times(Decimal other) const {
    const int places = scale() + other.scale();
    const bool negative = hasMinus() != other.hasMinus();
    if ((high() | other.high()) == 0 && places <= maxScale) [[likely]] {
        const Magnitude product = Magnitude{low_} * other.low_;
        if (product < magnitudeLimit) {
            return decimalOf(product, places, negative);
        }
    }
    return fitted(Wide::product(magnitudeOf(*this), magnitudeOf(other)), places, negative);
}

std::optional<Decimal> Decimal::dividedBy(Decimal divisor) const {
    if (divisor.isZero()) {
        return std::nullopt;
    }
    const Magnitude denominator = magnitudeOf(divisor);
    Magnitude quotient = magnitudeOf(*this) / denominator;
    Magnitude rest = magnitudeOf(*this) - quotient * denominator;
    const int naturalScale = scale() - divisor.scale();
    int places = naturalScale;
    // Long division, until it comes out even or has more digits than can be kept.
    while ((rest != 0 || places < 0) && quotient < magnitudeLimit && places <= maxScale) {
        rest *= tenTo(safeDigits);
        const Magnitude digits = rest / denominator;
        rest -= digits * denominator;
        quotient = quotient * tenTo(safeDigits) + digits;
        places += safeDigits;
    }
    const std::optional<Decimal> result =
        fitted({.low = quotient}, places, hasMinus() != divisor.hasMinus(), rest != 0);
    return result ? withoutZerosPast(*result, std::max(naturalScale, 0)) : result;
}

std::optional<Decimal> Decimal::remainder(Decimal divisor) const {
    if (divisor.isZero()) {
        return std::nullopt;
    }
    if (abs() < divisor.abs()) {
        return *this;
    }
    if (scale() >= divisor.scale()) {
        return decimalOf(magnitudeOf(*this) % atScale(divisor, scale()).low, scale(), hasMinus());
    }
    Magnitude rest = magnitudeOf(*this);
    for (int digits = divisor.scale() - scale(); digits > 0; digits -= safeDigits) {
        rest = rest * tenTo(std::min(digits, safeDigits)) % magnitudeOf(divisor);
    }
    return decimalOf(rest, divisor.scale(), hasMinus());
}

std::weak_ordering Decimal::operator<=>(Decimal other) const {
    if (isNegative() != other.isNegative()) {
        return other.isNegative() <=> isNegative();
    }
    const int places = std::max(scale(), other.scale());
    const std::strong_ordering bySize = scale() == other.scale()
                                            ? magnitudeOf(*this) <=> magnitudeOf(other)
                                            : atScale(*this, places) <=> atScale(other, places);
    return isNegative() ? 0 <=> bySize : bySize;
}

} // namespace cascade
