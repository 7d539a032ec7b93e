#include "core/text/names.h"

#include <algorithm>
#include <numeric>
#include <unordered_set>

namespace cascade {

Names::Names(std::vector<Text> names) : names_(std::move(names)) {
    sortTheRest();
}

Names::Names(const Names& first, const std::vector<Text>& more) : sorted_(first.sorted_) {
    names_.reserve(first.size() + more.size());
    names_.insert(names_.end(), first.begin(), first.end());
    names_.insert(names_.end(), more.begin(), more.end());
    sortTheRest();
}

void Names::sortTheRest() {
    constexpr std::size_t longestScan = 16;
    if (names_.size() <= longestScan) {
        return;
    }
    const auto done = static_cast<std::uint32_t>(sorted_.size());
    const auto byName = [this](std::uint32_t left, std::uint32_t right) {
        return names_[left] < names_[right];
    };
    sorted_.resize(names_.size());
    const auto rest = sorted_.begin() + done;
    std::iota(rest, sorted_.end(), done);
    std::sort(rest, sorted_.end(), byName);
    // Only what sorts after the first new name has to move.
    if (rest != sorted_.end()) {
        std::inplace_merge(std::lower_bound(sorted_.begin(), rest, *rest, byName), rest,
                           sorted_.end(), byName);
    }
}

std::optional<std::size_t> Names::find(std::u16string_view name) const {
    if (sorted_.empty()) {
        for (std::size_t index = 0; index < names_.size(); ++index) {
            if (names_[index] == name) {
                return index;
            }
        }
        return std::nullopt;
    }
    const auto found = std::ranges::lower_bound(
        sorted_, name, {}, [this](std::uint32_t at) { return names_[at].view(); });
    if (found == sorted_.end() || names_[*found] != name) {
        return std::nullopt;
    }
    return *found;
}

std::optional<Text> firstRepeated(const std::vector<Text>& names) {
    std::unordered_set<std::u16string_view> seen;
    for (const Text& name : names) {
        if (!seen.insert(name).second) {
            return name;
        }
    }
    return std::nullopt;
}

} // namespace cascade
