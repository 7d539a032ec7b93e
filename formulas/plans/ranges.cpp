#include "plans/ranges.h"

#include "core/evaluation/environment.h"
#include "tables/chunk_joiner.h"
#include "tables/selection.h"

#include <algorithm>
#include <deque>

namespace cascade::plans {
namespace {

/// Up to `count` of the chunk's rows from `offset`. Its failure counts only if they fall short.
Chunk partOf(const Chunk& chunk, std::size_t offset, std::size_t count) {
    offset = std::min(offset, chunk.rows->rowCount());
    const std::size_t taken = std::min(count, chunk.rows->rowCount() - offset);
    return {slice(*chunk.rows, offset, taken), taken < count ? chunk.failure : Value(),
            chunk.rowsBehind};
}

class RangePlan final : public Plan {
public:
    RangePlan(const Table& input, step::Range range) : Plan(range, {share(input)}), range_(range) {}

    Extent extent() const override { return isShort() ? Extent::Small : Plan::extent(); }
    bool endsSoon() const override { return isShort() || Plan::endsSoon(); }
    double shareOfLimit() const override { return isShort() ? 0 : Plan::shareOfLimit(); }

private:
    class Reader final : public ChunkReader {
    public:
        Reader(const Table& input, step::Range range) : input_(input), left_(range) {}

        std::optional<Chunk> next() override {
            const std::optional<Chunk> chunk = left_.count > 0 ? input_.next() : std::nullopt;
            if (!chunk) {
                return std::nullopt;
            }
            Chunk part = partOf(*chunk, left_.offset, left_.count);
            left_.offset -= std::min(left_.offset, chunk->rows->rowCount());
            left_.count -= part.rows->rowCount();
            return part;
        }

    private:
        RowReader input_;
        step::Range left_;
    };

    bool isShort() const { return range_.count <= StreamSizes().heldRows; }

    std::unique_ptr<ChunkReader> open() const override {
        const Plan* plan = planOf(input());
        const bool isNearStart = isShort() && range_.offset <= StreamSizes().heldRows;
        const Ref<const Table> first = plan && isNearStart && range_.count > 0
                                           ? plan->firstRows(range_.offset + range_.count)
                                           : nullptr;
        return std::make_unique<Reader>(first ? *first : input(), range_);
    }

    std::optional<Chunk> readAtOnce() const override {
        if (!input().isHeld() && (range_.count != SIZE_MAX || !Plan::endsSoon())) {
            return std::nullopt;
        }
        return partOf(wholeOf(input()), range_.offset, range_.count);
    }

    step::Range range_;
};

class WhilePlan final : public Plan {
public:
    WhilePlan(const Table& input, const step::While& step, std::function<Run(const Table&)> meeting)
        : Plan(step, {share(input)}), keeps_(step.keeps), meeting_(std::move(meeting)) {}

    /// What is kept of an endless table is short if the condition soon fails.
    bool endsSoon() const override {
        return extent() == Extent::Small || (keeps_ ? stopsSoon() : Plan::endsSoon());
    }

private:
    class Reader final : public ChunkReader {
    public:
        explicit Reader(const WhilePlan& plan) : plan_(plan), input_(plan.input()) {}

        std::optional<Chunk> next() override {
            std::optional<Chunk> chunk = isPast_ && plan_.keeps_ ? std::nullopt : input_.next();
            if (!chunk || isPast_) {
                return chunk;
            }
            const Run run = plan_.meeting_(*chunk->rows);
            isPast_ = run.length < chunk->rows->rowCount();
            if (!plan_.keeps_ && run.failure.isNull()) {
                return partOf(*chunk, run.length, SIZE_MAX);
            }
            Chunk part = partOf(*chunk, 0, plan_.keeps_ ? run.length : 0);
            part.failure = isPast_ ? run.failure : chunk->failure;
            return part;
        }

    private:
        const WhilePlan& plan_;
        RowReader input_;
        bool isPast_ = false; ///< The first row that does not meet the condition.
    };

    std::unique_ptr<ChunkReader> open() const override { return std::make_unique<Reader>(*this); }

