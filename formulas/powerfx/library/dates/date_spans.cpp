#include "culture/time_zone.h"
#include "powerfx/library/scalar_families.h"
#include "powerfx/values/calendar_arithmetic.h"

#include <cmath>

namespace cascade::powerfx {
namespace {

constexpr auto unitMembers = std::to_array<EnumerationMember>({
    {.name = "Years", .text = u"years"},
    {.name = "Quarters", .text = u"quarters"},
    {.name = "Months", .text = u"months"},
    {.name = "Days", .text = u"days"},
    {.name = "Hours", .text = u"hours"},
    {.name = "Minutes", .text = u"minutes"},
    {.name = "Seconds", .text = u"seconds"},
    {.name = "Milliseconds", .text = u"milliseconds"},
});

constexpr Enumeration timeUnits{.name = "TimeUnit",
                                .description = "What DateAdd and DateDiff count in.",
                                .members = unitMembers};

/// Has one of the two.
struct UnitLength {
    int months = 0;
    Ticks ticks = 0;
};

/// In the order of the members.
constexpr std::array<UnitLength, unitMembers.size()> unitLengths{{{.months = 12},
                                                                  {.months = 3},
                                                                  {.months = 1},
                                                                  {.ticks = ticksPerDay},
                                                                  {.ticks = ticksPerHour},
                                                                  {.ticks = ticksPerMinute},
                                                                  {.ticks = ticksPerSecond},
                                                                  {.ticks = ticksPerMillisecond}}};

UnitLength lengthOf(const Value& unit) {
    return unitLengths.at(
        static_cast<std::size_t>(timeUnits.memberWith(unit) - unitMembers.data()));
}

Value dateAdd(const Call& call) {
    const UnitLength unit = lengthOf(call[2]);
    if (unit.months > 0) {
        return addMonths(call[0], std::trunc(call.number(1)) * unit.months, call.context());
    }
    if (unit.ticks == ticksPerDay) {
        return addDays(call[0], call.number(1), call.context());
    }
    const std::optional<Ticks> amount = ticksIn(call.number(1), unit.ticks);
    return amount ? addElapsed(call[0], *amount, call.context()) : call.invalid(1, "is too large");
}

int monthsOf(DateTime reading) {
    const CivilDate civil = reading.date().civil();
    return civil.year * 12 + civil.month - 1;
}

Value dateDifference(const Call& call) {
    const UnitLength unit = lengthOf(call[2]);
    const DateTime start = readingOf(call[0]);
    DateTime end = readingOf(call[1]);
    if (unit.months > 0) {
        return Decimal(monthsOf(end) / unit.months - monthsOf(start) / unit.months);
    }
    if (unit.ticks < ticksPerDay) {
        const TimeZone& zone = call.context().timeZone();
        end.ticks += (zone.offsetAtLocal(start) - zone.offsetAtLocal(end)) * ticksPerMinute;
    }
    return Decimal(end.ticks / unit.ticks - start.ticks / unit.ticks);
}

Value monthsLater(const Call& call) {
    return addMonths(readingOf(call[0]).date(), call.number(1), call.context());
}

Value endOfMonth(const Call& call) {
    Value date = monthsLater(call);
    if (date.isError()) {
        return date;
    }
    const CivilDate civil = date.asDate().civil();
    return Date{date.asDate().days + daysInMonth(civil.year, civil.month) - civil.day};
}

constexpr Parameter unitParameter = takes::member("unit", timeUnits).byDefault("TimeUnit.Days");

constexpr auto functions = std::to_array<Declaration>({
    {.name = "DateAdd",
     .parameters = {takes::temporal("date"), takes::floating("count"), unitParameter},
     .gives = Gives::LikeFirst,
     .description = "A date or time so many units later. Hours and shorter units are time that "
                    "passes, across a change of the clocks too.",
     .example = "DateAdd(Date(2026, 1, 31), 1, TimeUnit.Months)",
     .exampleResult = "Date(2026,2,28)",
     .run = dateAdd},
    {.name = "DateDiff",
     .parameters = {takes::temporal("start"), takes::temporal("end"), unitParameter},
     .gives = Gives::Decimal,
     .description = "How many times a new unit begins between two dates or times.",
     .example = "DateDiff(Date(2025, 12, 31), Date(2026, 1, 1), TimeUnit.Years)",
     .exampleResult = "1",
     .run = dateDifference},
    {.name = "EDate",
     .parameters = {takes::temporal("date"), takes::floating("months")},
     .gives = Gives::Date,
     .description = "The same day so many months later, or the last day of a shorter month.",
     .example = "EDate(Date(2026, 5, 31), -1)",
     .exampleResult = "Date(2026,4,30)",
     .run = monthsLater},
    {.name = "EOMonth",
     .parameters = {takes::temporal("date"), takes::floating("months")},
     .gives = Gives::Date,
     .description = "The last day of the month that is so many months later.",
     .example = "EOMonth(Date(2028, 1, 5), 1)",
     .exampleResult = "Date(2028,2,29)",
     .run = endOfMonth},
});

constexpr std::array enumerations{&timeUnits};

} // namespace

Family dateSpanFamily() {
    return {"Dates and times", functions, enumerations};
}

} // namespace cascade::powerfx
