#include "core/runtime/limits.h"
#include "core/runtime/stack.h"
#include "tables/column_layers.h"
#include "tables/column_view.h"
#include "tables/selection.h"

#include <algorithm>
#include <mutex>

namespace cascade {
namespace {

using Columns = std::vector<Ref<const Column>>;

class ConcatenatedColumn final : public Column {
public:
    explicit ConcatenatedColumn(Columns parts) : parts_(std::move(parts)) {
        starts_.reserve(parts_.size() + 1);
        for (const Ref<const Column>& part : parts_) {
            starts_.push_back(starts_.back() + part->size());
            const std::optional<Kind> kind = part->storedKind();
            if (kind != Kind::Null) {
                kind_ = kind_ == Kind::Null || kind_ == kind ? kind : std::nullopt;
            }
        }
    }

    const Columns& parts() const { return parts_; }

    std::size_t size() const override { return starts_.back(); }
    bool isSettled() const override { return std::ranges::all_of(parts_, &Column::isSettled); }
    std::optional<Kind> storedKind() const override { return kind_; }

    Value slot(std::size_t index) const override {
        const std::size_t part = partOf(index);
        return parts_[part]->slot(index - starts_[part]);
    }
    Value outcome(std::size_t index) const override {
        const std::size_t part = partOf(index);
        return parts_[part]->outcome(index - starts_[part]);
    }

    /// A copy in one piece, made when the rows wanted have paid for it, and made again likewise
    /// for as long as the parts may come to know more.
    ColumnView view(std::size_t rowsWanted) const override {
        constexpr std::size_t copiesPerRead = 8;
        std::unique_lock lock(mutex_);
        credit_ += rowsWanted * copiesPerRead;
        if (!isFinal_ && credit_ >= size()) {
            credit_ = 0;
            // A part that takes its short cut may come to ask for this very view.
            lock.unlock();
            ColumnView copy(joinedCells());
            const bool isFinal = copy.storage()->count(CellState::Unknown) == 0 || isSettled();
            lock.lock();
            copy_ = std::move(copy);
            isFinal_ = isFinal;
        }
        return copy_.value_or(ColumnView(size()));
    }

    Columns partsIn(std::size_t offset, std::size_t count) const {
        Columns slices;
        for (std::size_t part = partOf(offset), end = offset + count; offset < end; ++part) {
            const std::size_t stop = std::min(end, starts_[part + 1]);
            slices.push_back(slice(*parts_[part], offset - starts_[part], stop - offset));
            offset = stop;
        }
        return slices;
    }

private:
    Cells joinedCells() const {
        std::vector<Cells> runs;
        runs.reserve(parts_.size());
        for (const Ref<const Column>& part : parts_) {
            runs.push_back(viewOf(*part).read(0, part->size()));
        }
        return Cells::joined(runs);
    }

    std::size_t partOf(std::size_t index) const {
        const auto next = std::ranges::upper_bound(starts_, index);
        return static_cast<std::size_t>(next - starts_.begin()) - 1;
    }

    Columns parts_;
    std::vector<std::size_t> starts_{0};
    std::optional<Kind> kind_ = Kind::Null;

    mutable std::mutex mutex_;
    mutable std::optional<ColumnView> copy_;
    mutable std::size_t credit_ = 0;
    mutable bool isFinal_ = false;
};

/// Copies neighbours into one part where that keeps the parts few at little cost.
class Parts {
public:
    void add(const Ref<const Column>& part) {
        if (part->size() < shortLength ||
            dynamic_cast<const ConcatenatedColumn*>(windowSource(*part))) {
            std::ranges::move(part->slots(), std::back_inserter(pending_));
        } else {
            flush();
            parts_.push_back(part);
        }
    }

    /// The parts of an earlier concatenation are as they should be, and stay so.
    void addAll(const Columns& parts) {
        flush();
        parts_.insert(parts_.end(), parts.begin(), parts.end());
    }

    Columns finish() {
        flush();
        return std::move(parts_);
    }

private:
    static constexpr std::size_t shortLength = 16;

    /// As in a binary counter, a new part swallows those before it that are no longer, so a cell
    /// that is appended in a loop is copied only a few times.
    void flush() {
        constexpr std::size_t longestCopied = 65'536;
        if (pending_.empty()) {
            return;
        }
        while (!parts_.empty() && parts_.back()->size() <= pending_.size() &&
               parts_.back()->size() <= longestCopied) {
            std::vector<Value> slots = parts_.back()->slots();
            parts_.pop_back();
            std::ranges::move(pending_, std::back_inserter(slots));
            pending_ = std::move(slots);
        }
        parts_.push_back(makeColumn(std::exchange(pending_, {})));
    }

    Columns parts_;
    std::vector<Value> pending_;
};

Ref<const Column> columnOf(Columns parts) {
    if (parts.size() <= 1) {
        return parts.empty() ? makeColumn({}) : parts.front();
    }
    return make<ConcatenatedColumn>(std::move(parts));
}

} // namespace

Ref<const Column> slicedParts(const Column& column, std::size_t offset, std::size_t count) {
    const auto* joined = dynamic_cast<const ConcatenatedColumn*>(&column);
    return joined ? columnOf(joined->partsIn(offset, count)) : nullptr;
}

Ref<const Column> concatenate(std::span<const Ref<const Column>> columns) {
    Parts gathered;
    std::size_t size = 0;
    for (const Ref<const Column>& column : columns) {
        size += column->size();
        limits::checkItemCount(static_cast<double>(size));
        if (const auto* joined = dynamic_cast<const ConcatenatedColumn*>(column.get())) {
            gathered.addAll(joined->parts());
        } else {
            gathered.add(column);
        }
    }
    return columnOf(gathered.finish());
}

} // namespace cascade
