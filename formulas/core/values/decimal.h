#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace cascade {

enum class Rounding : std::uint8_t {
    HalfAwayFromZero,
    HalfTowardZero,
    HalfToEven,
    HalfUp,
    HalfDown,
    AwayFromZero,
    TowardZero,
    Floor,
    Ceiling,
};

/// .NET's System.Decimal: a 96-bit magnitude, a sign, and 0 to 28 decimal places.
///
/// A result that needs more digits is rounded half to even. One that is too large, or divides by
/// zero, is empty. Numbers that differ only in trailing zeros are equal and hash alike.
class Decimal {
public:
    static constexpr int maxScale = 28;

    constexpr Decimal() = default;
    constexpr explicit Decimal(std::int64_t integer)
        : low_(integer < 0 ? 0 - static_cast<std::uint64_t>(integer)
                           : static_cast<std::uint64_t>(integer)),
          rest_(integer < 0 ? signBit : 0) {}
    /// The number `(high * 2^64 + low) / 10^scale`, with the sign.
    constexpr Decimal(std::uint64_t low, std::uint32_t high, std::uint8_t scale, bool negative)
        : low_(low), rest_(high | std::uint64_t{scale} << scaleShift | (negative ? signBit : 0)) {}

    /// Reads `[+-]digits[.digits][e[+-]digits]`; one side of the point may be empty.
    static std::optional<Decimal> parse(std::string_view text);
    /// Keeps 15 significant digits, as .NET does.
    static std::optional<Decimal> fromDouble(double number);

    constexpr std::uint64_t low() const { return low_; }
    constexpr std::uint32_t high() const { return static_cast<std::uint32_t>(rest_); }
    constexpr std::uint8_t scale() const { return static_cast<std::uint8_t>(rest_ >> scaleShift); }
    constexpr bool isZero() const { return low_ == 0 && high() == 0; }
    constexpr bool isNegative() const { return hasMinus() && !isZero(); }
    bool isInteger() const;

    double toDouble() const;
    /// Drops the fraction. Empty when the rest does not fit.
    std::optional<std::int64_t> toInteger() const;
    /// Plain digits with a dot, with no exponent and no trailing zeros.
    std::string toString() const;
    std::size_t hash() const;

    constexpr Decimal operator-() const { return {low_, rest_ ^ signBit}; }
    constexpr Decimal abs() const { return {low_, rest_ & ~signBit}; }
    /// The same number without trailing zeros.
    Decimal normalized() const;
    /// Negative `places` round to tens, hundreds and so on.
    std::optional<Decimal> rounded(int places, Rounding rounding) const;

    std::optional<Decimal> plus(Decimal other) const;
    std::optional<Decimal> minus(Decimal other) const { return plus(-other); }
    std::optional<Decimal> times(Decimal other) const;
    std::optional<Decimal> dividedBy(Decimal divisor) const;
    /// Has the sign of this number.
    std::optional<Decimal> remainder(Decimal divisor) const;

    std::weak_ordering operator<=>(Decimal other) const;
    bool operator==(Decimal other) const { return (*this <=> other) == 0; }

private:
    friend class Value;

    static constexpr int scaleShift = 32;
    static constexpr std::uint64_t signBit = std::uint64_t{1} << 40;

    constexpr Decimal(std::uint64_t low, std::uint64_t rest) : low_(low), rest_(rest) {}
    /// Unlike `isNegative`, perhaps of zero too.
    constexpr bool hasMinus() const { return (rest_ & signBit) != 0; }

    std::uint64_t low_ = 0;
    /// The high 32 bits, the scale and the sign. A processor stalls when it reads as one word what
    /// it has just written as several fields.
    std::uint64_t rest_ = 0;
};

} // namespace cascade
