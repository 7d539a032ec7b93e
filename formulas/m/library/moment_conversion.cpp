#include "m/library/moment_conversion.h"

#include "culture/casing.h"
#include "culture/culture.h"
#include "culture/time_zone.h"
#include "m/library/conversions.h"

#include <cmath>
#include <span>

namespace cascade::m {
namespace {

constexpr double millisecondsPerDay = 86'400'000;

/// As OLE Automation: before the epoch, the fraction still counts forward from midnight.
double serialOf(DateTime moment) {
    const double days = moment.date().days - serialEpoch.days;
    const double fraction = Duration{moment.time().ticks}.totalDays();
    return days < 0 ? days - fraction : days + fraction;
}

/// To the millisecond, as .NET does, so that the error of a double leaves no trace.
std::optional<DateTime> fromSerial(double serial) {
    constexpr double beforeYear100 = -657'435;
    if (std::isnan(serial) || serial <= beforeYear100 || serial > Date::maxDays) {
        return std::nullopt;
    }
    const double days = std::trunc(serial);
    const Ticks time = std::llround(std::abs(serial - days) * millisecondsPerDay);
    return DateTime::of(serialEpoch)
        .plus(static_cast<Ticks>(days) * ticksPerDay + time * ticksPerMillisecond);
}

/// A value as a reading of the workbook's clock.
std::optional<DateTime> localReadingOf(const Value& value, const TimeZone& zone) {
    switch (value.kind()) {
    case Kind::Date:
        return DateTime::of(value.asDate());
    case Kind::Time:
        return DateTime::of(serialEpoch, value.asTime());
    case Kind::DateTime:
        return value.asDateTime();
    case Kind::DateTimeZone:
        return zone.toLocal(value.asDateTimeZone().utc()).local;
    default:
        return std::nullopt;
    }
}

Value readingAs(DateTime local, TypeKind kind, const TimeZone& zone) {
    switch (kind) {
    case TypeKind::Date:
        return local.date();
    case TypeKind::Time:
        return local.time();
    case TypeKind::DateTime:
        return local;
    default:
        return DateTimeZone{local, zone.offsetAtLocal(local)};
    }
}

Value rangeError(const Value& number, TypeKind kind) {
    return errorValue(reasonOfFailure(kind),
                      message("We cannot convert {} to type {}: it is out of that type's range.",
                              describe(number), titleOf(kind)),
                      number);
}

Value momentFromNumber(const Value& number, TypeKind kind, const TimeZone& zone) {
    const double days = number.toDouble();
    if (kind == TypeKind::Time) {
        const bool isInDay = days >= 0 && days < 1;
        return isInDay ? Time{std::min<Ticks>(std::llround(days * ticksPerDay), ticksPerDay - 1)}
                       : rangeError(number, kind);
    }
    const std::optional<DateTime> moment = fromSerial(days);
    return moment ? readingAs(*moment, kind, zone) : rangeError(number, kind);
}

std::span<const std::u16string_view> compactFormatsOf(TypeKind kind) {
    static constexpr std::u16string_view ofTime[] = {u"HH", u"HHmm", u"HHmmss.FFFFFFF"};
    static constexpr std::u16string_view ofDate[] = {
        u"yyyy",           u"yyyyMMdd",        u"yyyyMMdd'T'HHmmss.FFFFFFFK", u"yyyyMMdd'T'HHmmK",
        u"yyyyMMdd'T'HHK", u"yyyy-MM-dd'T'HHK"};
    if (kind == TypeKind::Time) {
        return ofTime;
    }
    // A year alone is a date, but no datetime.
    return std::span(ofDate).subspan(kind == TypeKind::Date ? 0 : 1);
}

Value valueOf(const ParsedMoment& parsed, TypeKind kind, const TimeZone& zone) {
    const DateTime written =
        DateTime::of(parsed.date.value_or(serialEpoch), parsed.time.value_or(Time()));
    if (!parsed.offsetMinutes || kind == TypeKind::Date) {
        return readingAs(written, kind, zone);
    }
    const DateTimeZone zoned{written, *parsed.offsetMinutes};
    return kind == TypeKind::DateTimeZone ? zoned
                                          : readingAs(zone.toLocal(zoned.utc()).local, kind, zone);
}

bool hasEnoughFor(const ParsedMoment& parsed, TypeKind kind) {
    return (kind != TypeKind::Date || parsed.date) && (kind != TypeKind::Time || parsed.time);
}

std::optional<ParsedMoment> readExactly(std::u16string_view text, std::u16string_view format,
                                        TypeKind kind, const Culture& culture, int currentYear) {
    std::optional<ParsedMoment> parsed =
        parseMomentExactly(text, format, culture.dates(), currentYear);
    // A datetime is written in these without being moved to UTC, and so is read the same way.
    if (parsed && kind != TypeKind::DateTimeZone &&
        (format == u"u" || format == u"r" || format == u"R")) {
        parsed->offsetMinutes.reset();
    }
    return parsed;
}

} // namespace

std::string describeCulture(const Culture& culture) {
    return culture.tag().empty() ? "the invariant culture" : "the culture " + culture.tag();
}

std::optional<double> daysOf(const Value& value, const TimeZone& zone) {
    if (value.is(Kind::Duration)) {
        return value.asDuration().totalDays();
    }
    const std::optional<DateTime> local = localReadingOf(value, zone);
    return local ? std::optional(serialOf(*local)) : std::nullopt;
}

Value momentFrom(const Value& value, TypeKind kind, const TimeZone& zone) {
    if (value.isNumeric()) {
        return momentFromNumber(value, kind, zone);
    }
    const bool sharesNothing = (kind == TypeKind::Date && value.is(Kind::Time)) ||
                               (kind == TypeKind::Time && value.is(Kind::Date));
    const std::optional<DateTime> local = localReadingOf(value, zone);
    return local && !sharesNothing ? readingAs(*local, kind, zone) : unconvertible(value, kind);
}

Value durationFrom(const Value& value) {
    if (!value.isNumeric()) {
        return unconvertible(value, TypeKind::Duration);
    }
    const double ticks = value.toDouble() * ticksPerDay;
    return std::abs(ticks) < 0x1p63 ? Duration{std::llround(ticks)}
                                    : rangeError(value, TypeKind::Duration);
}

std::optional<ParsedMoment> readMoment(std::u16string_view text, TypeKind kind,
                                       const Culture& culture, int currentYear) {
    if (const std::optional<ParsedMoment> parsed =
            parseMoment(text, culture.dates(), currentYear)) {
        return parsed;
    }
    for (const std::u16string_view format : compactFormatsOf(kind)) {
        if (const std::optional<ParsedMoment> parsed =
                parseMomentExactly(text, format, Culture::invariant().dates(), currentYear)) {
            return parsed;
        }
    }
    return std::nullopt;
}

std::optional<Value> momentOf(const ParsedMoment& parsed, TypeKind kind, const TimeZone& zone) {
    const bool losesPart =
        (kind == TypeKind::Date && parsed.time > Time()) || (kind == TypeKind::Time && parsed.date);
    if (losesPart || !hasEnoughFor(parsed, kind)) {
        return std::nullopt;
    }
    return valueOf(parsed, kind, zone);
}

Value momentFromText(Context& context, const Value& text, TypeKind kind, const Culture& culture,
                     std::u16string_view format) {
    const std::u16string_view trimmed = trimWhiteSpace(text.asText());
    if (trimmed.empty()) {
        return {};
    }
    const auto read = [&](int year) {
        return format.empty() ? readMoment(trimmed, kind, culture, year)
                              : readExactly(text.asText(), format, kind, culture, year);
    };
    // Only a text without a year makes the cell depend on the clock.
    std::optional<ParsedMoment> parsed = read(anyLeapYear);
    if (parsed && parsed->assumesYear) {
        parsed = read(context.timeZone().toLocal(context.nowUtc()).local.date().civil().year);
    }
    if (parsed && !format.empty() && hasEnoughFor(*parsed, kind)) {
        return valueOf(*parsed, kind, context.timeZone());
    }
    if (const auto value = parsed ? momentOf(*parsed, kind, context.timeZone()) : std::nullopt) {
        return *value;
    }
    const bool hasBoth = parsed && parsed->date && parsed->time;
    return errorValue(
        reasonOfFailure(kind),
        message("We cannot read {} as a {}{} in {}.{}", describe(text), keywordOf(kind),
                format.empty() ? "" : message(" of the format \"{}\"", format),
                describeCulture(culture),
                hasBoth ? " It has both a date and a time: convert it to datetime first." : ""),
        text);
}

} // namespace cascade::m
