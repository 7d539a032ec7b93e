#include "culture/number_format.h"

#include "core/text/unicode.h"
#include "culture/casing.h"
#include "culture/culture.h"
#include "culture/custom_number_format.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace cascade {
namespace {

constexpr int usualPrecision = 15;
constexpr int fullPrecision = 17;
constexpr int usualPlaces = 2;
constexpr int exponentialPlaces = 6;

/// A letter and up to two digits.
struct StandardFormat {
    char32_t letter = U'G'; ///< In upper case.
    bool isLowerCase = false;
    std::optional<int> precision;

    char16_t exponentMark() const { return isLowerCase ? u'e' : u'E'; }
    bool needsInteger() const { return letter == U'D' || letter == U'X' || letter == U'B'; }
};

std::optional<StandardFormat> standardFormatOf(std::u16string_view format) {
    if (format.size() > 3 || !isAsciiLetter(format[0]) ||
        !std::ranges::all_of(format.substr(1), isAsciiDigit)) {
        return std::nullopt;
    }
    StandardFormat standard{toUpper(format[0]), format[0] >= u'a'};
    for (const char16_t digit : format.substr(1)) {
        standard.precision = standard.precision.value_or(0) * 10 + (digit - u'0');
    }
    return standard;
}

/// Of digits that are rounded already, without their sign. An empty `group` is no grouping.
std::u16string fixedText(const DecimalDigits& digits, int places, std::u16string_view point,
                         std::u16string_view group, const NumberSymbols& symbols) {
    std::u16string text;
    for (int remaining = std::max(digits.point(), 1); remaining > 0; --remaining) {
        text += digits.at(digits.point() - remaining);
        if (endsGroup(remaining - 1, symbols.groupSize, symbols.outerGroupSize)) {
            text += group;
        }
    }
    text += places > 0 ? point : u"";
    for (int place = 0; place < places; ++place) {
        text += digits.at(digits.point() + place);
    }
    return text;
}

std::u16string exponentialText(DecimalDigits digits, int places, char16_t mark, std::size_t width,
                               const NumberSymbols& symbols) {
    const int exponent = digits.isZero() ? 0 : digits.point() - 1;
    digits.shift(-exponent);
    std::u16string text = fixedText(digits, places, symbols.decimalSeparator, u"", symbols);
    text += mark;
    text += exponent < 0 ? symbols.negativeSign : symbols.positiveSign;
    appendPadded(text, static_cast<std::uint64_t>(std::abs(exponent)), width);
    return text;
}

std::u16string withSign(const DecimalDigits& digits, const std::u16string& text,
                        const NumberSymbols& symbols) {
    return digits.isNegative() ? symbols.negativeSign + text : text;
}

std::u16string plainText(const DecimalDigits& digits, const NumberSymbols& symbols) {
    const int places = digits.count() - digits.point();
    return withSign(digits, fixedText(digits, places, symbols.decimalSeparator, u"", symbols),
                    symbols);
}

/// Plain digits, or an exponent for a number under 0.0001 or with more whole digits than are kept.
std::u16string generalText(const DecimalDigits& digits, int precision, char16_t mark,
                           const NumberSymbols& symbols) {
    if (digits.point() <= precision && digits.point() >= -3) {
        return plainText(digits, symbols);
    }
    return withSign(digits, exponentialText(digits, digits.count() - 1, mark, 2, symbols), symbols);
}

std::u16string inLayout(std::u16string_view layout, const std::u16string& number,
                        const NumberSymbols& symbols) {
    std::u16string text;
    for (const char16_t unit : layout) {
        text += unit == u'n'   ? number
                : unit == u'$' ? symbols.currencySymbol
                : unit == u'%' ? symbols.percentSymbol
                : unit == u'-' ? symbols.negativeSign
                               : std::u16string(1, unit);
    }
    return text;
}

/// `C`, `E`, `F`, `N` and `P`.
std::optional<std::u16string> withPlaces(DecimalDigits digits, const StandardFormat& format,
                                         const NumberSymbols& symbols) {
    const auto fixed = [&](int byDefault, std::u16string_view point, std::u16string_view group) {
        const int places = format.precision.value_or(byDefault);
        digits.roundToPlaces(places);
        return fixedText(digits, places, point, group, symbols);
    };
    std::u16string text;
    switch (format.letter) {
    case U'C':
        text = fixed(symbols.currencyDigits, symbols.currencyDecimalSeparator,
                     symbols.currencyGroupSeparator);
        return inLayout(digits.isNegative() ? symbols.negativeCurrency : symbols.positiveCurrency,
                        text, symbols);
    case U'P':
        digits.shift(2);
        text = fixed(usualPlaces, symbols.decimalSeparator, symbols.groupSeparator);
        return inLayout(digits.isNegative() ? symbols.negativePercent : symbols.positivePercent,
                        text, symbols);
    case U'E':
        digits.roundToSignificant(format.precision.value_or(exponentialPlaces) + 1);
        text = exponentialText(digits, format.precision.value_or(exponentialPlaces),
                               format.exponentMark(), 3, symbols);
        break;
    case U'F':
        text = fixed(usualPlaces, symbols.decimalSeparator, u"");
        break;
    case U'N':
        text = fixed(usualPlaces, symbols.decimalSeparator, symbols.groupSeparator);
        break;
    default:
        return std::nullopt;
    }
    return withSign(digits, text, symbols);
}

/// `D`, or the two's complement in `X` or `B`.
std::u16string integerText(std::int64_t integer, const StandardFormat& format,
                           const NumberSymbols& symbols) {
    const auto width = static_cast<std::size_t>(format.precision.value_or(0));
    const auto bits = static_cast<std::uint64_t>(integer);
    if (format.letter == U'D') {
        std::u16string text = integer < 0 ? symbols.negativeSign : u"";
        appendPadded(text, integer < 0 ? 0 - bits : bits, width);
        return text;
    }
    std::array<char, 64> digits{};
    const int base = format.letter == U'X' ? 16 : 2;
    std::u16string text(digits.begin(),
                        std::to_chars(digits.begin(), digits.end(), bits, base).ptr);
    text.insert(0, std::max(width, text.size()) - text.size(), u'0');
    return format.isLowerCase ? text : foldCase(text);
}

std::u16string significantText(DecimalDigits digits, int precision, const StandardFormat& format,
                               const NumberSymbols& symbols) {
    digits.roundToSignificant(precision);
    return generalText(digits, precision, format.exponentMark(), symbols);
}

std::u16string nonFiniteText(double number, const NumberSymbols& symbols) {
    if (std::isnan(number)) {
        return symbols.notANumber;
    }
    return number < 0 ? symbols.negativeSign + symbols.infinity : symbols.infinity;
}

std::u16string shortest(double number, const NumberSymbols& symbols) {
    if (!std::isfinite(number)) {
        return nonFiniteText(number, symbols);
    }
    const DecimalDigits digits(number);
    return generalText(digits, std::max(digits.count(), usualPrecision), u'E', symbols);
}

std::optional<std::u16string> standardText(double number, const StandardFormat& format,
                                           const NumberSymbols& symbols) {
    if (format.letter == U'R') {
        // Fifteen digits where they are enough, and otherwise seventeen, never sixteen.
        const bool isShort = DecimalDigits(number).count() <= usualPrecision;
        const int precision = isShort ? usualPrecision : fullPrecision;
        return generalText(DecimalDigits(number, precision), precision, u'E', symbols);
    }
    const int asked = format.precision.value_or(0);
    const bool asksForAll = (format.letter == U'G' && asked > usualPrecision) ||
                            (format.letter == U'E' && asked >= usualPrecision);
    const DecimalDigits digits(number, asksForAll ? fullPrecision : usualPrecision);
    if (format.letter == U'G') {
        return significantText(digits, asked > 0 ? asked : usualPrecision, format, symbols);
    }
    return withPlaces(digits, format, symbols);
}

} // namespace

