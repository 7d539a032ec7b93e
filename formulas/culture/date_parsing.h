#pragma once

#include "core/values/temporal.h"

#include <optional>
#include <string_view>

namespace cascade {

struct DateSymbols;

/// The parts that a text gave.
struct ParsedMoment {
    std::optional<Date> date;
    std::optional<Time> time;
    std::optional<std::int32_t> offsetMinutes; ///< 0 for `Z` and `GMT`.
    /// Whether the text had no year, so that the result depends on `currentYear`.
    bool assumesYear = false;
};

/// Reads a date, a time or both as freely as .NET's DateTime.Parse: ISO 8601, numbers in the
/// culture's order, names of months and days in its language or English, AM and PM, an offset.
/// Two-digit years run from 1950 to 2049. Usual forms allocate nothing, and ISO 8601 is fastest.
std::optional<ParsedMoment> parseMoment(std::u16string_view text, const DateSymbols& symbols,
                                        int currentYear);

/// Reads text in one standard or custom format, as .NET's DateTime.ParseExact.
std::optional<ParsedMoment> parseMomentExactly(std::u16string_view text, std::u16string_view format,
                                               const DateSymbols& symbols, int currentYear);

} // namespace cascade
