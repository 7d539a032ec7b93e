#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <vector>

/// Where a TimeZone's offsets come from: the system's database, which is kept current. ICU's own
/// copy is as old as ICU, so it serves only for the names that the system lacks.
namespace cascade {

class ZoneRules {
public:
    /// For an IANA name. Null for an unknown one. It reads nothing outside the database.
    static std::unique_ptr<const ZoneRules> named(const std::string& name);
    /// For what else the process's `TZ` holds: a file's path, or a POSIX rule such as
    /// `CET-1CEST,M3.5.0,M10.5.0/3`. Null for anything else.
    static std::unique_ptr<const ZoneRules> ofSetting(const std::string& setting);

    virtual ~ZoneRules() = default;

    /// East of Greenwich, daylight saving included.
    virtual std::chrono::seconds offsetAt(std::chrono::sys_seconds instant) const = 0;
};

/// Empty for an unknown name.
std::string ianaNameOfWindowsZone(const std::string& name);
/// The IANA name of every place's zone.
std::vector<std::string> namesOfPlaces();

} // namespace cascade
