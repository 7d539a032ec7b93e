#pragma once

#include "core/values/kinds.h"
#include "core/values/value.h"
#include "tables/column.h"
#include "tables/text_pool.h"

#include <span>
#include <variant>
#include <vector>

namespace cascade {

/// How many rows a kernel takes at a time: few enough to stay in a core's first cache.
constexpr std::size_t batchSize = 2'048;

enum class CellState : std::uint8_t {
    Present,
    Null,
    /// Not held here: an error, a value that is not calculated yet, or one that no kernel may
    /// touch.
    Unknown,
};

/// Whether a kernel may hold and pass on the value: a scalar without metadata, or null.
inline bool isPlain(const Value& value) {
    return isScalar(value.kind()) && !value.isAnnotated();
}

/// A run of cells in one array: a column's storage, or a batch of a calculation.
///
/// Cells that are all of one kind are held as that kind's bare element, and mixed ones as Values.
/// The element of a row that is not Present means nothing, but is safe to calculate with.
class Cells {
public:
    using Logical = std::uint8_t;
    /// A Date's days, the ticks of a Time, DateTime or Duration, or a SmallDecimal's bits.
    using Integer = std::int64_t;
    using Elements = std::variant<std::vector<Logical>, std::vector<double>, std::vector<Integer>,
                                  std::vector<TextCode>, std::vector<Value>>;

    /// No cells.
    Cells() = default;
    /// Present cells whose elements are zero, for the caller to set. Text needs its pool.
    Cells(std::optional<Kind> kind, std::size_t size, Ref<const TextPool> texts = {});
    Cells(std::vector<TextCode> codes, Ref<const TextPool> texts);
    /// Any slots, all Present. Kernels may see them only after `compact`.
    explicit Cells(std::vector<Value> slots);

    /// Cells that are all Null, or all Unknown.
    static Cells without(CellState state, std::size_t size);
    /// The most compact form of these slots. Those that are not plain are Unknown.
    static Cells of(std::span<const Value> slots);
    /// One run after another.
    static Cells joined(std::span<const Cells> runs);

    std::size_t size() const { return size_; }
    /// The kind of the Present cells: Null if there can be none, and empty if they are Values.
    std::optional<Kind> kind() const { return kind_; }
    const TextPool& texts() const { return *texts_; }
    /// Whether an element means the same in both.
    bool hasFormOf(const Cells& other) const {
        return kind_ == other.kind_ && texts_ == other.texts_;
    }
    /// Present cells of the same form, as the first constructor makes them.
    Cells like(std::size_t size) const { return {kind_, size, texts_}; }

    template <typename Element>
    std::span<const Element> elements() const {
        return std::get<std::vector<Element>>(elements_);
    }
    template <typename Element>
    std::span<Element> elements() {
        return std::get<std::vector<Element>>(elements_);
    }
    /// Calls `work` with the vector of elements, whichever their type.
    template <typename Work>
    decltype(auto) visit(const Work& work) const {
        return std::visit(work, elements_);
    }

    /// Empty if every cell is Present.
    std::span<const CellState> states() const { return states_; }
    CellState state(std::size_t row) const {
        return states_.empty() ? CellState::Present : states_[row];
    }
    std::size_t count(CellState state) const;
    void setState(std::size_t row, CellState state) {
        if (state != CellState::Present || !states_.empty()) {
            editStates()[row] = state;
        }
    }
    /// One for each cell.
    std::span<CellState> editStates() {
        states_.resize(size_);
        return states_;
    }

    /// Null for a cell that is not Present.
    Value value(std::size_t row) const;
    /// Stores a plain value if the cells' form can hold it. New text never fits.
    bool trySet(std::size_t row, const Value& value);
    /// Stores any calculated value, as Values if need be. `compact` undoes that where it can.
    void set(std::size_t row, const Value& value);
    void compact();

    /// The first cell, so many times.
    Cells repeated(std::size_t count) const;
    Cells sliced(std::size_t first, std::size_t count) const;
    /// The cells at these rows, and Null for `noRow`.
    Cells gathered(std::span<const RowIndex> rows) const;
    /// Overwrites the elements from `first` with those of cells of the same form. It leaves the
    /// states alone, so that threads may fill different rows at once.
    void copyElements(std::size_t first, const Cells& source);
    void copyStates(std::size_t first, const Cells& source);

private:
    static Cells joinedTexts(std::span<const Cells> runs, std::size_t size);
    void becomeValues();

    Elements elements_;
    std::vector<CellState> states_;
    Ref<const TextPool> texts_;
    std::size_t size_ = 0;
    std::optional<Kind> kind_ = Kind::Null;
};

} // namespace cascade
