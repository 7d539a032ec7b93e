#include "m/library/table/generated_rows.h"

#include "core/runtime/limits.h"
#include "plans/plan.h"
#include "plans/reading.h"

#include <algorithm>

namespace cascade::m {
namespace {

using Lists = std::vector<Ref<const List>>;

/// Empty while one of them is being generated.
std::optional<std::size_t> longestOf(const Lists& lists) {
    std::size_t longest = 0;
    for (const Ref<const List>& list : lists) {
        if (!list->isCounted()) {
            return std::nullopt;
        }
        longest = std::max(longest, list->size());
    }
    return longest;
}

/// A list that is counted costs nothing to measure, so more of its rows are held.
bool fits(std::size_t count, const Context& context) {
    constexpr std::size_t factor = 5;
    return count <= factor * context.environment().streams.heldRows;
}

class GeneratedRows final : public plans::Plan {
public:
    GeneratedRows(Context& context, Lists lists, RowMaker rows)
        : Plan(plans::step::Scan{"the items of a list"}, {}), context_(share(context)),
          lists_(std::move(lists)), rows_(std::move(rows)) {}

    Extent extent() const override {
        const std::optional<std::size_t> count = longestOf(lists_);
        return !count ? Extent::Unknown : fits(*count, *context_) ? Extent::Small : Extent::Large;
    }

    bool endsSoon() const override {
        if (const Extent known = extent(); known != Extent::Unknown) {
            return known == Extent::Small;
        }
        const Value goesOn =
            outcomeOf([this] { return Value(has(context_->environment().streams.heldRows)); });
        return !goesOn.isIdenticalTo(true);
    }

private:
    /// It generates few items beyond those that are needed: each may be slow, or never come.
    class Reader final : public ChunkReader {
    public:
        explicit Reader(const GeneratedRows& source) : source_(source) {}

        std::optional<Chunk> next() override {
            constexpr std::size_t rowsPerRowAhead = 8;
            constexpr std::size_t mostRows = 65'536;
            Chunk chunk = source_.read(
                position_, std::clamp<std::size_t>(position_ / rowsPerRowAhead, 1, mostRows));
            position_ += chunk.rowsBehind;
            return chunk.rowsBehind > 0 || chunk.failure.isError() ? std::optional(std::move(chunk))
                                                                   : std::nullopt;
        }

    private:
        const GeneratedRows& source_;
        std::size_t position_ = 0;
    };

    bool has(std::size_t position) const {
        return std::ranges::count_if(lists_,
                                     [&](const auto& list) { return list->has(position); }) > 0;
    }

    Chunk read(std::size_t first, std::size_t most) const {
        std::size_t count = 0;
        const Value failure = outcomeOf([&] {
            for (; count < most && has(first + count); ++count) {
                context_->checkCancelled();
            }
            return Value();
        });
        const RandomScope random(key_);
        return {rows_(first, count), failure, count};
    }

    std::unique_ptr<ChunkReader> open() const override { return std::make_unique<Reader>(*this); }

    std::optional<Chunk> readAtOnce() const override {
        limits::checkItemCount(static_cast<double>(longestOf(lists_).value_or(0)));
        return read(0, SIZE_MAX);
    }

    Ref<Context> context_;
    Lists lists_;
    RowMaker rows_;
    RandomKey key_ = RandomScope::key();
};

} // namespace

Ref<const Table> tableOverLists(Context& context, Lists lists, RowMaker rows) {
    if (const std::optional<std::size_t> count = longestOf(lists); count && fits(*count, context)) {
        const RandomScope random(RandomScope::key());
        return rows(0, *count);
    }
    const Ref<const Table> schema = rows(0, 0);
    Ref<const Table> table =
        make<Table>(*schema, make<GeneratedRows>(context, std::move(lists), std::move(rows)));
    plans::isStream(context, *table); // A debugger sees its rows made here.
    return table;
}

} // namespace cascade::m
