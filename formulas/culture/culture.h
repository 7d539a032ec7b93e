#pragma once

#include "core/language/dialect.h"

#include <array>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace cascade {

/// How a culture writes numbers, as in .NET's NumberFormatInfo. Digits are always Latin.
struct NumberSymbols {
    std::u16string decimalSeparator = u".";
    std::u16string groupSeparator = u",";
    int groupSize = 3;      ///< Of the group next to the decimal separator.
    int outerGroupSize = 3; ///< Of the others: 2 in India.
    std::u16string negativeSign = u"-";
    std::u16string positiveSign = u"+";
    std::u16string percentSymbol = u"%";
    std::u16string perMilleSymbol = u"‰";
    std::u16string notANumber = u"NaN";
    std::u16string infinity = u"Infinity";

    std::u16string currencySymbol = u"¤";
    std::u16string currencyCode; ///< ISO 4217, or empty.
    std::u16string currencyDecimalSeparator = u".";
    std::u16string currencyGroupSeparator = u",";
    int currencyDigits = 2;

    /// In these, `n` stands for the digits, and `$`, `%` and `-` for the symbols above.
    std::u16string positiveCurrency = u"$n";
    std::u16string negativeCurrency = u"($n)";
    std::u16string positivePercent = u"n %";
    std::u16string negativePercent = u"-n %";
};

enum class DateOrder : std::uint8_t { MonthDayYear, DayMonthYear, YearMonthDay, YearDayMonth };

/// The calendar in which a culture writes dates: Thailand, Saudi Arabia and Iran have their own.
enum class Calendar : std::uint8_t { Gregorian, Buddhist, Hijri, Persian };

/// How a culture writes dates and times, as in .NET's DateTimeFormatInfo.
struct DateSymbols {
    using Months = std::array<std::u16string, 12>;
    using Days = std::array<std::u16string, 7>; ///< From Sunday.

    Months months;
    Months shortMonths;
    Months genitiveMonths; ///< The forms that go with the number of a day.
    Months shortGenitiveMonths;
    Days days;
    Days shortDays;
    std::u16string am;
    std::u16string pm;
    std::u16string era;
    std::u16string dateSeparator;
    std::u16string timeSeparator;

    /// Custom formats, for `formatDateTime`.
    std::u16string shortDate;
    std::u16string longDate;
    std::u16string shortTime;
    std::u16string longTime;
    std::u16string monthDay;
    std::u16string yearMonth;

    Calendar calendar = Calendar::Gregorian;
    DateOrder order = DateOrder::MonthDayYear; ///< Of `shortDate`.
    int firstDayOfWeek = 0;                    ///< Sunday is 0.
};

struct CultureName {
    std::string tag;
    std::u16string englishName; ///< `German (Germany)`
    std::u16string nativeName;  ///< `Deutsch (Deutschland)`
};

/// A language and region: a workbook's culture, or a person's locale.
///
/// There is one Culture for each tag, and it lasts as long as the program. Its data is loaded on
/// first use. It and all functions of this folder may be used on several threads at once.
class Culture {
public:
    /// Takes `de-DE`, `de_de` or `de`, and the empty tag for `invariant`. Null for an unknown one.
    static std::shared_ptr<const Culture> named(std::string_view tag);
    static std::shared_ptr<const Culture> named(std::u16string_view tag);
    /// A person's locale: a tag, or a POSIX name such as `de_DE.UTF-8`. Null for an unknown one.
    static std::shared_ptr<const Culture> ofLocale(std::string_view name);
    /// From `LC_ALL`, `LC_NUMERIC` or `LANG`; en-US where they name no language. It writes dates
    /// as `LC_TIME` asks.
    static std::shared_ptr<const Culture> system();
    /// .NET's InvariantCulture, whose tag is empty.
    static const Culture& invariant();
    /// The tag of every locale that ICU has, in order.
    static std::vector<std::string> allTags();

    explicit Culture(std::string tag);
    Culture(const Culture&) = delete;
    Culture& operator=(const Culture&) = delete;
    ~Culture();

    const std::string& tag() const { return tag_; }
    CultureName name() const;
    Dialect dialect() const;
    const NumberSymbols& numbers() const;
    const DateSymbols& dates() const;

private:
    struct Data;

    std::string tag_;
    std::unique_ptr<Data> data_;
};

} // namespace cascade
