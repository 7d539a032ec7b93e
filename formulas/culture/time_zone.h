#pragma once

#include "core/values/temporal.h"

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace cascade {

class ZoneRules;

/// A place's offsets from UTC through the years. There is one TimeZone for each name, and it lasts
/// as long as the program.
class TimeZone {
public:
    /// Takes an IANA name (`Europe/Berlin`, `UTC`) or a Windows one. Null for an unknown name.
    static std::shared_ptr<const TimeZone> named(std::string_view name);
    /// The one that `TZ` gives by name, file or POSIX rule, or else the machine's.
    static std::shared_ptr<const TimeZone> system();
    /// Why `system` is UTC although `TZ` asks for something else. Empty if all is well.
    static std::string systemFault();
    /// The IANA name of every place's zone, and `UTC`, in order.
    static std::vector<std::string> allNames();

    TimeZone(std::string name, std::unique_ptr<const ZoneRules> rules);
    TimeZone(const TimeZone&) = delete;
    TimeZone& operator=(const TimeZone&) = delete;
    ~TimeZone();

    const std::string& name() const { return name_; }

    /// Minutes east of Greenwich at an instant, daylight saving included.
    std::int32_t offsetAtUtc(DateTime utc) const;
    /// The same for a reading of the local clock. As in .NET, a reading that is skipped or
    /// repeated when the clocks change is taken as standard time.
    std::int32_t offsetAtLocal(DateTime local) const;
    /// Whether the clocks jump over this reading.
    bool isSkipped(DateTime local) const;
    /// The reading itself, or if it is skipped, the one to which the clocks jump.
    DateTime firstShownFrom(DateTime local) const;
    /// Whether the clocks show this reading twice.
    bool isRepeated(DateTime local) const;

    /// Each stops at the ends of years 1 to 9999, as .NET does.
    DateTimeZone toLocal(DateTime utc) const;
    DateTime toUtc(DateTime local) const;

private:
    std::string name_;
    std::unique_ptr<const ZoneRules> rules_; ///< UTC has none.
};

} // namespace cascade
