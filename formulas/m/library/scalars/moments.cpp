#include "m/library/scalars/moments.h"

#include "core/values/record.h"
#include "culture/culture.h"
#include "culture/time_zone.h"
#include "m/library/enumerations.h"

#include <cmath>

namespace cascade::m {
namespace {

bool isDateAndTime(const Value& value) {
    return value.is(Kind::DateTime) || value.is(Kind::DateTimeZone);
}

} // namespace

DateTime readingOf(const Value& moment) {
    switch (moment.kind()) {
    case Kind::Date:
        return DateTime::of(moment.asDate());
    case Kind::Time:
        return DateTime::of(serialEpoch, moment.asTime());
    case Kind::DateTimeZone:
        return moment.asDateTimeZone().local;
    default:
        return moment.asDateTime();
    }
}

Value withReading(const Value& like, std::optional<DateTime> reading) {
    if (!reading) {
        fail("The result would be outside the years 1 to 9999.");
    }
    switch (like.kind()) {
    case Kind::Date:
        return reading->date();
    case Kind::Time:
        return reading->time();
    case Kind::DateTimeZone:
        return DateTimeZone{*reading, like.asDateTimeZone().offsetMinutes};
    default:
        return *reading;
    }
}

DateTime expectDatePart(const Value& value) {
    if (!value.is(Kind::Date) && !isDateAndTime(value)) {
        raiseError(Reason::Expression,
                   message("A date, datetime or datetimezone is needed, not {}.", describe(value)),
                   value);
    }
    return readingOf(value);
}

DateTime expectTimePart(const Value& value) {
    if (!value.is(Kind::Time) && !isDateAndTime(value)) {
        raiseError(Reason::Expression,
                   message("A time, datetime or datetimezone is needed, not {}.", describe(value)),
                   value);
    }
    return readingOf(value);
}

double secondsOf(Time time) {
    return static_cast<double>(time.ticks % ticksPerMinute) / ticksPerSecond;
}

Value momentRecord(const Call& call) {
    const Value& moment = call[0];
    const DateTime reading = readingOf(moment);
    std::vector<Field> fields;
    if (!moment.is(Kind::Time)) {
        const auto [year, month, day] = reading.date().civil();
        fields = {{u"Year", numberOf(year)}, {u"Month", numberOf(month)}, {u"Day", numberOf(day)}};
    }
    if (!moment.is(Kind::Date)) {
        fields.push_back({u"Hour", numberOf(reading.time().hour())});
        fields.push_back({u"Minute", numberOf(reading.time().minute())});
        fields.push_back({u"Second", secondsOf(reading.time())});
    }
    if (moment.is(Kind::DateTimeZone)) {
        const std::int32_t offset = moment.asDateTimeZone().offsetMinutes;
        fields.push_back({u"ZoneHours", numberOf(offset / 60)});
        fields.push_back({u"ZoneMinutes", numberOf(offset % 60)});
    }
    return makeRecord(std::move(fields));
}

DateTimeZone localNow(const Call& call) {
    return call.context().timeZone().toLocal(call.context().nowUtc());
}

DateTimeZone localFileTime(const Call& call) {
    constexpr Date firstOf1601{584'388};
    const std::int64_t ticks = call.integer(0);
    const auto utc = ticks < 0 ? std::nullopt : DateTime::of(firstOf1601).plus(ticks);
    if (!utc) {
        fail("{} is not the file time of a moment in the years 1601 to 9999.", ticks);
    }
    return call.context().timeZone().toLocal(*utc);
}

std::int32_t offsetArguments(const Call& call) {
    constexpr double greatestOffset = 14 * 60;
    const double minutes = call.number(1) * 60 + (call.has(2) ? call.number(2) : 0);
    if (std::isnan(minutes) || std::abs(minutes) > greatestOffset) {
        fail("An offset from UTC must be from -14 to 14 hours.");
    }
    if (minutes != static_cast<std::int32_t>(minutes)) {
        fail("An offset from UTC must be a whole number of minutes.");
    }
    return static_cast<std::int32_t>(minutes);
}

Periods::Periods(Period period, const Context& context, const Value& firstDay) {
    constexpr std::pair<Ticks, int> lengths[] = {{ticksPerSecond, 0},
                                                 {ticksPerMinute, 0},
                                                 {ticksPerHour, 0},
                                                 {ticksPerDay, 0},
                                                 {7 * ticksPerDay, 0},
                                                 {0, 1},
                                                 {0, 3},
                                                 {0, 12}};
    std::tie(ticks_, months_) = lengths[static_cast<std::size_t>(period)];
    if (period == Period::Week) {
        const int first = firstDay.isNull() ? context.culture().dates().firstDayOfWeek
                                            : expectMember(firstDay, "Day");
        lead_ = (Date().dayOfWeek() - first + 7) % 7 * ticksPerDay;
    }
}

std::int64_t Periods::numberOf(DateTime moment) const {
    if (months_ == 0) {
        return (moment.ticks + lead_) / ticks_;
    }
    const CivilDate civil = moment.date().civil();
    return ((civil.year - 1) * 12 + civil.month - 1) / months_;
}

std::optional<DateTime> Periods::startOf(std::int64_t number) const {
    return DateTime::fromTicks(startTicks(number));
}

std::optional<DateTime> Periods::endOf(std::int64_t number) const {
    return DateTime::fromTicks(startTicks(number + 1) - 1);
}

Ticks Periods::startTicks(std::int64_t number) const {
    if (months_ == 0) {
        return number * ticks_ - lead_;
    }
    const std::optional<Date> first = Date().plusMonths(number * months_);
    return first ? DateTime::of(*first).ticks : DateTime::maxTicks + 1;
}

} // namespace cascade::m
