#include "powerfx/library/scalar_families.h"
#include "powerfx/values/calendar_arithmetic.h"

#include <cmath>

namespace cascade::powerfx {
namespace {

/// The numbers are those of Excel's WEEKDAY.
constexpr int mondayZero = 3;
constexpr auto weekStartMembers = std::to_array<EnumerationMember>({
    {.name = "Sunday", .number = 1},
    {.name = "Monday", .number = 2},
    {.name = "MondayZero", .number = mondayZero},
    {.name = "Tuesday", .number = 12},
    {.name = "Wednesday", .number = 13},
    {.name = "Thursday", .number = 14},
    {.name = "Friday", .number = 15},
    {.name = "Saturday", .number = 16},
});

constexpr Enumeration weekStarts{.name = "StartOfWeek",
                                 .description = "The day on which a week begins.",
                                 .backing = TypeKind::Float,
                                 .members = weekStartMembers};

/// Months and days beyond their range carry over, and fractions are dropped.
std::optional<DateTime> dateFromParts(const Call& call) {
    const double year = std::trunc(call.number(0));
    if (year < 1 || year > 9999 || std::abs(call.number(1)) > Date::maxDays) {
        return std::nullopt;
    }
    const std::optional<Date> month =
        Date::fromCivil(static_cast<int>(year), 1, 1)
            ->plusMonths(static_cast<std::int64_t>(call.number(1)) - 1);
    const std::optional<Ticks> days = ticksIn(std::trunc(call.number(2)) - 1, ticksPerDay);
    return month && days ? DateTime::of(*month).plus(*days) : std::nullopt;
}

/// Adds the hours, minutes, seconds and milliseconds that begin at this argument.
std::optional<DateTime> withTimeParts(std::optional<DateTime> start, const Call& call,
                                      std::size_t index) {
    for (const Ticks unit : {ticksPerHour, ticksPerMinute, ticksPerSecond, ticksPerMillisecond}) {
        const std::optional<Ticks> amount = ticksIn(std::trunc(call.number(index++)), unit);
        start = start && amount ? start->plus(*amount) : std::nullopt;
    }
    return start;
}

Value makeDate(const Call& call) {
    return temporalOf(Kind::Date, dateFromParts(call), call.context());
}

Value makeTime(const Call& call) {
    return temporalOf(Kind::Time, withTimeParts(DateTime::of(serialEpoch), call, 0),
                      call.context());
}

Value makeDateTime(const Call& call) {
    return temporalOf(Kind::DateTime, withTimeParts(dateFromParts(call), call, 3), call.context());
}

/// A blank is Excel's day 0, which it calls 0 January 1900.
template <int CivilDate::* Part>
Value datePart(const Call& call) {
    const CivilDate civil =
        call[0].isNull() ? CivilDate{1900, 1, 0} : readingOf(call[0]).date().civil();
    return Decimal(civil.*Part);
}

template <int (Time::*Part)() const>
Value timePart(const Call& call) {
    return Decimal((readingOf(call[0]).time().*Part)());
}

int daysIntoWeek(Date date, double weekStart) {
    const int start = static_cast<int>(weekStart);
    const int firstDay = start > mondayZero ? start - 10 : std::min(start - 1, 1);
    return (date.dayOfWeek() + 7 - firstDay) % 7;
}

Value weekday(const Call& call) {
    if (call[1].isNull()) {
        return call.invalid(1, "cannot be blank");
    }
    const int firstNumber = call.number(1) == mondayZero ? 0 : 1;
    return Decimal(daysIntoWeek(readingOf(call[0]).date(), call.number(1)) + firstNumber);
}

Value weekNumber(const Call& call) {
    if (call.number(1) == mondayZero) {
        return call.invalid(1, "cannot be MondayZero");
    }
    const Date date = readingOf(call[0]).date();
    return Decimal((date.dayOfYear() + 12 - daysIntoWeek(date, call.number(1))) / 7);
}

/// A week belongs to the year of its Thursday, which never falls outside the calendar.
Value isoWeekNumber(const Call& call) {
    const Date date = readingOf(call[0]).date();
    const Date thursday{date.days + 3 - daysIntoWeek(date, mondayZero)};
    return Decimal((thursday.dayOfYear() + 6) / 7);
}

constexpr Parameter weekStart = takes::member("start", weekStarts).byDefault("StartOfWeek.Sunday");
constexpr Parameter milliseconds = takes::floating("millisecond").byDefault("0");

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Date",
     .parameters = {takes::floating("year"), takes::floating("month"), takes::floating("day")},
     .gives = Gives::Date,
     .description = "The date with these parts. A month or day beyond its range carries over.",
     .example = "Date(2026, 3, 0)",
     .exampleResult = "Date(2026,2,28)",
     .run = makeDate},
    {.name = "DateTime",
     .parameters = {takes::floating("year"), takes::floating("month"), takes::floating("day"),
                    takes::floating("hour"), takes::floating("minute"), takes::floating("second"),
                    milliseconds},
     .gives = Gives::DateTime,
     .description = "The date and time with these parts, in the workbook's time zone.",
     .example = "DateTime(2026, 1, 31, 23, 90, 0)",
     .exampleResult = "DateTime(2026,2,1,0,30,0,0)",
     .run = makeDateTime},
    {.name = "Day",
     .parameters = {takes::temporal("date").keepingBlank()},
     .gives = Gives::Decimal,
     .description = "The day of the month, from 1 to 31.",
     .example = "Day(Date(2026, 7, 14))",
     .exampleResult = "14",
     .run = datePart<&CivilDate::day>},
    {.name = "Hour",
     .parameters = {takes::temporal("time")},
     .gives = Gives::Decimal,
     .description = "The hour, from 0 to 23.",
     .example = "Hour(Time(17, 45, 9))",
     .exampleResult = "17",
     .run = timePart<&Time::hour>},
    {.name = "ISOWeekNum",
     .parameters = {takes::temporal("date")},
     .gives = Gives::Decimal,
     .description = "The week's number by ISO 8601: week 1 has the year's first Thursday.",
     .example = "ISOWeekNum(Date(2027, 1, 1))",
     .exampleResult = "53",
     .run = isoWeekNumber},
    {.name = "Minute",
     .parameters = {takes::temporal("time")},
     .gives = Gives::Decimal,
     .description = "The minute, from 0 to 59.",
     .example = "Minute(Time(17, 45, 9))",
     .exampleResult = "45",
     .run = timePart<&Time::minute>},
    {.name = "Month",
     .parameters = {takes::temporal("date").keepingBlank()},
     .gives = Gives::Decimal,
     .description = "The month, from 1 to 12.",
     .example = "Month(Date(2026, 7, 14))",
     .exampleResult = "7",
     .run = datePart<&CivilDate::month>},
    {.name = "Second",
     .parameters = {takes::temporal("time")},
     .gives = Gives::Decimal,
     .description = "The second, from 0 to 59.",
     .example = "Second(Time(17, 45, 9))",
     .exampleResult = "9",
     .run = timePart<&Time::second>},
    {.name = "Time",
     .parameters = {takes::floating("hour"), takes::floating("minute"), takes::floating("second"),
                    milliseconds},
     .gives = Gives::Time,
     .description = "The time with these parts. A part beyond its range carries over.",
     .example = "Time(9, 75, 0)",
     .exampleResult = "Time(10,15,0,0)",
     .run = makeTime},
    {.name = "WeekNum",
     .parameters = {takes::temporal("date"), weekStart},
     .gives = Gives::Decimal,
     .description = "The week's number in its year: week 1 has 1 January.",
     .example = "WeekNum(Date(2026, 1, 4), StartOfWeek.Monday)",
     .exampleResult = "1",
     .run = weekNumber},
    {.name = "Weekday",
     .parameters = {takes::temporal("date"), weekStart.keepingBlank()},
     .gives = Gives::Decimal,
     .description = "The day's number in its week, from 1 to 7.",
     .example = "Weekday(Date(2026, 7, 14), StartOfWeek.Monday)",
     .exampleResult = "2",
     .run = weekday},
    {.name = "Year",
     .parameters = {takes::temporal("date").keepingBlank()},
     .gives = Gives::Decimal,
     .description = "The year.",
     .example = "Year(Date(2026, 7, 14))",
     .exampleResult = "2026",
     .run = datePart<&CivilDate::year>},
});

constexpr std::array enumerations{&weekStarts};

} // namespace

Family datePartFamily() {
    return {"Dates and times", functions, enumerations};
}

} // namespace cascade::powerfx
