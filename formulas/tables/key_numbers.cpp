#include "tables/key_numbers.h"

#include "core/runtime/large_arrays.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

namespace cascade {

std::uint64_t hashUnits(std::u16string_view text) {
    constexpr std::size_t unitsInWord = 4;
    std::uint64_t hash = text.size();
    std::uint64_t word = 0;
    for (; text.size() >= unitsInWord; text.remove_prefix(unitsInWord)) {
        std::memcpy(&word, text.data(), sizeof word);
        hash = mixBits(hash ^ word);
    }
    word = 0;
    for (const char16_t unit : text) {
        word = (word | unit) << 16;
    }
    return mixBits(hash ^ word);
}

void KeyNumbers::grow() {
    constexpr std::size_t fewestBuckets = 16;
    const std::vector<Bucket> old = std::exchange(
        buckets_, largeArray<std::vector<Bucket>>(std::max(fewestBuckets, buckets_.size() * 2)));
    shift_ = 32 - std::countr_zero(buckets_.size());
    for (const Bucket& bucket : old) {
        if (bucket.number != vacant) {
            buckets_[positionOf(bucket.tag, [](std::uint32_t) { return false; })] = bucket;
        }
    }
}

} // namespace cascade
