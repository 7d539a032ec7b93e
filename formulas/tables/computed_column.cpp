#include "tables/computed_column.h"

#include "core/evaluation/context.h"
#include "core/runtime/stack.h"
#include "tables/column_view.h"
#include "tables/lazy_column.h"

#include <algorithm>
#include <array>
#include <memory>

namespace cascade {
namespace {

/// The slots that were asked for one by one, with no room taken by long runs that were not.
class SlotPages {
public:
    explicit SlotPages(std::size_t size) : size_(size) {}

    /// Stays where it is.
    std::optional<Value>& operator[](std::size_t row) {
        pages_.resize((size_ + pageSize - 1) / pageSize);
        std::unique_ptr<Page>& page = pages_[row / pageSize];
        if (!page) {
            page = std::make_unique<Page>();
        }
        return (*page)[row % pageSize];
    }

private:
    /// Small, because the rows of a group or a sample lie far apart.
    static constexpr std::size_t pageSize = 16;
    using Page = std::array<std::optional<Value>, pageSize>;

    std::size_t size_;
    std::vector<std::unique_ptr<Page>> pages_;
};

/// Until every cell is known, this belongs to one thread. It then becomes a stored column, and
/// lets go of all that it was calculated from.
class ComputedColumn final : public Column {
public:
    ComputedColumn(std::size_t size, std::function<Value(std::size_t)> cell,
                   std::function<Attempt()> shortCut)
        : size_(size), work_(make<Work>(size, std::move(cell), std::move(shortCut))) {}

    std::size_t size() const override { return size_; }
    bool isSettled() const override { return stored_ && stored_->isSettled(); }
    std::optional<Kind> storedKind() const override {
        return stored_ ? stored_->storedKind() : std::nullopt;
    }

    Value slot(std::size_t index) const override { return read(index, false); }
    Value outcome(std::size_t index) const override { return read(index, true); }

    ColumnView view(std::size_t rowsWanted) const override {
        if (!stored_ && (work_->hasNews || !work_->known.storage())) {
            want(rowsWanted);
        }
        return stored_ ? stored_->view(rowsWanted) : work_->known;
    }

private:
    /// Apart from the column, so that a cell can hold it without holding the column that holds it.
    struct Recipe final : Object {
        explicit Recipe(std::function<Value(std::size_t)> cell) : cell(std::move(cell)) {}

        std::function<Value(std::size_t)> cell;
    };

    struct Work final : Object {
        Work(std::size_t size, std::function<Value(std::size_t)> cell,
             std::function<Attempt()> shortCut)
            : recipe(make<Recipe>(std::move(cell))), shortCut(std::move(shortCut)), known(size),
              slots(size), remaining(size), price(size / rowsPerRead) {}

        bool knows(std::size_t row) const {
            return known.storage() && known.storage()->state(row) != CellState::Unknown;
        }

        Ref<const Recipe> recipe;
        std::function<Attempt()> shortCut; ///< Empty once it has nothing more to give.
        ColumnView known;                  ///< What the short cut gave.
        SlotPages slots;
        std::vector<bool> isCalculated; ///< For each row, whether its slot is there and not Lazy.
        std::size_t remaining;          ///< Cells that are neither known nor calculated.
        std::size_t wanted = 0;         ///< Since the last attempt.
        std::size_t price;              ///< Of the next attempt, in rows wanted.
        bool hasNews = false;           ///< Whether a cell was calculated since the last attempt.
    };

    /// About how many rows the short cut does in the time of one on its own.
    static constexpr std::size_t rowsPerRead = 256;

    Value read(std::size_t index, bool calculates) const {
        // The first cell goes alone: it readies what all rows share, for the short cut to use.
        if (!stored_ && (work_->hasNews || !calculates) && !work_->knows(index)) {
            want(1);
        }
        if (stored_) {
            return calculates ? stored_->outcome(index) : stored_->slot(index);
        }
        if (work_->knows(index)) {
            return work_->known.storage()->value(index);
        }
        // The calculation may read the other cells, and so end the work.
        const Ref<Work> work = work_;
        std::optional<Value>& kept = work->slots[index];
        if (!kept) {
            kept = lazily([recipe = work->recipe, index] { return recipe->cell(index); },
                          key_.at(index));
        }
        const Value slot = *kept;
        Value value = calculates ? forced(slot) : peek(slot);
        if (kept->is(Kind::Lazy) && !value.is(Kind::Lazy) && !stored_) {
            kept = value;
            work->isCalculated.resize(size_);
            work->isCalculated[index] = true;
            work->hasNews = true;
            work->remaining -= work->knows(index) ? 0 : 1;
            storeIfComplete();
        }
        return value;
    }

