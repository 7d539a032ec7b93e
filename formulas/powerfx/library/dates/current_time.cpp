#include "culture/time_zone.h"
#include "powerfx/library/scalar_families.h"
#include "powerfx/values/calendar_arithmetic.h"

namespace cascade::powerfx {
namespace {

using Clock = DateTime (*)(const Call&);

DateTime utcClock(const Call& call) {
    const DateTime now = call.context().nowUtc();
    return {now.ticks - now.ticks % ticksPerMillisecond};
}

DateTime localClock(const Call& call) {
    return call.context().timeZone().toLocal(utcClock(call)).local;
}

template <Clock Read>
Value now(const Call& call) {
    return Read(call);
}

template <Clock Read>
Value today(const Call& call) {
    return Read(call).date();
}

template <Clock Read>
Value isToday(const Call& call) {
    return readingOf(call[0]).date() == Read(call).date();
}

Value minutesToUtc(const Call& call) {
    const TimeZone& zone = call.context().timeZone();
    return Decimal(call.has(0) ? -zone.offsetAtLocal(readingOf(call[0]))
                               : -zone.offsetAtUtc(utcClock(call)));
}

constexpr Traits readsClock{.readsClock = true};

constexpr auto functions = std::to_array<Declaration>({
    {.name = "IsToday",
     .parameters = {takes::temporal("date")},
     .gives = Gives::Boolean,
     .traits = readsClock,
     .description = "Whether a date is today in the workbook's time zone.",
     .example = "IsToday(Now())",
     .exampleResult = "true",
     .run = isToday<localClock>},
    {.name = "IsUTCToday",
     .parameters = {takes::temporal("date")},
     .gives = Gives::Boolean,
     .traits = readsClock,
     .description = "Whether a date is today in UTC.",
     .example = "IsUTCToday(UTCNow())",
     .exampleResult = "true",
     .run = isToday<utcClock>},
    {.name = "Now",
     .gives = Gives::DateTime,
     .traits = readsClock,
     .description = "The date and time in the workbook's time zone.",
     .example = "Now() >= Today()",
     .exampleResult = "true",
     .run = now<localClock>},
    {.name = "TimeZoneOffset",
     .parameters = {takes::temporal("date").optional()},
     .gives = Gives::Decimal,
     .traits = readsClock,
     .description = "The minutes to add to the workbook's time to get UTC, now or at a date.",
     .example = "DateAdd(Now(), TimeZoneOffset(), TimeUnit.Minutes) = UTCNow()",
     .exampleResult = "true",
     .run = minutesToUtc},
    {.name = "Today",
     .gives = Gives::Date,
     .traits = readsClock,
     .description = "The date in the workbook's time zone.",
     .example = "DateDiff(Today(), Now())",
     .exampleResult = "0",
     .run = today<localClock>},
    {.name = "UTCNow",
     .gives = Gives::DateTime,
     .traits = readsClock,
     .description = "The date and time that a clock in UTC shows.",
     .example = "UTCNow() >= UTCToday()",
     .exampleResult = "true",
     .run = now<utcClock>},
    {.name = "UTCToday",
     .gives = Gives::Date,
     .traits = readsClock,
     .description = "The date in UTC.",
     .example = "DateDiff(UTCToday(), UTCNow())",
     .exampleResult = "0",
     .run = today<utcClock>},
});

} // namespace

Family currentTimeFamily() {
    return {"Dates and times", functions};
}

} // namespace cascade::powerfx
