#include "plans/whole_steps.h"

#include "plans/reading.h"
#include "tables/chunk_joiner.h"
#include "tables/selection.h"

#include <algorithm>

namespace cascade::plans {
namespace {

bool isDistinct(const Step& step) {
    return std::holds_alternative<step::Distinct>(step) ||
           std::holds_alternative<step::DistinctValues>(step);
}

/// Whether sorting some of the rows again leaves them as they are.
bool isRepeatableSort(const Step& step) {
    const auto* sort = std::get_if<step::Sort>(&step);
    return sort && sort->isStable && std::ranges::all_of(sort->keys, [](const auto& key) {
               const Expression formula = key.formula();
               return formula && formula->isWhole();
           });
}

/// Keeps the first `count` rows of the result for all the chunks so far.
class RunningResult {
public:
    RunningResult(const Table& schema, const WholeWork& work, std::size_t count)
        : schema_(schema), work_(work), count_(count), parts_(schema) {}

    void add(const Table& rows) {
        constexpr std::size_t fewestWaiting = 4'096;
        keep(*work_.apply(rows));
        // Merging only when the parts have doubled takes linear time, however many rows stay.
        if (rowCount_ > 2 * mergedCount_ + fewestWaiting) {
            const Ref<const Table> all = merged();
            parts_ = ChunkJoiner(schema_);
            rowCount_ = 0;
            keep(*all);
            mergedCount_ = rowCount_;
        }
    }

    Ref<const Table> merged() const {
        return firstOf(*(work_.merge ? work_.merge : work_.apply)(*parts_.finish().rows));
    }

private:
    Ref<const Table> firstOf(const Table& rows) const {
        return slice(rows, 0, std::min(count_, rows.rowCount()));
    }

    void keep(const Table& result) {
        const Ref<const Table> first = copied(*firstOf(result));
        rowCount_ += first->rowCount();
        parts_.add({first});
    }

    const Table& schema_;
    const WholeWork& work_;
    std::size_t count_;
    ChunkJoiner parts_;
    std::size_t rowCount_ = 0;
    std::size_t mergedCount_ = 0;
};

class WholePlan final : public Plan {
public:
    WholePlan(const Table& schema, Step step, std::vector<Ref<const Table>> inputs, WholeWork work)
        : Plan(std::move(step), std::move(inputs)), schema_(schema.withoutRows()),
          work_(std::move(work)) {}

    Extent extent() const override { return result_ ? Extent::Small : Plan::extent(); }
    bool endsSoon() const override { return result_ || Plan::endsSoon(); }
    double shareOfLimit() const override { return result_ ? 0 : Plan::shareOfLimit(); }

    Ref<const Table> firstRows(std::size_t count) const override {
        if (endsSoon() || !isRepeatableSort(step())) {
            return nullptr;
        }
        return share(
            orRaise(located(outcomeOf([&] { return Value(inChunks(count)); }))).as<Table>());
    }

private:
    std::unique_ptr<ChunkReader> open() const override {
        // In one piece, since what follows may depend on it: Excel's order of an expanded join.
        return readerOfOneChunk([this] { return *readAtOnce(); });
    }

    std::optional<Chunk> readAtOnce() const override {
        if (!result_) {
            const bool runs = isDistinct(step()) && !Plan::endsSoon();
            result_ = wholeOf(runs ? *inChunks(SIZE_MAX) : *work_.apply(input()));
        }
        return result_;
    }

    Ref<const Table> inChunks(std::size_t count) const {
        RunningResult result(*schema_, work_, count);
        Value error;
        // The input's own failure comes before any error of the step's, as when it is held.
        forEachChunk(input(), [&](const Table& rows) {
            error = error.isError() ? error : outcomeOf([&] {
                result.add(rows);
                return Value();
            });
            return true;
        });
        orRaise(error);
        return result.merged();
    }

    Ref<const Table> schema_;
    WholeWork work_;
    mutable std::optional<Chunk> result_;
};

} // namespace

Ref<const Table> afterAllRows(const Table& schema, Step step, std::vector<Ref<const Table>> inputs,
                              WholeWork work) {
    return make<Table>(
        schema, make<WholePlan>(schema, std::move(step), std::move(inputs), std::move(work)));
}

} // namespace cascade::plans
