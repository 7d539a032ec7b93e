#pragma once

#include "core/values/decimal.h"

#include <optional>
#include <string_view>

namespace cascade {

struct NumberSymbols;

/// What a number may have besides digits, a leading sign, a decimal separator and white space
/// around it. The default is .NET's NumberStyles.Any, with percentages.
struct NumberSyntax {
    bool groups = true; ///< Anywhere after the first digit and before the decimal separator.
    bool exponent = true;
    bool currency = true;    ///< The culture's own symbol, before or after.
    bool parentheses = true; ///< For a negative number.
    bool trailingSign = true;
    bool percent = true;   ///< One, before or after. It divides by 100.
    bool nonFinite = true; ///< The culture's words for infinity and for what is not a number.
};

/// Empty for text that is no number, or too large a one. Plain digits take a fast path, and
/// nothing allocates. Where a culture groups with a space or an apostrophe, any kind will do.
std::optional<double> parseDouble(std::u16string_view text, const NumberSymbols& symbols,
                                  NumberSyntax syntax = {});
std::optional<Decimal> parseDecimal(std::u16string_view text, const NumberSymbols& symbols,
                                    NumberSyntax syntax = {});

} // namespace cascade
