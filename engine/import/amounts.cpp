#include "import/amounts.h"

#include "core/text/unicode.h"
#include "culture/casing.h"
#include "culture/characters.h"
#include "import/fields.h"

#include <algorithm>
#include <array>
#include <utility>

namespace cascade {
namespace {

/// An amount, and the mark of debit or credit on one side of it.
struct Entry {
    std::u16string_view amount;
    std::u16string_view mark;
    bool isDebit = false;
};

Entry entryOf(std::u16string_view text) {
    // German ledgers have Soll and Haben.
    constexpr auto marks = std::to_array<std::pair<std::u16string_view, bool>>({{u"DR.", true},
                                                                                {u"DR", true},
                                                                                {u"DB", true},
                                                                                {u"D", true},
                                                                                {u"S", true},
                                                                                {u"CR.", false},
                                                                                {u"CR", false},
                                                                                {u"C", false},
                                                                                {u"H", false}});
    if (text.empty() || (isAsciiDigit(text.front()) && isAsciiDigit(text.back()))) {
        return {text};
    }
    for (const auto& [mark, isDebit] : marks) {
        if (text.size() <= mark.size()) {
            continue;
        }
        const std::size_t rest = text.size() - mark.size();
        if (endsWithIgnoringCase(text, mark) && !isLetter(text[rest - 1]) &&
            isAsciiLetter(text[rest]) && text[rest] <= u'Z') {
            return {trimWhiteSpace(text.substr(0, rest)), text.substr(rest), isDebit};
        }
        if (mark.size() > 1 && startsWithIgnoringCase(text, mark) && text[mark.size()] == u' ') {
            return {trimWhiteSpace(text.substr(mark.size())), text.substr(0, mark.size()), isDebit};
        }
    }
    return {text};
}

/// Excel's accounting format shows zero as a dash beside the currency's sign.
bool isAccountingZero(std::u16string_view text) {
    const std::size_t dash = text.find_first_of(u"-–—");
    if (dash == std::u16string_view::npos || isDash(text) ||
        std::ranges::any_of(text, isAsciiDigit)) {
        return false;
    }
    const auto number = readWrittenNumber(std::u16string(text).replace(dash, 1, u"0"), u'.');
    return number && !number->currency.empty();
}

std::size_t wholeDigitsOf(const WrittenNumber& number) {
    return std::min(number.plain.find_first_of(".e"), number.plain.size()) -
           (number.plain.starts_with('-') ? 1 : 0);
}

/// Programs write up to 17 digits to give a binary number exactly.
bool isRounded(const WrittenNumber& number) {
    constexpr std::size_t mostDigits = 17;
    const std::string_view digits =
        std::string_view(number.plain).substr(0, number.plain.find('e'));
    const std::size_t first = digits.find_first_not_of("-0.");
    return digits.size() > mostDigits && first != std::string_view::npos &&
           std::cmp_greater(
               std::ranges::count_if(
                   digits.substr(first, digits.find_last_not_of("0.") + 1 - first), isAsciiDigit),
               mostDigits);
}

} // namespace

bool AmountSurvey::add(std::u16string_view text) {
    const auto [amount, mark, isDebit] = entryOf(text);
    const std::optional<WrittenNumber> number = readWrittenNumber(amount, decimalMark_);
    if (!number) {
        if (!isAccountingZero(text)) {
            return false;
        }
        style_.zeros.emplace(text);
        return true;
    }
    // `12 C` is a temperature and `4S` a model, and a marked amount has no other sign.
    if (!mark.empty() && (number->plain.starts_with('-') ||
                          (!number->hasFraction &&
                           (mark.size() == 1 || amount.size() + mark.size() == text.size())))) {
        return false;
    }
    if (mark.empty()) {
        hasUnmarked_ =
            hasUnmarked_ || number->plain.find_first_of("123456789") != std::string::npos;
    } else {
        (isDebit ? style_.negativeMarks : style_.positiveMarks).emplace(mark);
        hasDoubtfulMark_ = hasDoubtfulMark_ || mark.size() == 1;
        hasSign_ = true;
    }
    noteNumber(*number, amount);
    return true;
}

void AmountSurvey::noteNumber(const WrittenNumber& number, std::u16string_view text) {
    if (!number.currency.empty()) {
        // Amounts in two currencies must not be added up.
        isRuledOut_ = isRuledOut_ || (!currency_.empty() && currency_ != number.currency);
        currency_ = *style_.extras.insert(number.currency).first;
    }
    hasGroups_ = hasGroups_ || number.groupMark == u'.' || number.groupMark == u',';
    if (firstRounded_.empty() && isRounded(number)) {
        firstRounded_ = text;
    }
    const bool hasPlus = text.starts_with(u'+');
    // No telephone number begins with +0, and no code with a minus.
    hasSign_ = hasSign_ || number.plain.starts_with('-') ||
               (hasPlus && (number.hasFraction || number.plain.starts_with('0')));
    if (number.looksLikeCode) {
        // It may be an amount all the same, which was padded to a fixed width.
        constexpr std::size_t narrowestPadding = 4; // Not 01.02, nor the offset +0100.
        constexpr std::size_t exactDigits = 15;
        const std::size_t width = wholeDigitsOf(number);
        const std::size_t zeros = number.plain.find_first_not_of("-0");
        paddingNeedsSign_ = paddingNeedsSign_ || !number.hasFraction || width < narrowestPadding;
        style_.allowsCodes = style_.allowsCodes || !number.hasFraction;
        isRuledOut_ = isRuledOut_ ||
                      (!number.hasFraction &&
                       (width <= narrowestPadding ||
                        number.plain.size() - std::min(zeros, number.plain.size()) > exactDigits));
    }
    for (const char16_t unit : text) {
        if (isAsciiDigit(unit)) {
            continue;
        }
        if (isWhiteSpace(unit) || unit == u'\'' || unit == u'’' ||
            categoryOf(unit) == CharacterCategory::Format) {
            style_.extras.insert({unit});
        }
        style_.hasOwnMinus = style_.hasOwnMinus || unit == u'−';
    }
}

bool AmountSurvey::areAmounts() const {
    const bool hasBothSides = !style_.negativeMarks.empty() && !style_.positiveMarks.empty();
    return !isRuledOut_ && (hasSign_ || !paddingNeedsSign_) && (hasBothSides || !hasDoubtfulMark_);
}

AmountStyle AmountSurvey::style() const {
    AmountStyle style = style_;
    // Where only credits are marked, the rest are debits, and the mark stands for the other sign.
    if (hasUnmarked_ && style.negativeMarks.empty()) {
        std::swap(style.negativeMarks, style.positiveMarks);
    }
    return style;
}

std::optional<std::string> readAmount(std::u16string_view text, char16_t decimalMark,
                                      const AmountStyle& style) {
    if (!style.zeros.empty() && style.zeros.contains(std::u16string(text))) {
        return "0";
    }
    const bool hasMarks = !style.negativeMarks.empty() || !style.positiveMarks.empty();
    const Entry entry = hasMarks ? entryOf(text) : Entry{text};
    const std::u16string mark(entry.mark);
    const std::optional<WrittenNumber> number = readWrittenNumber(entry.amount, decimalMark);
    if (!number || (!mark.empty() && number->plain.starts_with('-'))) {
        return std::nullopt;
    }
    if (style.negativeMarks.contains(mark)) {
        return '-' + number->plain;
    }
    return mark.empty() || style.positiveMarks.contains(mark) ? std::optional(number->plain)
                                                              : std::nullopt;
}

} // namespace cascade
