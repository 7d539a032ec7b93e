#include "m/values/value_index.h"

#include "core/runtime/limits.h"
#include "m/values/operators.h"

#include <algorithm>
#include <cmath>

namespace cascade::m {
namespace {

bool isNan(const Value& value) {
    return value.is(Kind::Number) && std::isnan(value.asNumber());
}

} // namespace

bool isSameKey(const Value& left, const Value& right) {
    return equal(left, right) || (isNan(left) && isNan(right));
}

std::size_t ValueIndex::add(const Value& key) {
    if (2 * (entries_.size() + 1) > buckets_.size()) {
        grow();
    }
    const std::size_t hash = hashOf(key);
    std::uint32_t& bucket = buckets_[bucketOf(key, hash)];
    if (bucket == 0) {
        limits::checkItemCount(static_cast<double>(entries_.size() + 1));
        entries_.push_back({key, hash});
        bucket = static_cast<std::uint32_t>(entries_.size());
    }
    return bucket - 1;
}

std::optional<std::size_t> ValueIndex::find(const Value& key) const {
    const std::uint32_t bucket = buckets_.empty() ? 0 : buckets_[bucketOf(key, hashOf(key))];
    return bucket == 0 ? std::nullopt : std::optional<std::size_t>(bucket - 1);
}

std::size_t ValueIndex::firstBucket(std::size_t hash) const {
    // Multiplying spreads hashes that differ only in a few bits, as those of numbers may.
    constexpr std::uint64_t goldenRatio = 0x9E37'79B9'7F4A'7C15;
    return ((hash ^ hash >> 32) * goldenRatio >> 32) & (buckets_.size() - 1);
}

std::size_t ValueIndex::bucketOf(const Value& key, std::size_t hash) const {
    std::size_t bucket = firstBucket(hash);
    for (; buckets_[bucket] != 0; bucket = (bucket + 1) & (buckets_.size() - 1)) {
        const Entry& entry = entries_[buckets_[bucket] - 1];
        if (entry.hash == hash && isSameKey(entry.key, key)) {
            break;
        }
    }
    return bucket;
}

void ValueIndex::grow() {
    buckets_.assign(std::max<std::size_t>(2 * buckets_.size(), 16), 0);
    for (std::uint32_t number = 0; number < entries_.size(); ++number) {
        std::size_t bucket = firstBucket(entries_[number].hash);
        while (buckets_[bucket] != 0) {
            bucket = (bucket + 1) & (buckets_.size() - 1);
        }
        buckets_[bucket] = number + 1;
    }
}

} // namespace cascade::m
