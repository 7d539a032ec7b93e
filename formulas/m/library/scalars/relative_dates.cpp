#include "culture/time_zone.h"
#include "m/library/scalars/moments.h"

namespace cascade::m {
namespace {

/// How many periods the first argument lies after the present one, on the workbook's clock.
std::int64_t periodsFromNow(const Call& call, Period length) {
    const DateTime moment =
        call[0].is(Kind::DateTimeZone)
            ? call.context().timeZone().toLocal(call[0].asDateTimeZone().utc()).local
            : expectDatePart(call[0]);
    const Periods periods(length, call.context());
    return periods.numberOf(moment) - periods.numberOf(localNow(call).local);
}

template <Period Length, int Distance>
Value isIn(const Call& call) {
    return periodsFromNow(call, Length) == Distance;
}

template <Period Length, int Direction>
Value isWithin(const Call& call) {
    const std::int64_t distance = periodsFromNow(call, Length) * Direction;
    return distance <= call.integer(1) && distance > 0;
}

Value isInYearToDate(const Call& call) {
    return periodsFromNow(call, Period::Year) == 0 && periodsFromNow(call, Period::Day) <= 0;
}

constexpr Declaration ofDates[] = {
    {"Date.IsInCurrentDay(dateTime as any) as nullable logical", "Whether it is today.",
     "Date.IsInCurrentDay(DateTime.LocalNow())", "true", isIn<Period::Day, 0>, Purity::Volatile},
    {"Date.IsInNextDay(dateTime as any) as nullable logical", "Whether it is tomorrow.",
     "Date.IsInNextDay(Date.AddDays(DateTime.LocalNow(), 1))", "true", isIn<Period::Day, 1>,
     Purity::Volatile},
    {"Date.IsInPreviousDay(dateTime as any) as nullable logical", "Whether it was yesterday.",
     "Date.IsInPreviousDay(Date.AddDays(DateTime.LocalNow(), -2))", "false", isIn<Period::Day, -1>,
     Purity::Volatile},
    {"Date.IsInNextNDays(dateTime as any, days as number) as nullable logical",
     "Whether it is in one of so many days after today.",
     "Date.IsInNextNDays(DateTime.LocalNow(), 3)", "false", isWithin<Period::Day, 1>,
     Purity::Volatile},
    {"Date.IsInPreviousNDays(dateTime as any, days as number) as nullable logical",
     "Whether it was in one of so many days before today.",
     "Date.IsInPreviousNDays(Date.AddDays(DateTime.LocalNow(), -3), 3)", "true",
     isWithin<Period::Day, -1>, Purity::Volatile},
    {"Date.IsInCurrentWeek(dateTime as any) as nullable logical", "Whether it is in this week.",
     "Date.IsInCurrentWeek(DateTime.LocalNow())", "true", isIn<Period::Week, 0>, Purity::Volatile},
    {"Date.IsInNextWeek(dateTime as any) as nullable logical",
     "Whether it is in the week after this one.",
     "Date.IsInNextWeek(Date.AddWeeks(DateTime.LocalNow(), 1))", "true", isIn<Period::Week, 1>,
     Purity::Volatile},
    {"Date.IsInPreviousWeek(dateTime as any) as nullable logical",
     "Whether it was in the week before this one.",
     "Date.IsInPreviousWeek(Date.AddWeeks(DateTime.LocalNow(), -2))", "false",
     isIn<Period::Week, -1>, Purity::Volatile},
    {"Date.IsInNextNWeeks(dateTime as any, weeks as number) as nullable logical",
     "Whether it is in one of so many weeks after this one.",
     "Date.IsInNextNWeeks(DateTime.LocalNow(), 3)", "false", isWithin<Period::Week, 1>,
     Purity::Volatile},
    {"Date.IsInPreviousNWeeks(dateTime as any, weeks as number) as nullable logical",
     "Whether it was in one of so many weeks before this one.",
     "Date.IsInPreviousNWeeks(Date.AddWeeks(DateTime.LocalNow(), -3), 3)", "true",
     isWithin<Period::Week, -1>, Purity::Volatile},
    {"Date.IsInCurrentMonth(dateTime as any) as nullable logical", "Whether it is in this month.",
     "Date.IsInCurrentMonth(DateTime.LocalNow())", "true", isIn<Period::Month, 0>,
     Purity::Volatile},
    {"Date.IsInNextMonth(dateTime as any) as nullable logical",
     "Whether it is in the month after this one.",
     "Date.IsInNextMonth(Date.AddMonths(DateTime.LocalNow(), 1))", "true", isIn<Period::Month, 1>,
     Purity::Volatile},
    {"Date.IsInPreviousMonth(dateTime as any) as nullable logical",
     "Whether it was in the month before this one.",
     "Date.IsInPreviousMonth(Date.AddMonths(DateTime.LocalNow(), -2))", "false",
     isIn<Period::Month, -1>, Purity::Volatile},
    {"Date.IsInNextNMonths(dateTime as any, months as number) as nullable logical",
     "Whether it is in one of so many months after this one.",
     "Date.IsInNextNMonths(DateTime.LocalNow(), 3)", "false", isWithin<Period::Month, 1>,
     Purity::Volatile},
    {"Date.IsInPreviousNMonths(dateTime as any, months as number) as nullable logical",
     "Whether it was in one of so many months before this one.",
     "Date.IsInPreviousNMonths(Date.AddMonths(DateTime.LocalNow(), -3), 3)", "true",
     isWithin<Period::Month, -1>, Purity::Volatile},
    {"Date.IsInCurrentQuarter(dateTime as any) as nullable logical",
     "Whether it is in this quarter.", "Date.IsInCurrentQuarter(DateTime.LocalNow())", "true",
     isIn<Period::Quarter, 0>, Purity::Volatile},
    {"Date.IsInNextQuarter(dateTime as any) as nullable logical",
     "Whether it is in the quarter after this one.",
     "Date.IsInNextQuarter(Date.AddQuarters(DateTime.LocalNow(), 1))", "true",
     isIn<Period::Quarter, 1>, Purity::Volatile},
    {"Date.IsInPreviousQuarter(dateTime as any) as nullable logical",
     "Whether it was in the quarter before this one.",
     "Date.IsInPreviousQuarter(Date.AddQuarters(DateTime.LocalNow(), -2))", "false",
     isIn<Period::Quarter, -1>, Purity::Volatile},
    {"Date.IsInNextNQuarters(dateTime as any, quarters as number) as nullable logical",
     "Whether it is in one of so many quarters after this one.",
     "Date.IsInNextNQuarters(DateTime.LocalNow(), 3)", "false", isWithin<Period::Quarter, 1>,
     Purity::Volatile},
    {"Date.IsInPreviousNQuarters(dateTime as any, quarters as number) as nullable logical",
     "Whether it was in one of so many quarters before this one.",
     "Date.IsInPreviousNQuarters(Date.AddQuarters(DateTime.LocalNow(), -3), 3)", "true",
     isWithin<Period::Quarter, -1>, Purity::Volatile},
    {"Date.IsInCurrentYear(dateTime as any) as nullable logical", "Whether it is in this year.",
     "Date.IsInCurrentYear(DateTime.LocalNow())", "true", isIn<Period::Year, 0>, Purity::Volatile},
    {"Date.IsInNextYear(dateTime as any) as nullable logical",
     "Whether it is in the year after this one.",
     "Date.IsInNextYear(Date.AddYears(DateTime.LocalNow(), 1))", "true", isIn<Period::Year, 1>,
     Purity::Volatile},
    {"Date.IsInPreviousYear(dateTime as any) as nullable logical",
     "Whether it was in the year before this one.",
     "Date.IsInPreviousYear(Date.AddYears(DateTime.LocalNow(), -2))", "false",
     isIn<Period::Year, -1>, Purity::Volatile},
    {"Date.IsInNextNYears(dateTime as any, years as number) as nullable logical",
     "Whether it is in one of so many years after this one.",
     "Date.IsInNextNYears(DateTime.LocalNow(), 3)", "false", isWithin<Period::Year, 1>,
     Purity::Volatile},
    {"Date.IsInPreviousNYears(dateTime as any, years as number) as nullable logical",
     "Whether it was in one of so many years before this one.",
     "Date.IsInPreviousNYears(Date.AddYears(DateTime.LocalNow(), -3), 3)", "true",
     isWithin<Period::Year, -1>, Purity::Volatile},
    {"Date.IsInYearToDate(dateTime as any) as nullable logical",
     "Whether it is in this year, and not after today.",
     "Date.IsInYearToDate(Date.AddDays(DateTime.LocalNow(), 1))", "false", isInYearToDate,
     Purity::Volatile},
};

constexpr Declaration ofTimes[] = {
    {"DateTime.IsInCurrentHour(dateTime as any) as nullable logical", "Whether it is in this hour.",
     "DateTime.IsInCurrentHour(DateTime.LocalNow())", "true", isIn<Period::Hour, 0>,
     Purity::Volatile},
    {"DateTime.IsInNextHour(dateTime as any) as nullable logical",
     "Whether it is in the hour after this one.",
     "DateTime.IsInNextHour(DateTime.LocalNow() + #duration(0, 1, 0, 0))", "true",
     isIn<Period::Hour, 1>, Purity::Volatile},
    {"DateTime.IsInPreviousHour(dateTime as any) as nullable logical",
     "Whether it was in the hour before this one.",
     "DateTime.IsInPreviousHour(DateTime.LocalNow() - #duration(0, 2, 0, 0))", "false",
     isIn<Period::Hour, -1>, Purity::Volatile},
    {"DateTime.IsInNextNHours(dateTime as any, hours as number) as nullable logical",
     "Whether it is in one of so many hours after this one.",
     "DateTime.IsInNextNHours(DateTime.LocalNow(), 3)", "false", isWithin<Period::Hour, 1>,
     Purity::Volatile},
    {"DateTime.IsInPreviousNHours(dateTime as any, hours as number) as nullable logical",
     "Whether it was in one of so many hours before this one.",
     "DateTime.IsInPreviousNHours(DateTime.LocalNow() - #duration(0, 3, 0, 0), 3)", "true",
     isWithin<Period::Hour, -1>, Purity::Volatile},
    {"DateTime.IsInCurrentMinute(dateTime as any) as nullable logical",
     "Whether it is in this minute.", "DateTime.IsInCurrentMinute(DateTime.LocalNow())", "true",
     isIn<Period::Minute, 0>, Purity::Volatile},
    {"DateTime.IsInNextMinute(dateTime as any) as nullable logical",
     "Whether it is in the minute after this one.",
     "DateTime.IsInNextMinute(DateTime.LocalNow() + #duration(0, 0, 1, 0))", "true",
     isIn<Period::Minute, 1>, Purity::Volatile},
    {"DateTime.IsInPreviousMinute(dateTime as any) as nullable logical",
     "Whether it was in the minute before this one.",
     "DateTime.IsInPreviousMinute(DateTime.LocalNow() - #duration(0, 0, 2, 0))", "false",
     isIn<Period::Minute, -1>, Purity::Volatile},
    {"DateTime.IsInNextNMinutes(dateTime as any, minutes as number) as nullable logical",
     "Whether it is in one of so many minutes after this one.",
     "DateTime.IsInNextNMinutes(DateTime.LocalNow(), 3)", "false", isWithin<Period::Minute, 1>,
     Purity::Volatile},
    {"DateTime.IsInPreviousNMinutes(dateTime as any, minutes as number) as nullable logical",
     "Whether it was in one of so many minutes before this one.",
     "DateTime.IsInPreviousNMinutes(DateTime.LocalNow() - #duration(0, 0, 3, 0), 3)", "true",
     isWithin<Period::Minute, -1>, Purity::Volatile},
    {"DateTime.IsInCurrentSecond(dateTime as any) as nullable logical",
     "Whether it is in this second.", "DateTime.IsInCurrentSecond(DateTime.LocalNow())", "true",
     isIn<Period::Second, 0>, Purity::Volatile},
    {"DateTime.IsInNextSecond(dateTime as any) as nullable logical",
     "Whether it is in the second after this one.",
     "DateTime.IsInNextSecond(DateTime.LocalNow() + #duration(0, 0, 0, 1))", "true",
     isIn<Period::Second, 1>, Purity::Volatile},
    {"DateTime.IsInPreviousSecond(dateTime as any) as nullable logical",
     "Whether it was in the second before this one.",
     "DateTime.IsInPreviousSecond(DateTime.LocalNow() - #duration(0, 0, 0, 2))", "false",
     isIn<Period::Second, -1>, Purity::Volatile},
    {"DateTime.IsInNextNSeconds(dateTime as any, seconds as number) as nullable logical",
     "Whether it is in one of so many seconds after this one.",
     "DateTime.IsInNextNSeconds(DateTime.LocalNow(), 3)", "false", isWithin<Period::Second, 1>,
     Purity::Volatile},
    {"DateTime.IsInPreviousNSeconds(dateTime as any, seconds as number) as nullable logical",
     "Whether it was in one of so many seconds before this one.",
     "DateTime.IsInPreviousNSeconds(DateTime.LocalNow() - #duration(0, 0, 0, 3), 3)", "true",
     isWithin<Period::Second, -1>, Purity::Volatile},
};

} // namespace

Family relativeDateFamily() {
    return {"Date", ofDates};
}

Family relativeTimeFamily() {
    return {"DateTime", ofTimes};
}

} // namespace cascade::m
