#pragma once

#include "core/values/value.h"

#include <cstdint>

namespace cascade::m {

enum class RowOrder : std::uint8_t { Ignored, Counts };

/// Enough of a value to tell whether two runs of a query gave the same.
struct Fingerprint {
    std::uint64_t hash = 0;
    std::size_t errorCount = 0; ///< Among its parts.

    bool operator==(const Fingerprint&) const = default;
};

/// Calculates the value's lazy parts, down to a few levels of nesting.
///
/// The order of columns and fields never counts, and that of rows and items only if asked. All
/// errors are alike. Numbers count to ten digits, because the last digits of a sum depend on the
/// order of its terms.
Fingerprint fingerprintOf(const Value& value, RowOrder order);

} // namespace cascade::m
