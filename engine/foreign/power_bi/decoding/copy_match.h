#pragma once

#include <algorithm>
#include <cstring>

namespace cascade::foreign::power_bi {

/// Writes `length` bytes at `target`, each a copy of the one `distance` before it, as LZ77 has it.
/// The distance is at least 1.
inline void copyMatch(char* target, std::size_t distance, std::size_t length) {
    // Where the match overlaps its own output, each round doubles the stretch that can be copied.
    const char* const source = target - distance;
    while (length > 0) {
        const std::size_t count = std::min(length, static_cast<std::size_t>(target - source));
        std::memcpy(target, source, count);
        target += count;
        length -= count;
    }
}

} // namespace cascade::foreign::power_bi
