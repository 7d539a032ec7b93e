#include "tables/column.h"

#include "core/values/settled.h"
#include "tables/column_view.h"

#include <algorithm>
#include <atomic>
#include <mutex>

namespace cascade {
namespace {

/// Fewer cells are not worth a look at their kinds.
constexpr std::size_t fewestTypedCells = 16;

/// The kind of all the slots that are neither null nor errors, given that of those seen before.
std::optional<Kind> kindWith(std::optional<Kind> kind, const Value& slot) {
    const Value& value = peek(slot);
    if (value.isNull() || value.isError() || !kind) {
        return kind;
    }
    const bool agrees = *kind == Kind::Null || value.is(*kind);
    return agrees && !value.is(Kind::Lazy) ? std::optional(value.kind()) : std::nullopt;
}

/// Remembers a yes, as what is settled stays so.
class SettledFlag {
public:
    template <typename Check>
    bool holds(const Check& check) const {
        if (!known_.load(std::memory_order_relaxed) && check()) {
            known_.store(true, std::memory_order_relaxed);
        }
        return known_.load(std::memory_order_relaxed);
    }

private:
    mutable std::atomic<bool> known_ = false;
};

/// Holds any slots as they are. A view sees each lazy one as soon as it is calculated.
class ValueColumn final : public Column {
public:
    explicit ValueColumn(std::vector<Value> slots) : cells_(std::move(slots)) {
        for (const Value& slot : cells_.elements<Value>()) {
            kind_ = kindWith(kind_, slot);
        }
    }

    std::size_t size() const override { return cells_.size(); }
    bool isSettled() const override {
        return settled_.holds([this] { return allSettled(cells_.elements<Value>()); });
    }
    Value slot(std::size_t index) const override { return peek(cells_.elements<Value>()[index]); }
    std::optional<Kind> storedKind() const override { return kind_; }
    ColumnView view(std::size_t /*rowsWanted*/) const override { return {cells_, *this}; }

private:
    Cells cells_;
    std::optional<Kind> kind_ = Kind::Null;
    SettledFlag settled_;
};

class TypedColumn final : public Column {
public:
    TypedColumn(Cells cells, std::vector<OtherCell> others)
        : cells_(std::move(cells)), others_(std::move(others)), kind_(cells_.kind()) {
        for (const OtherCell& other : others_) {
            kind_ = kindWith(kind_, other.slot);
        }
    }

    std::size_t size() const override { return cells_.size(); }
    bool isSettled() const override {
        return settled_.holds(
            [this] { return std::ranges::all_of(others_, cascade::isSettled, &OtherCell::slot); });
    }
    Value slot(std::size_t index) const override {
        if (cells_.state(index) == CellState::Unknown) [[unlikely]] {
            return peek(std::ranges::lower_bound(others_, index, {}, &OtherCell::row)->slot);
        }
        return cells_.value(index);
    }
    Value outcome(std::size_t index) const override {
        return others_.empty() ? cells_.value(index) : forced(slot(index));
    }
    std::optional<Kind> storedKind() const override { return kind_; }
    ColumnView view(std::size_t /*rowsWanted*/) const override { return {cells_, *this}; }

private:
    Cells cells_;
    std::vector<OtherCell> others_;
    std::optional<Kind> kind_;
    SettledFlag settled_;
};

class ConstantColumn final : public Column {
public:
    ConstantColumn(Value value, std::size_t size) : value_(std::move(value)), size_(size) {}

    std::size_t size() const override { return size_; }
    bool isSettled() const override { return cascade::isSettled(value_); }
    Value slot(std::size_t /*index*/) const override { return peek(value_); }
    std::optional<Kind> storedKind() const override { return kindWith(Kind::Null, value_); }

    ColumnView view(std::size_t /*rowsWanted*/) const override {
        if (!isPlain(peek(value_))) {
            return ColumnView(size_);
        }
        std::call_once(isSpread_, [this] { spread_ = Cells::of({&value_, 1}).repeated(size_); });
        return {spread_, *this};
    }

private:
    Value value_;
    std::size_t size_;
    mutable std::once_flag isSpread_;
    mutable Cells spread_;
};

/// Whether so many of the cells are not plain that typed storage would not pay.
bool areMany(std::size_t others, std::size_t size) {
    return others > size / 4;
}

} // namespace

ColumnView Column::view(std::size_t /*rowsWanted*/) const {
    return ColumnView(size());
}

Ref<const Column> makeColumn(std::vector<Value> slots) {
    if (slots.size() < fewestTypedCells) {
        return make<ValueColumn>(std::move(slots));
    }
    const auto isOther = [](const Value& slot) { return !isPlain(peek(slot)); };
    if (areMany(static_cast<std::size_t>(std::ranges::count_if(slots, isOther)), slots.size())) {
        return make<ValueColumn>(std::move(slots));
    }
    Cells cells = Cells::of(slots);
    std::vector<OtherCell> others;
    for (RowIndex row = 0; row < cells.states().size(); ++row) {
        if (cells.state(row) == CellState::Unknown) {
            others.push_back({row, std::move(slots[row])});
        }
    }
    return make<TypedColumn>(std::move(cells), std::move(others));
}

Ref<const Column> storedColumn(Cells cells, std::vector<OtherCell> others) {
    std::erase_if(others, [&](const OtherCell& other) {
        const Value& value = peek(other.slot);
        return isPlain(value) && cells.trySet(other.row, value);
    });
    if (!areMany(others.size(), cells.size()) && (cells.kind() != Kind::Null || others.empty())) {
        cells.compact();
        return make<TypedColumn>(std::move(cells), std::move(others));
    }
    std::vector<Value> slots(cells.size());
    for (std::size_t row = 0; row < slots.size(); ++row) {
        slots[row] = cells.value(row);
    }
    for (OtherCell& other : others) {
        slots[other.row] = std::move(other.slot);
    }
    return makeColumn(std::move(slots));
}

Ref<const Column> asColumn(const List& list) {
    const auto* column = dynamic_cast<const Column*>(&list);
    return column ? share(*column) : makeColumn(list.slots());
}

Ref<const Column> constantColumn(Value value, std::size_t size) {
    return make<ConstantColumn>(std::move(value), size);
}

} // namespace cascade
