#pragma once

#include <algorithm>
#include <cstdint>

namespace cascade {

/// A half-open range of a formula's source, in UTF-16 units.
struct Span {
    std::uint32_t start = 0;
    std::uint32_t end = 0;

    std::uint32_t length() const { return end - start; }
    bool contains(Span inner) const { return start <= inner.start && inner.end <= end; }
    bool operator==(const Span&) const = default;
};

/// The smallest span that holds both.
inline Span covering(Span first, Span second) {
    return {std::min(first.start, second.start), std::max(first.end, second.end)};
}

} // namespace cascade
