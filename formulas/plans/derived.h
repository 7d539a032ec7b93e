#pragma once

#include "core/runtime/function_ref.h"
#include "core/values/value.h"

#include <algorithm>
#include <bit>
#include <memory>
#include <mutex>
#include <vector>

namespace cascade::plans {

/// Stands for an object without keeping it alive, as its address could not: that is used again.
class Identity {
public:
    bool operator==(const Identity&) const = default;

private:
    std::shared_ptr<const char> mark_ = std::make_shared<const char>();
};

/// All that something derived from a column or a table depends on, besides that.
struct Recipe {
    std::vector<Identity> objects;
    std::vector<Value> scalars;
    std::vector<const void*> rules; ///< What lasts as long as the program: a culture, a function.

    bool operator==(const Recipe& other) const {
        const auto same = [](const Value& left, const Value& right) {
            return left.isIdenticalTo(right) ||
                   (left.is(Kind::Text) && right.is(Kind::Text) && left.asText() == right.asText());
        };
        return objects == other.objects && rules == other.rules &&
               std::ranges::equal(scalars, other.scalars, same);
    }
};

/// A memo of a column or a table: the last few things that were derived from it, such as indexes.
/// They last as long as it does, so all cells and both languages share them. Any thread may ask.
template <typename Product>
class Derived {
public:
    using Held = std::shared_ptr<const Product>;

    /// Null until it has been asked for `price` times, a power of two: what is wanted only once is
    /// not worth making. If `make` gives null, it is tried again ever more seldom.
    Held get(const Recipe& recipe, std::size_t price, FunctionRef<Held()> make) {
        {
            const std::scoped_lock lock(mutex_);
            Entry& entry = entryFor(recipe);
            if (entry.product || ++entry.asks < price || !std::has_single_bit(entry.asks)) {
                return entry.product;
            }
        }
        // Making it may calculate cells that ask for it too.
        Held product = make();
        const std::scoped_lock lock(mutex_);
        return entryFor(recipe).product = std::move(product);
    }

private:
    struct Entry {
        Recipe recipe;
        std::size_t asks = 0;
        Held product;
    };

    /// Moves it to the front.
    Entry& entryFor(const Recipe& recipe) {
        constexpr std::size_t mostEntries = 16;
        auto found = std::ranges::find(entries_, recipe, &Entry::recipe);
        if (found == entries_.end()) {
            entries_.resize(std::min(entries_.size() + 1, mostEntries));
            found = entries_.end() - 1;
            *found = {recipe};
        }
        std::rotate(entries_.begin(), found, found + 1);
        return entries_.front();
    }

    std::mutex mutex_;
    std::vector<Entry> entries_;
};

} // namespace cascade::plans
