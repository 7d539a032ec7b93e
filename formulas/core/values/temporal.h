#pragma once

#include <compare>
#include <cstdint>
#include <optional>

/// Dates and times as .NET holds them: the proleptic Gregorian calendar from year 1 to 9999, in
/// ticks of 100 nanoseconds.
namespace cascade {

using Ticks = std::int64_t;

constexpr Ticks ticksPerMillisecond = 10'000;
constexpr Ticks ticksPerSecond = 1'000 * ticksPerMillisecond;
constexpr Ticks ticksPerMinute = 60 * ticksPerSecond;
constexpr Ticks ticksPerHour = 60 * ticksPerMinute;
constexpr Ticks ticksPerDay = 24 * ticksPerHour;

struct CivilDate {
    int year = 1;
    int month = 1;
    int day = 1;

    bool operator==(const CivilDate&) const = default;
};

bool isLeapYear(int year);
int daysInMonth(int year, int month);

struct Date {
    std::int32_t days = 0; ///< Since 1 January of year 1.

    static constexpr std::int32_t maxDays = 3'652'058;

    /// Each is empty when there is no such day in years 1 to 9999.
    static std::optional<Date> fromCivil(int year, int month, int day);
    static std::optional<Date> fromDays(std::int64_t days);
    /// Keeps the day of the month, or takes the month's last where that is too short.
    std::optional<Date> plusMonths(std::int64_t months) const;

    CivilDate civil() const;
    int dayOfWeek() const { return (days + 1) % 7; } ///< Sunday is 0.
    int dayOfYear() const;                           ///< 1 January is 1.

    auto operator<=>(const Date&) const = default;
};

/// 30 December 1899, day 0 of the serial numbers that both languages share with spreadsheets.
constexpr Date serialEpoch{693'593};
constexpr Date unixEpoch{719'162};

struct Time {
    Ticks ticks = 0; ///< Since midnight.

    int hour() const { return static_cast<int>(ticks / ticksPerHour); }
    int minute() const { return static_cast<int>(ticks / ticksPerMinute % 60); }
    int second() const { return static_cast<int>(ticks / ticksPerSecond % 60); }
    Ticks fraction() const { return ticks % ticksPerSecond; }

    auto operator<=>(const Time&) const = default;
};

/// A reading of a clock, in no particular zone.
struct DateTime {
    Ticks ticks = 0; ///< Since the start of year 1.

    static constexpr Ticks maxTicks = (Date::maxDays + Ticks{1}) * ticksPerDay - 1;

    static constexpr DateTime of(Date date, Time time = {}) {
        return {date.days * ticksPerDay + time.ticks};
    }
    /// Each is empty outside years 1 to 9999.
    static std::optional<DateTime> fromTicks(Ticks ticks);
    std::optional<DateTime> plus(Ticks amount) const;

    Date date() const { return {static_cast<std::int32_t>(ticks / ticksPerDay)}; }
    Time time() const { return {ticks % ticksPerDay}; }

    auto operator<=>(const DateTime&) const = default;
};

/// A reading of a clock with its offset from UTC. Two are equal when they are the same instant.
struct DateTimeZone {
    DateTime local;
    std::int32_t offsetMinutes = 0;

    DateTime utc() const { return {local.ticks - offsetMinutes * ticksPerMinute}; }

    bool operator==(const DateTimeZone& other) const { return utc() == other.utc(); }
    std::weak_ordering operator<=>(const DateTimeZone& other) const {
        return utc() <=> other.utc();
    }
};

struct Duration {
    Ticks ticks = 0;

    double totalDays() const { return static_cast<double>(ticks) / ticksPerDay; }

    auto operator<=>(const Duration&) const = default;
};

} // namespace cascade
