#pragma once

#include "core/values/decimal.h"

#include <array>
#include <string>
#include <string_view>

namespace cascade {

/// A finite number as the digits that a format lays out: `0.digits * 10^point`.
class DecimalDigits {
public:
    /// The fewest digits that read back as the same double.
    explicit DecimalDigits(double number);
    /// The nearest with so many significant digits, 17 at most.
    DecimalDigits(double number, int precision);
    explicit DecimalDigits(Decimal number);

    bool isZero() const { return count_ == 0; }
    bool isNegative() const { return negative_ && !isZero(); }
    /// Without zeros at either end.
    int count() const { return count_; }
    /// How many digits stand before the decimal separator; less than one for a fraction.
    int point() const { return point_; }
    /// Counts from the first significant digit. Beyond either end there are zeros.
    char16_t at(int index) const {
        return index >= 0 && index < count_ ? digits_[static_cast<std::size_t>(index)] : u'0';
    }

    /// Multiplies by a power of ten.
    void shift(int places) { point_ += isZero() ? 0 : places; }
    /// Each rounds a half away from zero.
    void roundToSignificant(int digits);
    void roundToPlaces(int places) { roundToSignificant(point_ + places); }

private:
    /// Reads `[-]digits[.digits][e[+-]digits]`.
    void read(std::string_view text);
    void dropTrailingZeros();

    std::array<char16_t, 32> digits_{};
    int count_ = 0;
    int point_ = 0;
    bool negative_ = false;
};

/// With leading zeros up to `width`.
void appendPadded(std::u16string& text, std::uint64_t number, std::size_t width);

/// Whether a group separator follows the digit that has `remaining` whole digits after it.
constexpr bool endsGroup(int remaining, int groupSize, int outerGroupSize) {
    return remaining >= groupSize && (remaining - groupSize) % outerGroupSize == 0;
}

} // namespace cascade