    bool stopsSoon() const {
        if (!stopsSoon_) {
            Reader reader(*this);
            std::size_t count = 0;
            std::optional<Chunk> chunk;
            while (count <= StreamSizes().heldRows && (chunk = reader.next()) &&
                   chunk->failure.isNull()) {
                count += chunk->rows->rowCount();
            }
            stopsSoon_ = count <= StreamSizes().heldRows;
        }
        return *stopsSoon_;
    }

    bool keeps_;
    std::function<Run(const Table&)> meeting_;
    mutable std::optional<bool> stopsSoon_;
};

class LastPlan final : public Plan {
public:
    LastPlan(const Table& input, std::size_t count)
        : Plan(step::Last{count}, {share(input)}), count_(count) {}

    /// Its extent stays that of its input, all of which it must read.
    bool endsSoon() const override { return isShort() || Plan::endsSoon(); }
    double shareOfLimit() const override { return isShort() ? 0 : Plan::shareOfLimit(); }

private:
    bool isShort() const { return count_ <= StreamSizes().heldRows; }

    std::unique_ptr<ChunkReader> open() const override {
        return readerOfOneChunk([this] { return *readAtOnce(); });
    }

    std::optional<Chunk> readAtOnce() const override {
        const Chunk end = Plan::endsSoon() ? wholeOf(input()) : lastChunks();
        const std::size_t count = std::min(count_, end.rows->rowCount());
        orRaise(end.failure);
        return partOf(end, end.rows->rowCount() - count, count);
    }

    /// As few as hold the last rows.
    Chunk lastChunks() const {
        const auto& ending = input().source()->ending();
        if (ending && ending->lastRows && ending->lastRows->rowCount() >= count_) {
            return {ending->lastRows};
        }
        std::deque<Chunk> chunks;
        std::size_t count = 0;
        for (RowReader reader(input()); std::optional<Chunk> chunk = reader.next();) {
            orRaise(chunk->failure);
            count += chunk->rows->rowCount();
            if (chunk->rows->rowCount() > 0) {
                chunks.push_back(std::move(*chunk));
            }
            while (!chunks.empty() && count - chunks.front().rows->rowCount() >= count_) {
                count -= chunks.front().rows->rowCount();
                chunks.pop_front();
            }
        }
        ChunkJoiner joiner(input());
        for (Chunk& chunk : chunks) {
            joiner.add(std::move(chunk));
        }
        return joiner.finish();
    }

    std::size_t count_;
};

class AppendPlan final : public Plan {
public:
    AppendPlan(const Table& schema, std::vector<Ref<const Table>> inputs)
        : Plan(step::Append{}, std::move(inputs)), schema_(schema.withoutRows()) {}

private:
    class Reader final : public ChunkReader {
    public:
        explicit Reader(std::span<const Ref<const Table>> inputs) : inputs_(inputs) {}

        std::optional<Chunk> next() override {
            for (; !inputs_.empty(); inputs_ = inputs_.subspan(1), current_.reset()) {
                if (!current_) {
                    current_.emplace(*inputs_.front());
                }
                if (std::optional<Chunk> chunk = current_->next()) {
                    return chunk;
                }
            }
            return std::nullopt;
        }

    private:
        std::span<const Ref<const Table>> inputs_;
        std::optional<RowReader> current_;
    };

    std::unique_ptr<ChunkReader> open() const override {
        return std::make_unique<Reader>(inputs());
    }

    std::optional<Chunk> readAtOnce() const override {
        if (!endsSoon()) {
            return std::nullopt;
        }
        ChunkJoiner joiner(*schema_);
        for (const Ref<const Table>& table : inputs()) {
            joiner.add(wholeOf(*table));
            if (!table->isHeld()) {
                break;
            }
        }
        return joiner.finish();
    }

    Ref<const Table> schema_;
};

} // namespace

Ref<const Table> range(const Table& input, step::Range range) {
    return make<Table>(input, make<RangePlan>(input, range));
}

Ref<const Table> whileMeeting(const Table& input, const step::While& step,
                              std::function<Run(const Table&)> meeting) {
    return make<Table>(input, make<WhilePlan>(input, step, std::move(meeting)));
}

Ref<const Table> lastRows(const Table& input, std::size_t count) {
    return make<Table>(input, make<LastPlan>(input, count));
}

Ref<const Table> append(const Table& schema, std::vector<Ref<const Table>> inputs) {
    return make<Table>(schema, make<AppendPlan>(schema, std::move(inputs)));
}

} // namespace cascade::plans
