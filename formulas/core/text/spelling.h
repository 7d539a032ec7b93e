#pragma once

#include "core/text/text.h"

#include <string>
#include <vector>

namespace cascade {

/// Finds the names that someone who typed `typed` may have meant.
class SpellingSuggester {
public:
    explicit SpellingSuggester(std::u16string_view typed) : typed_(typed) {}

    void consider(std::u16string_view candidate);
    template <typename Range>
    void considerAll(const Range& candidates) {
        for (const auto& candidate : candidates) {
            consider(candidate);
        }
    }

    /// Up to three, all equally near. A difference in letter case alone is the nearest.
    const std::vector<Text>& nearest() const { return nearest_; }
    /// ` Did you mean 'a' or 'b'?` to follow a sentence, or nothing.
    std::string hint() const;

private:
    std::u16string typed_;
    std::vector<Text> nearest_;
    std::size_t distance_ = SIZE_MAX;
};

} // namespace cascade
