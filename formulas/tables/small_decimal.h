#pragma once

#include "core/values/decimal.h"

#include <algorithm>
#include <array>

namespace cascade {

/// A Decimal of up to 17 digits in one word: a scaled integer, with its scale in the low bits.
///
/// Each operation gives exactly what Decimal's does, trailing zeros included, or else nothing.
class SmallDecimal {
public:
    static constexpr int maxScale = 18;

    static constexpr SmallDecimal fromBits(std::int64_t bits) { return SmallDecimal(bits); }

    /// The number `coefficient / 10^scale`.
    static constexpr std::optional<SmallDecimal> of(std::int64_t coefficient, int scale) {
        if (coefficient <= -coefficientLimit || coefficient >= coefficientLimit ||
            scale > maxScale) {
            return std::nullopt;
        }
        return SmallDecimal(coefficient << scaleBits | scale);
    }

    static constexpr std::optional<SmallDecimal> of(Decimal number) {
        if (number.high() != 0 || number.low() >= coefficientLimit) {
            return std::nullopt;
        }
        const auto magnitude = static_cast<std::int64_t>(number.low());
        return of(number.isNegative() ? -magnitude : magnitude, number.scale());
    }

    constexpr std::int64_t bits() const { return bits_; }
    constexpr std::int64_t coefficient() const { return bits_ >> scaleBits; }
    constexpr int scale() const { return static_cast<int>(bits_ & ((1 << scaleBits) - 1)); }

    constexpr Decimal toDecimal() const {
        return {static_cast<std::uint64_t>(bits_ < 0 ? -coefficient() : coefficient()), 0,
                static_cast<std::uint8_t>(scale()), bits_ < 0};
    }

    constexpr double toDouble() const {
        const auto whole = static_cast<double>(coefficient());
        return scale() == 0 ? whole : whole / static_cast<double>(tenTo(scale()));
    }

    /// Without trailing zeros, so that equal numbers have the same bits.
    constexpr SmallDecimal normalized() const {
        std::int64_t digits = coefficient();
        int places = scale();
        for (; places > 0 && digits % 10 == 0; --places) {
            digits /= 10;
        }
        return SmallDecimal(digits << scaleBits | places);
    }

    constexpr SmallDecimal operator-() const {
        return SmallDecimal(-coefficient() << scaleBits | scale());
    }

    constexpr std::optional<SmallDecimal> plus(SmallDecimal other) const {
        if (scale() == other.scale()) {
            return of(coefficient() + other.coefficient(), scale());
        }
        const int places = std::max(scale(), other.scale());
        const Wide sum = scaledTo(places) + other.scaledTo(places);
        const auto narrow = static_cast<std::int64_t>(sum);
        return narrow == sum ? of(narrow, places) : std::nullopt;
    }

    constexpr std::optional<SmallDecimal> times(SmallDecimal other) const {
        std::int64_t product = 0;
        if (__builtin_mul_overflow(coefficient(), other.coefficient(), &product)) {
            return std::nullopt;
        }
        return of(product, scale() + other.scale());
    }

    constexpr bool operator<(SmallDecimal other) const {
        return scale() == other.scale() ? bits_ < other.bits_
                                        : scaledTo(maxScale) < other.scaledTo(maxScale);
    }
    constexpr bool operator<=(SmallDecimal other) const { return !(other < *this); }
    constexpr bool operator==(SmallDecimal other) const {
        return scale() == other.scale() ? bits_ == other.bits_
                                        : scaledTo(maxScale) == other.scaledTo(maxScale);
    }

private:
    __extension__ using Wide = __int128;

    static constexpr int scaleBits = 5;
    static constexpr std::int64_t coefficientLimit = std::int64_t{1} << (63 - scaleBits);
    static constexpr auto powersOfTen = [] {
        std::array<std::int64_t, maxScale + 1> powers{1};
        for (std::size_t exponent = 1; exponent < powers.size(); ++exponent) {
            powers[exponent] = powers[exponent - 1] * 10;
        }
        return powers;
    }();

    constexpr explicit SmallDecimal(std::int64_t bits) : bits_(bits) {}

    static constexpr std::int64_t tenTo(int exponent) {
        return powersOfTen[static_cast<std::size_t>(exponent)];
    }
    constexpr Wide scaledTo(int places) const {
        return Wide{coefficient()} * tenTo(places - scale());
    }

    std::int64_t bits_;
};

} // namespace cascade
