#pragma once

#include "core/values/value.h"

#include <string>

/// Values as data files write them, which no culture affects.
namespace cascade {

/// ISO 8601: `2026-01-31`, `09:30:00.25`, the two with a `T` between, then `Z` or `+01:00`.
std::string isoText(Date date);
std::string isoText(Time time);
std::string isoText(DateTime moment);
std::string isoText(DateTimeZone moment);
/// `-P1DT2H`, without the parts that are zero.
std::string isoText(Duration duration);

/// Whole seconds and as much of a fraction as they have: `7`, `-0.25`.
std::string secondsText(Ticks ticks);

/// `#rrggbbaa`, as in CSS.
std::string cssText(Color color);

} // namespace cascade
