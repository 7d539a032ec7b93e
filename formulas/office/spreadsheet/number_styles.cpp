#include "office/spreadsheet/number_styles.h"

#include "core/text/unicode.h"
#include "culture/casing.h"

#include <algorithm>
#include <cmath>

namespace cascade::office::spreadsheet {
namespace {

/// Excel counts a 29 February 1900, so its earlier days begin one later.
constexpr double missingLeapDay = 60;

/// The first section of a format, without its colours, conditions, languages and padding.
struct Section {
    std::u16string symbols; ///< What is not quoted or escaped, in capitals.
    std::u16string whole;   ///< With what is.
    bool isElapsed = false; ///< It has `[h]`, `[mm]` or the like.

    bool hasAnyOf(std::u16string_view letters) const {
        return symbols.find_first_of(letters) != std::u16string::npos;
    }
};

Section firstSectionOf(std::u16string_view code) {
    Section section;
    for (std::size_t index = 0; index < code.size() && code[index] != u';'; ++index) {
        const char16_t symbol = code[index];
        if (symbol == u'"' || symbol == u'[') {
            const std::size_t end =
                std::min(code.find(symbol == u'"' ? u'"' : u']', index + 1), code.size());
            const std::u16string_view inside = code.substr(index + 1, end - index - 1);
            if (symbol == u'"') {
                section.whole += inside;
            } else if (!inside.empty() &&
                       inside.find_first_not_of(u"hmsHMS") == std::u16string_view::npos) {
                section.isElapsed = true;
            }
            index = end;
        } else if (symbol == u'\\') {
            section.whole += code.substr(++index, 1);
        } else if (symbol == u'_' || symbol == u'*') {
            ++index;
        } else {
            section.symbols +=
                isAsciiLetter(symbol) ? static_cast<char16_t>(toUpper(symbol)) : symbol;
            section.whole += symbol;
        }
    }
    return section;
}

/// `00000` or `000\-00\-0000`, but not `00.00`, which has decimals.
bool isCode(const Section& section) {
    const auto digits = std::ranges::count(section.symbols, u'0');
    return digits > 1 && digits == std::ranges::count(section.whole, u'0') &&
           section.whole.ends_with(u'0') &&
           section.symbols.find_first_not_of(u"0- ()") == std::u16string::npos &&
           section.whole.find_first_not_of(u"0- ()./") == std::u16string::npos;
}

/// A number that is no code, such as 2.5, is not rounded to one.
Value codeOf(double number, std::u16string pattern) {
    constexpr double firstInexact = 1e15;
    if (number < 0 || number >= firstInexact || number != std::floor(number)) {
        return number;
    }
    std::u16string digits = toUtf16(std::to_string(static_cast<std::int64_t>(number)));
    for (auto place = pattern.rbegin(); place != pattern.rend() && !digits.empty(); ++place) {
        if (*place == u'0') {
            *place = digits.back();
            digits.pop_back();
        }
    }
    return digits + pattern;
}

/// To the millisecond, which is as fine as Excel's clock and hides the error of the fraction.
Ticks ticksOf(double days) {
    constexpr Ticks millisecondsPerDay = ticksPerDay / ticksPerMillisecond;
    return std::llround(days * millisecondsPerDay) * ticksPerMillisecond;
}

} // namespace

/// The formats that a file names by number alone. Those from 27 to 58 but for 37 to 49 are East
/// Asian, and those from 71 Thai.
NumberStyles::Role NumberStyles::builtInRole(unsigned format) {
    const auto within = [&](unsigned first, unsigned last) {
        return format >= first && format <= last;
    };
    if (format == 22 || format == 77) {
        return Role::DateTime;
    }
    if (within(45, 47) || within(78, 80)) {
        return Role::Duration;
    }
    if (within(18, 21) || within(32, 35) || within(75, 76)) {
        return Role::Time;
    }
    if (within(14, 17) || within(27, 36) || within(50, 58) || within(71, 81)) {
        return Role::Date;
    }
    return Role::Number;
}

void NumberStyles::defineFormat(unsigned format, std::u16string_view code) {
    const Section section = firstSectionOf(code);
    Format meaning;
    if (section.isElapsed) {
        meaning.role = Role::Duration;
    } else if (section.hasAnyOf(u"HS")) {
        meaning.role = section.hasAnyOf(u"DY")  ? Role::DateTime
                       : section.hasAnyOf(u"H") ? Role::Time
                                                : Role::Duration;
    } else if (section.hasAnyOf(u"DMY")) {
        meaning.role = Role::Date;
    } else if (use_ == FormatUse::All && isCode(section)) {
        meaning = {Role::Code, section.whole};
    }
    defined_[format] = std::move(meaning);
}

void NumberStyles::addStyle(unsigned format) {
    const auto found = defined_.find(format);
    styles_.push_back(found == defined_.end() ? Format{builtInRole(format)} : found->second);
}

Value NumberStyles::valueOf(double number, std::size_t style) const {
    const Role role = style < styles_.size() ? styles_[style].role : Role::Number;
    if (role == Role::Code) {
        return codeOf(number, styles_[style].pattern);
    }
    if (role == Role::Number || !(std::abs(number) <= Date::maxDays)) {
        return number;
    }
    if (use_ == FormatUse::Cells) {
        const bool hasDay = role == Role::Date || role == Role::DateTime;
        return hasDay ? momentOf(number, Role::DateTime) : number;
    }
    if (use_ == FormatUse::Dates || role == Role::Date || role == Role::DateTime) {
        return momentOf(number, role);
    }
    // A clock hides whole days. Many are a date, and a few are a sum of hours.
    if (role == Role::Time && number > missingLeapDay) {
        return momentOf(number, role);
    }
    const Ticks ticks = ticksOf(number);
    const bool isTime = role == Role::Time && ticks >= 0 && ticks < ticksPerDay;
    return isTime ? Value(Time{ticks}) : Value(Duration{ticks});
}

Value NumberStyles::valueOf(Time time) const {
    if (use_ == FormatUse::Cells) {
        return Duration{time.ticks}.totalDays();
    }
    return use_ == FormatUse::All ? Value(time) : Value(DateTime::of(lastOf1899, time));
}

Value NumberStyles::momentOf(double days, Role role) const {
    constexpr Date firstOf1904{serialEpoch.days + 1'462};
    const bool isEarly = days >= 0 && days < missingLeapDay;
    const Date epoch = countsFrom1904_ ? firstOf1904 : isEarly ? lastOf1899 : serialEpoch;
    const std::optional<DateTime> moment = DateTime::of(epoch).plus(ticksOf(days));
    if (!moment) {
        return days;
    }
    // A time that the format hides is kept.
    const bool isDate = role == Role::Date && moment->time().ticks == 0;
    return isDate ? Value(moment->date()) : Value(*moment);
}

} // namespace cascade::office::spreadsheet
