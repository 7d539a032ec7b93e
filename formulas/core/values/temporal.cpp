#include "core/values/temporal.h"

#include <algorithm>
#include <chrono>

namespace cascade {
namespace {

namespace chrono = std::chrono;

constexpr int lastYear = 9999;

} // namespace

bool isLeapYear(int year) {
    return chrono::year(year).is_leap();
}

int daysInMonth(int year, int month) {
    const chrono::day last = (chrono::year(year) / month / chrono::last).day();
    return static_cast<int>(static_cast<unsigned>(last));
}

std::optional<Date> Date::fromCivil(int year, int month, int day) {
    if (year < 1 || year > lastYear || month < 1 || month > 12 || day < 1 ||
        day > daysInMonth(year, month)) {
        return std::nullopt;
    }
    const chrono::sys_days sinceUnixEpoch = chrono::year(year) / month / day;
    return fromDays(sinceUnixEpoch.time_since_epoch().count() + unixEpoch.days);
}

std::optional<Date> Date::fromDays(std::int64_t days) {
    if (days < 0 || days > maxDays) {
        return std::nullopt;
    }
    return Date{static_cast<std::int32_t>(days)};
}

std::optional<Date> Date::plusMonths(std::int64_t months) const {
    constexpr std::int64_t monthsInRange = (lastYear + 1) * 12;
    const auto [year, month, day] = civil();
    const auto total = year * 12 + month - 1 + std::clamp(months, -monthsInRange, monthsInRange);
    if (total < 12) {
        return std::nullopt;
    }
    const auto newYear = static_cast<int>(total / 12);
    const auto newMonth = static_cast<int>(total % 12) + 1;
    return fromCivil(newYear, newMonth, std::min(day, daysInMonth(newYear, newMonth)));
}

CivilDate Date::civil() const {
    const chrono::year_month_day date(chrono::sys_days(chrono::days(days - unixEpoch.days)));
    return {static_cast<int>(date.year()), static_cast<int>(static_cast<unsigned>(date.month())),
            static_cast<int>(static_cast<unsigned>(date.day()))};
}

int Date::dayOfYear() const {
    return days - fromCivil(civil().year, 1, 1).value_or(*this).days + 1;
}

std::optional<DateTime> DateTime::fromTicks(Ticks ticks) {
    if (ticks < 0 || ticks > maxTicks) {
        return std::nullopt;
    }
    return DateTime{ticks};
}

std::optional<DateTime> DateTime::plus(Ticks amount) const {
    return amount > maxTicks ? std::nullopt : fromTicks(ticks + amount);
}

} // namespace cascade