    void want(std::size_t rows) const {
        // The short cut may read a cell of this very column, and so end the work.
        const Ref<Work> held = work_;
        Work& work = *held;
        work.wanted += rows;
        if (!work.shortCut || work.wanted < work.price) {
            return;
        }
        work.wanted = 0;
        work.price = work.price * 2 + 1;
        work.hasNews = false;
        Attempt attempt = withStack(std::function(work.shortCut));
        if (!attempt.mayImprove) {
            work.shortCut = nullptr;
        }
        if (!attempt.cells || stored_) {
            return;
        }
        work.remaining = attempt.cells->count(CellState::Unknown);
        if (work.remaining == 0) {
            store(storedColumn(std::move(*attempt.cells)));
            return;
        }
        work.known = ColumnView(std::move(*attempt.cells));
        for (std::size_t row = 0; row < work.isCalculated.size(); ++row) {
            work.remaining -= work.isCalculated[row] && !work.knows(row) ? 1 : 0;
        }
        storeIfComplete();
    }

    void storeIfComplete() const {
        if (work_->remaining > 0) {
            return;
        }
        std::vector<OtherCell> others;
        for (RowIndex row = 0; row < size_; ++row) {
            if (!work_->knows(row)) {
                others.push_back({row, *work_->slots[row]});
            }
        }
        store(storedColumn(work_->known.read(0, size_), std::move(others)));
    }

    void store(Ref<const Column> column) const {
        stored_ = std::move(column);
        work_ = nullptr;
    }

    std::size_t size_;
    RandomKey key_ = RandomScope::nextKey();
    mutable Ref<Work> work_; ///< Exactly one of this and `stored_` is there.
    mutable Ref<const Column> stored_;
};

/// The first cell goes alone: it readies what all rows share, for a short cut to use.
ColumnView viewAfterFirstCell(const Column& column) {
    if (column.size() > 0) {
        column.outcome(0);
    }
    return viewOf(column);
}

/// All the cells, and in `others` the outcomes of those that the column's view leaves Unknown.
Cells calculateAll(const Context& context, const Column& column, std::vector<OtherCell>& others) {
    Cells cells = viewAfterFirstCell(column).read(0, column.size());
    for (RowIndex row = 0; row < cells.states().size(); ++row) {
        if (cells.state(row) == CellState::Unknown) {
            context.checkCancelled();
            others.push_back({row, column.outcome(row)});
        }
    }
    return cells;
}

} // namespace

Ref<const Column> computedColumn(std::size_t size, std::function<Value(std::size_t)> cell,
                                 std::function<Attempt()> shortCut) {
    if (size == 0) {
        return makeColumn({});
    }
    return make<ComputedColumn>(size, std::move(cell), std::move(shortCut));
}

Ref<const Column> lazyColumn(std::size_t size, std::function<Value(std::size_t)> cell) {
    return computedColumn(size, std::move(cell), nullptr);
}

Ref<const Column> calculatedColumn(const Context& context, const Column& column) {
    if (!column.isSettled()) {
        viewAfterFirstCell(column);
    }
    if (column.isSettled()) {
        return share(column);
    }
    std::vector<OtherCell> others;
    Cells cells = calculateAll(context, column, others);
    return storedColumn(std::move(cells), std::move(others));
}

CalculatedCells::CalculatedCells(const Context& context, const Column& column)
    : column_(share(column)) {
    std::vector<OtherCell> others;
    cells_ = calculateAll(context, column, others);
    if (!others.empty()) {
        for (const OtherCell& other : others) {
            cells_.set(other.row, other.slot);
        }
        cells_.compact();
        hasOthers_ = cells_.count(CellState::Unknown) > 0;
    }
}

} // namespace cascade
