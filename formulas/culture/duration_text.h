#pragma once

#include "core/values/temporal.h"

#include <optional>
#include <string>
#include <string_view>

namespace cascade {

/// As .NET's TimeSpan in every culture: `[-][d.]hh:mm:ss[.fffffff]`.
std::u16string formatDuration(Duration duration);

/// Reads `[-]d`, `[-][d.]h:m[:s[.f]]`, or ISO 8601's `[-]P1DT2H30M`, in which a month counts for
/// 30 days and a year for 365, as in .NET.
std::optional<Duration> parseDuration(std::u16string_view text);

} // namespace cascade
