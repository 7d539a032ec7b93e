#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace cascade {

/// A number as people write one, taken apart.
struct WrittenNumber {
    std::string plain;       ///< With a dot, a minus and an exponent, and nothing else.
    std::u16string currency; ///< A symbol or a three-letter code, from either side.
    char16_t groupMark = 0;  ///< A space for any kind of space, `'` for any apostrophe, or 0.
    bool hasFraction = false;
    bool isPercentage = false; ///< `plain` is divided by 100 already.
    /// Leading zeros, a plus before many digits, or more digits than a double keeps: a postcode,
    /// a telephone number or an account.
    bool looksLikeCode = false;
};

/// Unlike .NET it takes a group mark only where one belongs, so `1,5` is never fifteen. Either of
/// `.` and `,` that is not `decimalMark` may group, and so may spaces and apostrophes. A negative
/// number has a minus on either side, or brackets.
std::optional<WrittenNumber> readWrittenNumber(std::u16string_view text, char16_t decimalMark);

} // namespace cascade
