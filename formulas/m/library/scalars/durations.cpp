#include "core/values/record.h"
#include "culture/duration_text.h"
#include "m/library/scalars/converting_calls.h"

namespace cascade::m {
namespace {

/// Each part has the sign of the whole.
template <Ticks Unit, Ticks NextUnit>
Value part(const Call& call) {
    return numberOf(call[0].asDuration().ticks % NextUnit / Unit);
}

Value days(const Call& call) {
    return numberOf(call[0].asDuration().ticks / ticksPerDay);
}

constexpr auto hours = part<ticksPerHour, ticksPerDay>;
constexpr auto minutes = part<ticksPerMinute, ticksPerHour>;

Value seconds(const Call& call) {
    return static_cast<double>(call[0].asDuration().ticks % ticksPerMinute) / ticksPerSecond;
}

template <Ticks Unit>
Value total(const Call& call) {
    return static_cast<double>(call[0].asDuration().ticks) / Unit;
}

Value toRecord(const Call& call) {
    return makeRecord({{u"Days", days(call)},
                       {u"Hours", hours(call)},
                       {u"Minutes", minutes(call)},
                       {u"Seconds", seconds(call)}});
}

Value toText(const Call& call) {
    if (call.has(1)) {
        fail("Duration.ToText takes no format: Power Query has withdrawn that argument.");
    }
    return formatDuration(call[0].asDuration());
}

constexpr Declaration declarations[] = {
    {"Duration.From(value as any) as nullable duration", "Converts text, or a number of days.",
     "Duration.From(1.25)", "#duration(1, 6, 0, 0)", convertTo<TypeKind::Duration>},
    {"Duration.FromText(text as nullable text) as nullable duration",
     "Reads days, [days.]hours:minutes[:seconds], or an ISO 8601 duration.",
     R"(Duration.FromText("P1DT6H"))", "#duration(1, 6, 0, 0)", convertTo<TypeKind::Duration>},
    {"Duration.ToText(duration as nullable duration, optional format as nullable text) as nullable "
     "text",
     "Writes [days.]hours:minutes:seconds; the format must be null.",
     "Duration.ToText(#duration(1, 6, 0, 0))", R"("1.06:00:00")", toText},
    {"Duration.ToRecord(duration as duration) as record", "The parts of a duration.",
     "Duration.ToRecord(#duration(1, 6, 45, 0.5))",
     "[Days = 1, Hours = 6, Minutes = 45, Seconds = 0.5]", toRecord},
    {"Duration.Days(duration as nullable duration) as nullable number", "The whole days.",
     "Duration.Days(#duration(1, 6, 45, 0.5))", "1", days},
    {"Duration.Hours(duration as nullable duration) as nullable number",
     "The whole hours past the days.", "Duration.Hours(#duration(1, 6, 45, 0.5))", "6", hours},
    {"Duration.Minutes(duration as nullable duration) as nullable number",
     "The whole minutes past the hours.", "Duration.Minutes(#duration(1, 6, 45, 0.5))", "45",
     minutes},
    {"Duration.Seconds(duration as nullable duration) as nullable number",
     "The seconds past the minutes, with their fraction.",
     "Duration.Seconds(#duration(1, 6, 45, 0.5))", "0.5", seconds},
    {"Duration.TotalDays(duration as nullable duration) as nullable number",
     "The whole length in days.", "Duration.TotalDays(#duration(1, 6, 0, 0))", "1.25",
     total<ticksPerDay>},
    {"Duration.TotalHours(duration as nullable duration) as nullable number",
     "The whole length in hours.", "Duration.TotalHours(#duration(1, 6, 0, 0))", "30",
     total<ticksPerHour>},
    {"Duration.TotalMinutes(duration as nullable duration) as nullable number",
     "The whole length in minutes.", "Duration.TotalMinutes(#duration(1, 6, 0, 0))", "1800",
     total<ticksPerMinute>},
    {"Duration.TotalSeconds(duration as nullable duration) as nullable number",
     "The whole length in seconds.", "Duration.TotalSeconds(#duration(1, 6, 0, 0))", "108000",
     total<ticksPerSecond>},
};

} // namespace

Family durationFamily() {
    return {"Duration", declarations};
}

} // namespace cascade::m
