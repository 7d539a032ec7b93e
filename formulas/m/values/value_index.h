#pragma once

#include "core/values/value.h"

#include <optional>
#include <vector>

namespace cascade::m {

/// Whether two values match by `=`, except that NaN matches itself.
bool isSameKey(const Value& left, const Value& right);

/// Numbers the distinct values 0, 1, 2... as they are first added, in constant time each.
/// Values match by `isSameKey`.
class ValueIndex {
public:
    /// The value's number, which is the previous `size()` exactly when it is new.
    std::size_t add(const Value& key);
    std::optional<std::size_t> find(const Value& key) const;
    std::size_t size() const { return entries_.size(); }

private:
    struct Entry {
        Value key;
        std::size_t hash = 0;
    };

    std::size_t firstBucket(std::size_t hash) const;
    /// The bucket that holds the key, or else the empty one where it belongs.
    std::size_t bucketOf(const Value& key, std::size_t hash) const;
    void grow();

    std::vector<Entry> entries_;
    std::vector<std::uint32_t> buckets_; ///< An entry's number plus one, or 0. Under half full.
};

} // namespace cascade::m
