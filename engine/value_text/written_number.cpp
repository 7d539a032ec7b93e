#include "value_text/written_number.h"

#include "core/text/unicode.h"
#include "culture/casing.h"
#include "culture/characters.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <vector>

namespace cascade {
namespace {

constexpr std::u16string_view digits = u"0123456789";
constexpr std::size_t exactDigits = 15;

bool isCurrency(std::u16string_view word) {
    constexpr std::array<std::u16string_view, 24> words{
        u"USD", u"EUR", u"GBP", u"CHF", u"JPY", u"CNY", u"CAD", u"AUD",
        u"INR", u"BRL", u"SEK", u"NOK", u"DKK", u"PLN", u"CZK", u"HUF",
        u"kr",  u"kr.", u"zł",  u"Kč",  u"Ft",  u"Fr.", u"R$",  u"US$"};
    return (word.size() == 1 && categoryOf(word[0]) == CharacterCategory::CurrencySymbol) ||
           std::ranges::count(words, word) > 0;
}

char16_t groupMarkOf(char16_t unit) {
    if (unit == u'\'' || unit == u'’') {
        return u'\'';
    }
    if (categoryOf(unit) == CharacterCategory::SpaceSeparator) {
        return u' ';
    }
    return unit == u'.' || unit == u',' ? unit : 0;
}

/// Signs, brackets, percent and currency around the digits.
class Affixes {
public:
    bool read(std::u16string_view before, std::u16string_view after, WrittenNumber& number) {
        const bool isBracketed = before.find(u'(') != std::u16string_view::npos;
        if (isBracketed != (after.find(u')') != std::u16string_view::npos)) {
            return false;
        }
        const std::u16string first = strip(before, u'(');
        const std::u16string last = strip(after, u')');
        number.currency = first + last;
        number.isPercentage = percents_ == 1;
        return minuses_ + pluses_ + brackets_ / 2 <= 1 && brackets_ <= 2 && percents_ <= 1 &&
               after.find(u'+') == std::u16string_view::npos &&
               (number.currency.empty() ||
                (percents_ == 0 && (first.empty() || last.empty()) && isCurrency(number.currency)));
    }

    bool isNegative() const { return minuses_ + brackets_ > 0; }
    bool hasPlus() const { return pluses_ > 0; }

private:
    std::u16string strip(std::u16string_view text, char16_t bracket) {
        std::u16string rest;
        for (const char16_t unit : text) {
            if (unit == u'-' || unit == u'−') {
                ++minuses_;
            } else if (unit == u'+') {
                ++pluses_;
            } else if (unit == u'%') {
                ++percents_;
            } else if (unit == bracket) {
                ++brackets_;
            } else if (categoryOf(unit) != CharacterCategory::Format) {
                rest += unit;
            }
        }
        return std::u16string(trimWhiteSpace(rest));
    }

    int minuses_ = 0;
    int pluses_ = 0;
    int percents_ = 0;
    int brackets_ = 0;
};

/// Groups of three, or of two before a last of three as in India.
bool readWholePart(std::u16string_view text, WrittenNumber& number) {
    std::vector<std::size_t> ends;
    for (const char16_t unit : text) {
        if (isAsciiDigit(unit)) {
            number.plain += static_cast<char>(unit);
            continue;
        }
        const char16_t mark = groupMarkOf(unit);
        if (mark == 0 || (!ends.empty() && mark != number.groupMark)) {
            return false;
        }
        number.groupMark = mark;
        ends.push_back(number.plain.size());
    }
    if (ends.empty()) {
        return true;
    }
    const std::size_t size = ends.size() > 1 ? ends[1] - ends[0] : 3;
    const auto isUneven = [size](std::size_t end, std::size_t next) { return next - end != size; };
    return (size == 2 || size == 3) && ends[0] >= 1 && ends[0] <= size && number.plain[0] != '0' &&
           number.plain.size() - ends.back() == 3 &&
           std::ranges::adjacent_find(ends, isUneven) == ends.end();
}

std::optional<int> readExponent(std::u16string_view text) {
    const std::string narrow = toUtf8(text.substr(text.starts_with(u'+') ? 1 : 0));
    const char* const last = narrow.data() + narrow.size();
    int exponent = 0;
    const auto [end, failure] = std::from_chars(narrow.data(), last, exponent);
    constexpr int largest = 400;
    return failure == std::errc() && end == last && exponent > -largest && exponent < largest
               ? std::optional(exponent)
               : std::nullopt;
}

} // namespace

std::optional<WrittenNumber> readWrittenNumber(std::u16string_view text, char16_t decimalMark) {
    std::size_t start = text.find_first_of(digits);
    if (start == std::u16string_view::npos) {
        return std::nullopt;
    }
    // The dot of `Fr.5` is the currency's.
    const bool beginsWithMark = start > 0 && text[start - 1] == decimalMark &&
                                (start == 1 || !isAsciiLetter(text[start - 2]));
    start -= beginsWithMark ? 1 : 0;
    const std::size_t end = text.find_last_of(digits) + 1;
    WrittenNumber number;
    Affixes affixes;
    if (!affixes.read(text.substr(0, start), text.substr(end), number)) {
        return std::nullopt;
    }

    std::u16string_view body = text.substr(start, end - start);
    std::optional<int> exponent = 0;
    if (const std::size_t mark = body.find_first_of(u"eE"); mark != std::u16string_view::npos) {
        exponent = readExponent(body.substr(mark + 1));
        body = body.substr(0, mark);
    }
    const std::size_t point = std::min(body.find(decimalMark), body.size());
    const std::u16string_view fraction = body.substr(std::min(point + 1, body.size()));
    if (!exponent || !readWholePart(body.substr(0, point), number) ||
        fraction.find_first_not_of(digits) != std::u16string_view::npos) {
        return std::nullopt;
    }

    constexpr std::size_t telephoneDigits = 7;
    const std::size_t wholeDigits = number.plain.size();
    number.hasFraction = point < body.size();
    number.looksLikeCode =
        (wholeDigits > 1 && number.plain[0] == '0') ||
        (!number.hasFraction &&
         (wholeDigits > exactDigits || (affixes.hasPlus() && wholeDigits >= telephoneDigits)));
    number.plain.insert(0, affixes.isNegative() ? "-" : "");
    number.plain += fraction.empty() ? "" : '.' + toUtf8(fraction);
    if (const int shift = *exponent - (number.isPercentage ? 2 : 0); shift != 0) {
        number.plain += 'e' + std::to_string(shift);
    }
    return number;
}

} // namespace cascade
