#include "culture/date_format.h"

#include "core/runtime/cancel_ticker.h"
#include "culture/calendar.h"
#include "culture/date_pattern.h"
#include "culture/decimal_digits.h"

#include <algorithm>

namespace cascade {
namespace {

bool isDayNumber(const DateField& field) {
    return field.letter == u'd' && field.count <= 2;
}

class MomentWriter {
public:
    MomentWriter(const DatePattern& pattern, DateTimeZone moment, CivilDate civil, bool hasZone)
        : pattern_(pattern), symbols_(*pattern.symbols), moment_(moment), civil_(civil),
          hasZone_(hasZone), hasDay_(std::ranges::any_of(pattern.fields, isDayNumber)) {}

    std::u16string write() && {
        CancelTicker ticker;
        for (const DateField& field : pattern_.fields) {
            ticker.pass();
            if (field.letter == 0) {
                text_ += field.literal;
            } else if (!writeDatePart(field)) {
                writeTimePart(field);
            }
        }
        return std::move(text_);
    }

private:
    bool writeDatePart(const DateField& field) {
        switch (field.letter) {
        case u'd':
            if (field.count <= 2) {
                writeNumber(civil_.day, field.count);
            } else {
                const auto day = static_cast<std::size_t>(moment_.local.date().dayOfWeek());
                text_ += (field.count == 3 ? symbols_.shortDays : symbols_.days)[day];
            }
            return true;
        case u'M':
            if (field.count <= 2) {
                writeNumber(civil_.month, field.count);
            } else {
                text_ += monthNames(field.count)[static_cast<std::size_t>(civil_.month) - 1];
            }
            return true;
        case u'y':
            writeNumber(field.count <= 2 ? civil_.year % 100 : civil_.year, field.count);
            return true;
        case u'g':
            text_ += symbols_.era;
            return true;
        case u'/':
            text_ += symbols_.dateSeparator;
            return true;
        default:
            return false;
        }
    }

    void writeTimePart(const DateField& field) {
        const Time time = moment_.local.time();
        const std::size_t width = std::min<std::size_t>(field.count, 2);
        switch (field.letter) {
        case u'h':
            writeNumber((time.hour() + 11) % 12 + 1, width);
            break;
        case u'H':
            writeNumber(time.hour(), width);
            break;
        case u'm':
            writeNumber(time.minute(), width);
            break;
        case u's':
            writeNumber(time.second(), width);
            break;
        case u'f':
        case u'F':
            writeFraction(field);
            break;
        case u't':
            text_.append(time.hour() < 12 ? symbols_.am : symbols_.pm, 0,
                         field.count == 1 ? 1 : std::u16string::npos);
            break;
        case u'z':
            writeOffset(field.count);
            break;
        case u'K':
            if (hasZone_) {
                writeOffset(3);
            }
            break;
        default:
            text_ += symbols_.timeSeparator;
        }
    }

    const DateSymbols::Months& monthNames(std::size_t count) const {
        if (count == 3) {
            return symbols_.shortMonths;
        }
        return hasDay_ ? symbols_.genitiveMonths : symbols_.months;
    }

    void writeNumber(int number, std::size_t width) {
        appendPadded(text_, static_cast<std::uint64_t>(number), width);
    }

    /// `F` drops trailing zeros, and the point before them if that leaves nothing.
    void writeFraction(const DateField& field) {
        std::u16string digits;
        appendPadded(digits, static_cast<std::uint64_t>(moment_.local.time().fraction()), 7);
        digits.resize(field.count);
        if (field.letter == u'F') {
            digits.resize(digits.find_last_not_of(u'0') + 1);
        }
        if (digits.empty() && text_.ends_with(u'.')) {
            text_.pop_back();
        }
        text_ += digits;
    }

    void writeOffset(std::size_t count) {
        const int minutes = std::abs(moment_.offsetMinutes);
        text_ += moment_.offsetMinutes < 0 ? u'-' : u'+';
        writeNumber(minutes / 60, std::min<std::size_t>(count, 2));
        if (count > 2) {
            text_ += u':';
            writeNumber(minutes % 60, 2);
        }
    }

    const DatePattern& pattern_;
    const DateSymbols& symbols_;
    DateTimeZone moment_;
    CivilDate civil_;
    bool hasZone_;
    bool hasDay_;
    std::u16string text_;
};

std::optional<std::u16string> write(DateTimeZone moment, bool hasZone, std::u16string_view format,
                                    const DateSymbols& symbols) {
    const std::optional<DatePattern> pattern = DatePattern::of(format, symbols);
    if (!pattern) {
        return std::nullopt;
    }
    // For a DateTime, .NET's `r` and `u` only claim to be UTC.
    if (pattern->isUniversal && (hasZone || format == u"U")) {
        moment = {{std::clamp<Ticks>(moment.utc().ticks, 0, DateTime::maxTicks)}, 0};
    }
    const Date date = moment.local.date();
    const CivilDate civil = civilDateIn(pattern->symbols->calendar, date).value_or(date.civil());
    return MomentWriter(*pattern, moment, civil, hasZone).write();
}

} // namespace

std::optional<std::u16string> formatDateTime(DateTime moment, std::u16string_view format,
                                             const DateSymbols& symbols, std::int32_t localOffset) {
    return write({moment, localOffset}, false, format.empty() ? u"G" : format, symbols);
}

std::optional<std::u16string> formatDateTime(DateTimeZone moment, std::u16string_view format,
                                             const DateSymbols& symbols) {
    if (format.empty()) {
        return write(moment, true, symbols.shortDate + u' ' + symbols.longTime + u" zzz", symbols);
    }
    return write(moment, true, format, symbols);
}

std::optional<std::u16string> expandDateFormat(char16_t standard, const DateSymbols& symbols) {
    switch (standard) {
    case u'd':
        return symbols.shortDate;
    case u'D':
        return symbols.longDate;
    case u'f':
        return symbols.longDate + u' ' + symbols.shortTime;
    case u'F':
    case u'U':
        return symbols.longDate + u' ' + symbols.longTime;
    case u'g':
        return symbols.shortDate + u' ' + symbols.shortTime;
    case u'G':
        return symbols.shortDate + u' ' + symbols.longTime;
    case u'm':
    case u'M':
        return symbols.monthDay;
    case u'o':
    case u'O':
        return u"yyyy-MM-dd'T'HH':'mm':'ss.fffffffK";
    case u'r':
    case u'R':
        return u"ddd, dd MMM yyyy HH':'mm':'ss 'GMT'";
    case u's':
        return u"yyyy-MM-dd'T'HH':'mm':'ss";
    case u't':
        return symbols.shortTime;
    case u'T':
        return symbols.longTime;
    case u'u':
        return u"yyyy-MM-dd HH':'mm':'ss'Z'";
    case u'y':
    case u'Y':
        return symbols.yearMonth;
    default:
        return std::nullopt;
    }
}

} // namespace cascade
