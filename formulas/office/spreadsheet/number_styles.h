#pragma once

#include "core/values/value.h"

#include <string>
#include <unordered_map>
#include <vector>

namespace cascade::office::spreadsheet {

/// Excel's day 0, and so the date of a bare time.
constexpr Date lastOf1899{serialEpoch.days + 1};

/// How much a number's format says about its value.
enum class FormatUse : std::uint8_t {
    Dates, ///< As in Power Query: every format with a date or a clock gives a date or a datetime.
    All,   ///< Times, durations and codes with leading zeros too.
    Cells, ///< As Excel hands over its own cells: a date is a datetime, and a clock alone a number.
};

/// A workbook's styles, which alone tell a date from a number.
class NumberStyles {
public:
    explicit NumberStyles(FormatUse use) : use_(use) {}

    void countDaysFrom1904() { countsFrom1904_ = true; }
    void defineFormat(unsigned format, std::u16string_view code);
    /// Styles are numbered in the order added. The format is built in, or was defined before.
    void addStyle(unsigned format);

    Value valueOf(double number, std::size_t style) const;
    /// Of a time of day that the file holds as such.
    Value valueOf(Time time) const;

private:
    enum class Role : std::uint8_t { Number, Code, Date, DateTime, Time, Duration };

    struct Format {
        Role role = Role::Number;
        std::u16string pattern; ///< Of a Code: a `0` for each digit, and its separators.
    };

    static Role builtInRole(unsigned format);
    Value momentOf(double days, Role role) const;

    FormatUse use_;
    bool countsFrom1904_ = false;
    std::unordered_map<unsigned, Format> defined_;
    std::vector<Format> styles_;
};

} // namespace cascade::office::spreadsheet
