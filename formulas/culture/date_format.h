#pragma once

#include "core/values/temporal.h"

#include <optional>
#include <string>
#include <string_view>

namespace cascade {

struct DateSymbols;

/// Writes a date and time in a standard format of .NET (`d`, `G`, `o`) or a custom one
/// (`yyyy-MM-dd HH:mm`). The empty format is `G`. The result is empty for a faulty format.
///
/// As a .NET DateTime of no particular kind: `K` writes nothing, and `z` writes `localOffset`.
std::optional<std::u16string> formatDateTime(DateTime moment, std::u16string_view format,
                                             const DateSymbols& symbols,
                                             std::int32_t localOffset = 0);
/// As a .NET DateTimeOffset: the empty format is `G` and the offset.
std::optional<std::u16string> formatDateTime(DateTimeZone moment, std::u16string_view format,
                                             const DateSymbols& symbols);

/// The custom format that a standard one stands for.
std::optional<std::u16string> expandDateFormat(char16_t standard, const DateSymbols& symbols);

} // namespace cascade
