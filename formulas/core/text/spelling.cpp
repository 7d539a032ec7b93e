#include "core/text/spelling.h"

#include "core/text/message.h"

#include <algorithm>
#include <array>

namespace cascade {
namespace {

constexpr std::size_t mostSuggestions = 3;
constexpr std::size_t longestName = 63;

bool sameLetter(char16_t left, char16_t right) {
    return left == right || (isAsciiLetter(left) && (left ^ 0x20) == right);
}

/// Insertions, deletions, replacements and swaps of neighbours, ignoring ASCII case. Gives up
/// with `limit + 1` as soon as the distance must be over `limit`.
std::size_t editDistance(std::u16string_view left, std::u16string_view right, std::size_t limit) {
    using Row = std::array<std::uint8_t, longestName + 1>;
    Row beforeLast{};
    Row last{};
    Row current{};
    for (std::size_t column = 0; column <= right.size(); ++column) {
        last[column] = static_cast<std::uint8_t>(column);
    }
    for (std::size_t row = 1; row <= left.size(); ++row) {
        current[0] = static_cast<std::uint8_t>(row);
        std::size_t best = row;
        for (std::size_t column = 1; column <= right.size(); ++column) {
            const int replace = sameLetter(left[row - 1], right[column - 1]) ? 0 : 1;
            int cost =
                std::min({last[column] + 1, current[column - 1] + 1, last[column - 1] + replace});
            if (row > 1 && column > 1 && sameLetter(left[row - 1], right[column - 2]) &&
                sameLetter(left[row - 2], right[column - 1])) {
                cost = std::min(cost, beforeLast[column - 2] + 1);
            }
            current[column] = static_cast<std::uint8_t>(cost);
            best = std::min<std::size_t>(best, current[column]);
        }
        if (best > limit) {
            return limit + 1;
        }
        beforeLast = std::exchange(last, current);
    }
    return last[right.size()];
}

/// macOS stores `ä` as `a` and a mark. The two spellings look alike, and are different names.
bool hasSeparateAccent(std::u16string_view name) {
    return std::ranges::any_of(name, [](char16_t unit) { return unit >= 0x300 && unit < 0x370; });
}

} // namespace

void SpellingSuggester::consider(std::u16string_view candidate) {
    const std::size_t limit = std::min({distance_, (typed_.size() + 1) / 4, std::size_t{3}});
    const std::size_t longer = std::max(typed_.size(), candidate.size());
    const std::size_t shorter = std::min(typed_.size(), candidate.size());
    if (longer > longestName || longer - shorter > limit || candidate == typed_) {
        return;
    }
    const std::size_t distance = editDistance(typed_, candidate, limit);
    if (distance > limit) {
        return;
    }
    if (distance < distance_) {
        distance_ = distance;
        nearest_.clear();
    }
    // Sorted, so that the choice among equals does not depend on the candidates' order.
    const auto place = std::ranges::lower_bound(nearest_, candidate, {}, &Text::view);
    if (place == nearest_.end() || *place != candidate) {
        nearest_.emplace(place, candidate);
        nearest_.resize(std::min(nearest_.size(), mostSuggestions));
    }
}

std::string SpellingSuggester::hint() const {
    std::string choices;
    for (const Text& name : nearest_) {
        const bool last = &name == &nearest_.back();
        choices += choices.empty() ? "" : last ? " or " : ", ";
        choices += message("'{}'", name);
    }
    std::string hint = choices.empty() ? "" : message(" Did you mean {}?", choices);
    if (distance_ == 0) {
        hint += " Names are case-sensitive.";
    } else if (hasSeparateAccent(typed_) || std::ranges::any_of(nearest_, hasSeparateAccent)) {
        hint += " An accent that is a character of its own makes a different name.";
    }
    return hint;
}

} // namespace cascade
