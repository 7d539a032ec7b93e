#pragma once

#include "value_text/written_number.h"

#include <set>

/// Numbers as ledgers and old systems write them.
namespace cascade {

/// What the numbers of a column carry besides their digits, which M would not take.
struct AmountStyle {
    std::set<std::u16string> extras;        ///< Currency signs and group marks.
    std::set<std::u16string> negativeMarks; ///< Such as `DR`.
    std::set<std::u16string> positiveMarks; ///< Such as `CR`.
    std::set<std::u16string> zeros;         ///< Such as `$ -`.
    bool hasOwnMinus = false;               ///< U+2212
    /// Whether a whole number may have leading zeros or very many digits, as a code has.
    bool allowsCodes = false;
};

/// Reads the texts of one column as numbers, and learns from them how they are written.
class AmountSurvey {
public:
    explicit AmountSurvey(char16_t decimalMark) : decimalMark_(decimalMark) {}

    /// False if the text, which has no white space around it, is no number.
    bool add(std::u16string_view text);
    /// Whether the column is something else, whatever its other values are.
    bool isRuledOut() const { return isRuledOut_; }
    /// Whether the numbers so far are amounts, and not codes or measures with a unit.
    bool areAmounts() const;
    /// Whether a group mark that is a dot or a comma was seen.
    bool hasGroups() const { return hasGroups_; }
    /// The first number with more digits than a binary one holds, or else empty.
    const std::u16string& firstRounded() const { return firstRounded_; }
    AmountStyle style() const;

private:
    void noteNumber(const WrittenNumber& number, std::u16string_view text);

    char16_t decimalMark_;
    AmountStyle style_;
    std::u16string currency_;
    std::u16string firstRounded_;
    bool isRuledOut_ = false;
    bool hasGroups_ = false;
    bool hasSign_ = false;
    bool hasUnmarked_ = false;     ///< A number other than zero with no DR or CR.
    bool hasDoubtfulMark_ = false; ///< One letter, which could be a unit.
    bool paddingNeedsSign_ = false;
};

/// The number that a text stands for in a column of that style, in WrittenNumber's plain form.
std::optional<std::string> readAmount(std::u16string_view text, char16_t decimalMark,
                                      const AmountStyle& style);

} // namespace cascade
