#include "culture/time_zone.h"
#include "m/library/scalars/converting_calls.h"
#include "m/library/scalars/moments.h"

namespace cascade::m {
namespace {

/// The same instant at another offset.
Value atOffset(const Call& call, std::int32_t offsetMinutes) {
    const DateTime utc = call[0].asDateTimeZone().utc();
    return withReading(DateTimeZone{{}, offsetMinutes}, utc.plus(offsetMinutes * ticksPerMinute));
}

Value toLocal(const Call& call) {
    return atOffset(call, call.context().timeZone().offsetAtUtc(call[0].asDateTimeZone().utc()));
}

Value now(const Call& call) {
    return localNow(call).local;
}

Value zonedNow(const Call& call) {
    return localNow(call);
}

Value utcNow(const Call& call) {
    return DateTimeZone{call.context().nowUtc(), 0};
}

constexpr Declaration ofDateTime[] = {
    {"DateTime.From(value as any, optional culture as nullable text) as nullable datetime",
     "Converts text, a serial number, a date, a time, or a datetimezone on the workbook's clock.",
     "DateTime.From(46253.75)", "#datetime(2026, 8, 19, 18, 0, 0)", convertTo<TypeKind::DateTime>},
    {"DateTime.FromText(text as nullable text, optional options as any) as nullable datetime",
     "Reads a date and time; the options are a culture, or a record with Format and Culture.",
     R"(DateTime.FromText("19.08.2026 15:40:05", "de-DE"))", "#datetime(2026, 8, 19, 15, 40, 5)",
     momentFromTextAs<TypeKind::DateTime>},
    {"DateTime.FromFileTime(fileTime as nullable number) as nullable datetime",
     "Converts a Windows file time to the workbook's clock.",
     "Date.Year(DateTime.FromFileTime(134300000000000000))", "2026",
     [](const Call& call) -> Value { return localFileTime(call).local; }},
    {"DateTime.ToText(dateTime as nullable datetime, optional options as any, optional culture as "
     "nullable text) as nullable text",
     "Writes a date and time; the options are a .NET format, or a record with Format and Culture.",
     R"(DateTime.ToText(#datetime(2026, 8, 19, 15, 40, 5), "s"))", R"("2026-08-19T15:40:05")",
     momentToText},
    {"DateTime.ToRecord(dateTime as datetime) as record", "The parts of a date and time.",
     "DateTime.ToRecord(#datetime(2026, 8, 19, 15, 40, 5))[Minute]", "40", momentRecord},
    {"DateTime.Date(dateTime as any) as nullable date",
     "The date as it is written, whatever the offset.",
     "DateTime.Date(#datetime(2026, 8, 19, 15, 40, 5))", "#date(2026, 8, 19)",
     [](const Call& call) -> Value { return expectDatePart(call[0]).date(); }},
    {"DateTime.Time(dateTime as any) as nullable time",
     "The time as it is written, whatever the offset.",
     "DateTime.Time(#datetime(2026, 8, 19, 15, 40, 5))", "#time(15, 40, 5)",
     [](const Call& call) -> Value { return expectTimePart(call[0]).time(); }},
    {"DateTime.AddZone(dateTime as nullable datetime, timezoneHours as number, optional "
     "timezoneMinutes as nullable number) as nullable datetimezone",
     "Says at which offset from UTC a date and time was read.",
     "DateTime.AddZone(#datetime(2026, 8, 19, 15, 40, 5), 2)",
     "#datetimezone(2026, 8, 19, 15, 40, 5, 2, 0)",
     [](const Call& call) -> Value {
         return DateTimeZone{call[0].asDateTime(), offsetArguments(call)};
     }},
    {"DateTime.LocalNow() as datetime",
     "The present on the workbook's clock, which stands still while a cell is calculated.",
     "DateTime.LocalNow()", "", now, Purity::Volatile},
    {"DateTime.FixedLocalNow() as datetime", "The same as DateTime.LocalNow.",
     "DateTime.FixedLocalNow() = DateTime.LocalNow()", "true", now, Purity::Volatile},
};

constexpr Declaration ofDateTimeZone[] = {
    {"DateTimeZone.From(value as any, optional culture as nullable text) as nullable datetimezone",
     "Converts text, a serial number, a date or a time, taking the workbook's offset where it has "
     "none.",
     R"(DateTimeZone.From("2026-08-19 15:40:05 +02:00"))",
     "#datetimezone(2026, 8, 19, 15, 40, 5, 2, 0)", convertTo<TypeKind::DateTimeZone>},
    {"DateTimeZone.FromText(text as nullable text, optional options as any) as nullable "
     "datetimezone",
     "Reads a date, time and offset; the options are a culture, or a record with Format and "
     "Culture.",
     R"(DateTimeZone.FromText("2026-08-19T13:40:05Z"))",
     "#datetimezone(2026, 8, 19, 13, 40, 5, 0, 0)", momentFromTextAs<TypeKind::DateTimeZone>},
    {"DateTimeZone.FromFileTime(fileTime as nullable number) as nullable datetimezone",
     "Converts a Windows file time to the workbook's zone.",
     "DateTimeZone.ToUtc(DateTimeZone.FromFileTime(0))", "#datetimezone(1601, 1, 1, 0, 0, 0, 0, 0)",
     [](const Call& call) -> Value { return localFileTime(call); }},
    {"DateTimeZone.ToText(dateTimeZone as nullable datetimezone, optional options as any, optional "
     "culture as nullable text) as nullable text",
     "Writes a date, time and offset; the options are a .NET format, or a record with Format and "
     "Culture.",
     R"(DateTimeZone.ToText(#datetimezone(2026, 8, 19, 15, 40, 5, 2, 0), "u"))",
     R"("2026-08-19 13:40:05Z")", momentToText},
    {"DateTimeZone.ToRecord(dateTimeZone as datetimezone) as record",
     "The parts of a date, time and offset.",
     "DateTimeZone.ToRecord(#datetimezone(2026, 8, 19, 15, 40, 5, 2, 0))[ZoneHours]", "2",
     momentRecord},
    {"DateTimeZone.ZoneHours(dateTimeZone as nullable datetimezone) as nullable number",
     "The whole hours of the offset from UTC.",
     "DateTimeZone.ZoneHours(#datetimezone(2026, 8, 19, 15, 40, 5, 2, 0))", "2",
     [](const Call& call) -> Value {
         return numberOf(call[0].asDateTimeZone().offsetMinutes / 60);
     }},
    {"DateTimeZone.ZoneMinutes(dateTimeZone as nullable datetimezone) as nullable number",
     "The minutes of the offset past its whole hours, with the offset's sign.",
     "DateTimeZone.ZoneMinutes(#datetimezone(2026, 8, 19, 9, 0, 0, 5, 45))", "45",
     [](const Call& call) -> Value {
         return numberOf(call[0].asDateTimeZone().offsetMinutes % 60);
     }},
    {"DateTimeZone.RemoveZone(dateTimeZone as nullable datetimezone) as nullable datetime",
     "Drops the offset, and keeps the date and time as they are written.",
     "DateTimeZone.RemoveZone(#datetimezone(2026, 8, 19, 15, 40, 5, 2, 0))",
     "#datetime(2026, 8, 19, 15, 40, 5)",
     [](const Call& call) -> Value { return call[0].asDateTimeZone().local; }},
    {"DateTimeZone.SwitchZone(dateTimeZone as nullable datetimezone, timezoneHours as number, "
     "optional timezoneMinutes as nullable number) as nullable datetimezone",
     "The same instant at another offset from UTC.",
     "DateTimeZone.SwitchZone(#datetimezone(2026, 8, 19, 15, 40, 5, 2, 0), -4)",
     "#datetimezone(2026, 8, 19, 9, 40, 5, -4, 0)",
     [](const Call& call) -> Value { return atOffset(call, offsetArguments(call)); }},
    {"DateTimeZone.ToUtc(dateTimeZone as nullable datetimezone) as nullable datetimezone",
     "The same instant in UTC.", "DateTimeZone.ToUtc(#datetimezone(2026, 8, 19, 15, 40, 5, 2, 0))",
     "#datetimezone(2026, 8, 19, 13, 40, 5, 0, 0)",
     [](const Call& call) -> Value { return atOffset(call, 0); }},
    {"DateTimeZone.ToLocal(dateTimeZone as nullable datetimezone) as nullable datetimezone",
     "The same instant in the workbook's zone, with its daylight saving at that time.",
     "DateTimeZone.ToLocal(#datetimezone(2026, 8, 19, 15, 40, 5, 2, 0))", "", toLocal},
    {"DateTimeZone.LocalNow() as datetimezone",
     "The present in the workbook's zone, which stands still while a cell is calculated.",
     "DateTimeZone.LocalNow()", "", zonedNow, Purity::Volatile},
    {"DateTimeZone.FixedLocalNow() as datetimezone", "The same as DateTimeZone.LocalNow.",
     "DateTimeZone.FixedLocalNow() = DateTimeZone.LocalNow()", "true", zonedNow, Purity::Volatile},
    {"DateTimeZone.UtcNow() as datetimezone",
     "The present in UTC, which stands still while a cell is calculated.",
     "DateTimeZone.UtcNow() = DateTimeZone.LocalNow()", "true", utcNow, Purity::Volatile},
    {"DateTimeZone.FixedUtcNow() as datetimezone", "The same as DateTimeZone.UtcNow.",
     "DateTimeZone.FixedUtcNow() = DateTimeZone.UtcNow()", "true", utcNow, Purity::Volatile},
};

} // namespace

Family dateTimeFamily() {
    return {"DateTime", ofDateTime};
}

Family dateTimeZoneFamily() {
    return {"DateTimeZone", ofDateTimeZone};
}

} // namespace cascade::m