std::string shortestText(double number) {
    if (std::abs(number) < 1e15 && number == std::trunc(number)) {
        return std::to_string(static_cast<std::int64_t>(number));
    }
    return toUtf8(shortest(number, Culture::invariant().numbers()));
}

std::optional<std::u16string> formatNumber(double number, std::u16string_view format,
                                           const NumberSymbols& symbols) {
    if (format.empty()) {
        return shortest(number, symbols);
    }
    const std::optional<StandardFormat> standard = standardFormatOf(format);
    if (standard && standard->needsInteger()) {
        if (number != std::trunc(number) || number < -0x1p63 || number >= 0x1p63) {
            return std::nullopt;
        }
        return integerText(static_cast<std::int64_t>(number), *standard, symbols);
    }
    if (!std::isfinite(number)) {
        return nonFiniteText(number, symbols);
    }
    return standard ? standardText(number, *standard, symbols)
                    : formatCustom(DecimalDigits(number, usualPrecision), format, symbols);
}

std::optional<std::u16string> formatNumber(Decimal number, std::u16string_view format,
                                           const NumberSymbols& symbols) {
    const DecimalDigits digits(number);
    const std::optional<StandardFormat> standard =
        format.empty() ? StandardFormat() : standardFormatOf(format);
    if (!standard) {
        return formatCustom(digits, format, symbols);
    }
    if (standard->needsInteger()) {
        const auto integer = number.isInteger() ? number.toInteger() : std::nullopt;
        return integer ? std::optional(integerText(*integer, *standard, symbols)) : std::nullopt;
    }
    if (standard->letter == U'G' && standard->precision > 0) {
        return significantText(digits, *standard->precision, *standard, symbols);
    }
    if (standard->letter == U'G' || standard->letter == U'R') {
        return plainText(digits, symbols);
    }
    return withPlaces(digits, *standard, symbols);
}

} // namespace cascade
