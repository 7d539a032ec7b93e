#include "culture/time_zone.h"

#include "core/text/message.h"
#include "culture/interned.h"
#include "culture/zone_rules.h"
#include "platform/regional_settings.h"

#include <algorithm>

namespace cascade {
namespace {

bool isUtc(std::string_view name) {
    return name == "UTC" || name == "Etc/UTC";
}

/// Null if the setting is none of the things that `TZ` may be.
std::shared_ptr<const TimeZone> zoneOfSetting(std::string_view setting) {
    static Interned<std::string, TimeZone> zones;
    const std::string name(setting.substr(setting.starts_with(':') ? 1 : 0));
    if (auto zone =
            name.starts_with('/') ? nullptr : TimeZone::named(name.empty() ? "UTC" : name)) {
        return zone;
    }
    return zones.get(name, [&name] {
        auto rules = ZoneRules::ofSetting(name);
        return rules ? std::make_shared<TimeZone>(name, std::move(rules)) : nullptr;
    });
}

DateTime shifted(DateTime moment, std::int32_t minutes) {
    return {std::clamp<Ticks>(moment.ticks + minutes * ticksPerMinute, 0, DateTime::maxTicks)};
}

/// What a reading of the local clock would mean by the offsets of a day earlier and a day later.
struct Readings {
    Readings(const TimeZone& zone, DateTime local)
        : before(zone.offsetAtUtc({local.ticks - ticksPerDay})),
          after(zone.offsetAtUtc({local.ticks + ticksPerDay})),
          holdsBefore(before == after || holds(zone, local, before)),
          holdsAfter(before == after || holds(zone, local, after)) {}

    static bool holds(const TimeZone& zone, DateTime local, std::int32_t offset) {
        return zone.offsetAtUtc(DateTimeZone{local, offset}.utc()) == offset;
    }

    std::int32_t before;
    std::int32_t after;
    bool holdsBefore;
    bool holdsAfter;
};

} // namespace

std::shared_ptr<const TimeZone> TimeZone::named(std::string_view name) {
    static Interned<std::string, TimeZone> zones;
    const std::string spelling(name);
    return zones.get(spelling, [&spelling]() -> std::shared_ptr<const TimeZone> {
        if (isUtc(spelling)) {
            return std::make_shared<TimeZone>(spelling, nullptr);
        }
        if (spelling.empty() || spelling.find('\0') != std::string::npos) {
            return nullptr;
        }
        auto rules = ZoneRules::named(spelling);
        return rules ? std::make_shared<TimeZone>(spelling, std::move(rules))
                     : named(ianaNameOfWindowsZone(spelling));
    });
}

std::shared_ptr<const TimeZone> TimeZone::system() {
    const std::optional<std::string> setting = platform::timeZoneSetting();
    const auto zone = zoneOfSetting(setting ? *setting : platform::machineZoneFile().string());
    return zone ? zone : named("UTC");
}

std::string TimeZone::systemFault() {
    const std::optional<std::string> setting = platform::timeZoneSetting();
    if (!setting || zoneOfSetting(*setting)) {
        return {};
    }
    return message("TZ is '{}', which is no known time zone, so times are in UTC. Use an IANA "
                   "name such as Europe/Berlin.",
                   *setting);
}

std::vector<std::string> TimeZone::allNames() {
    std::vector<std::string> names = namesOfPlaces();
    names.emplace_back("UTC");
    std::ranges::sort(names);
    return names;
}

TimeZone::TimeZone(std::string name, std::unique_ptr<const ZoneRules> rules)
    : name_(std::move(name)), rules_(std::move(rules)) {}

TimeZone::~TimeZone() = default;

std::int32_t TimeZone::offsetAtUtc(DateTime utc) const {
    constexpr Ticks epoch = DateTime::of(unixEpoch).ticks / ticksPerSecond;
    const std::chrono::sys_seconds instant(
        std::chrono::seconds(utc.ticks / ticksPerSecond - epoch));
    return rules_ ? static_cast<std::int32_t>(rules_->offsetAt(instant) / std::chrono::minutes(1))
                  : 0;
}

std::int32_t TimeZone::offsetAtLocal(DateTime local) const {
    const Readings readings(*this, local);
    if (readings.holdsBefore == readings.holdsAfter) {
        return std::min(readings.before, readings.after);
    }
    return readings.holdsBefore ? readings.before : readings.after;
}

bool TimeZone::isSkipped(DateTime local) const {
    const Readings readings(*this, local);
    return !readings.holdsBefore && !readings.holdsAfter;
}

DateTime TimeZone::firstShownFrom(DateTime local) const {
    while (rules_ && isSkipped(local)) {
        local.ticks += ticksPerMinute - local.ticks % ticksPerMinute;
    }
    return local;
}

bool TimeZone::isRepeated(DateTime local) const {
    const Readings readings(*this, local);
    return readings.before != readings.after && readings.holdsBefore && readings.holdsAfter;
}

DateTimeZone TimeZone::toLocal(DateTime utc) const {
    const std::int32_t offset = offsetAtUtc(utc);
    return {shifted(utc, offset), offset};
}

DateTime TimeZone::toUtc(DateTime local) const {
    return shifted(local, -offsetAtLocal(local));
}

} // namespace cascade
