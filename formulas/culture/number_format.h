#pragma once

#include "core/values/decimal.h"

#include <optional>
#include <string>
#include <string_view>

namespace cascade {

struct NumberSymbols;

/// The fewest digits that read back as the same double, laid out as .NET does: `0.1`, `1E+15`,
/// `1E-05`, `NaN`, `-Infinity`. Negative zero is `0`.
std::string shortestText(double number);

/// Writes a number in a standard format of .NET (`N2`, `C`, `E3`, `P`, `X8`, `R`) or a custom one
/// (`#,##0.00;(#,##0.00);-`). An empty format gives the shortest exact text.
///
/// As in the .NET Framework, a double is first taken to 15 significant digits unless the format
/// asks for all of them, halves round away from zero, and a result of zero has no minus sign.
/// Empty for an unknown standard format, or `D`, `X` or `B` of what is not a 64-bit integer.
std::optional<std::u16string> formatNumber(double number, std::u16string_view format,
                                           const NumberSymbols& symbols);
std::optional<std::u16string> formatNumber(Decimal number, std::u16string_view format,
                                           const NumberSymbols& symbols);

} // namespace cascade
