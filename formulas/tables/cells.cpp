#include "tables/cells.h"

#include "core/runtime/large_arrays.h"
#include "core/values/kinds.h"
#include "tables/small_decimal.h"

#include <algorithm>

namespace cascade {
namespace {

bool hasElement(Kind kind) {
    return isBasicScalar(kind) && kind != Kind::DateTimeZone && kind != Kind::Color;
}

Cells::Elements zeroElements(std::optional<Kind> kind, std::size_t size) {
    if (!kind) {
        return largeArray<std::vector<Value>>(size);
    }
    switch (*kind) {
    case Kind::Null:
    case Kind::Logical:
        return largeArray<std::vector<Cells::Logical>>(size);
    case Kind::Number:
        return largeArray<std::vector<double>>(size);
    case Kind::Text:
        return largeArray<std::vector<TextCode>>(size);
    default:
        return largeArray<std::vector<Cells::Integer>>(size);
    }
}

std::optional<Cells::Integer> integerOf(const Value& value) {
    switch (value.kind()) {
    case Kind::Decimal: {
        const std::optional<SmallDecimal> small = SmallDecimal::of(value.asDecimal());
        return small ? std::optional(small->bits()) : std::nullopt;
    }
    case Kind::Date:
        return value.asDate().days;
    case Kind::Time:
        return value.asTime().ticks;
    case Kind::DateTime:
        return value.asDateTime().ticks;
    case Kind::Duration:
        return value.asDuration().ticks;
    default:
        return std::nullopt;
    }
}

Value valueOf(Kind kind, Cells::Integer integer) {
    switch (kind) {
    case Kind::Decimal:
        return SmallDecimal::fromBits(integer).toDecimal();
    case Kind::Date:
        return Date{static_cast<std::int32_t>(integer)};
    case Kind::Time:
        return Time{integer};
    case Kind::DateTime:
        return DateTime{integer};
    default:
        return Duration{integer};
    }
}

/// The one kind of the plain slots, if it has an element that holds them all.
std::optional<Kind> commonKind(std::span<const Value> slots) {
    Kind common = Kind::Null;
    for (const Value& slot : slots) {
        const Value& value = peek(slot);
        if (value.isNull() || !isPlain(value)) {
            continue;
        }
        if ((common != Kind::Null && !value.is(common)) ||
            (value.is(Kind::Decimal) && !SmallDecimal::of(value.asDecimal()))) {
            return std::nullopt;
        }
        common = value.kind();
    }
    return hasElement(common) ? std::optional(common) : std::nullopt;
}

} // namespace

Cells::Cells(std::optional<Kind> kind, std::size_t size, Ref<const TextPool> texts)
    : elements_(zeroElements(kind, size)), texts_(std::move(texts)), size_(size), kind_(kind) {}

Cells::Cells(std::vector<TextCode> codes, Ref<const TextPool> texts)
    : texts_(std::move(texts)), size_(codes.size()), kind_(Kind::Text) {
    elements_ = std::move(codes);
}

Cells::Cells(std::vector<Value> slots) : size_(slots.size()), kind_(std::nullopt) {
    elements_ = std::move(slots);
}

Cells Cells::without(CellState state, std::size_t size) {
    Cells cells(Kind::Null, size);
    cells.states_.assign(size, state);
    return cells;
}

Cells Cells::of(std::span<const Value> slots) {
    Cells cells(commonKind(slots), slots.size());
    std::optional<TextPoolBuilder> texts;
    if (cells.kind_ == Kind::Text) {
        texts.emplace();
    }
    for (std::size_t row = 0; row < slots.size(); ++row) {
        const Value& value = peek(slots[row]);
        if (!isPlain(value)) {
            cells.setState(row, CellState::Unknown);
        } else if (texts && !value.isNull()) {
            cells.elements<TextCode>()[row] = texts->add(value.shareText());
        } else {
            cells.trySet(row, value);
        }
    }
    cells.texts_ = texts ? texts->finish() : nullptr;
    return cells;
}

Cells Cells::joined(std::span<const Cells> runs) {
    const Cells* model = nullptr;
    std::size_t size = 0;
    bool sharesKind = true;
    bool sharesForm = true;
    for (const Cells& run : runs) {
        size += run.size();
        if (run.kind_ != Kind::Null) {
            model = model ? model : &run;
            sharesKind = sharesKind && run.kind_ == model->kind_;
            sharesForm = sharesForm && run.hasFormOf(*model);
        }
    }
    Cells all = !model       ? Cells(Kind::Null, size)
                : sharesForm ? model->like(size)
                : sharesKind ? joinedTexts(runs, size)
                             : Cells(std::nullopt, size);
    std::size_t first = 0;
    for (const Cells& run : runs) {
        if (run.hasFormOf(all)) {
            all.copyElements(first, run);
        } else if (!all.kind_) {
            for (std::size_t row = 0; row < run.size(); ++row) {
                all.elements<Value>()[first + row] = run.value(row);
            }
        }
        all.copyStates(first, run);
        first += run.size();
    }
    return all;
}

Cells Cells::joinedTexts(std::span<const Cells> runs, std::size_t size) {
    const bool isPacked = std::ranges::all_of(
        runs, [](const Cells& run) { return !run.texts_ || run.texts_->isPacked(); });
    TextPoolBuilder pool(isPacked ? TextPoolBuilder::Storage::Packed
                                  : TextPoolBuilder::Storage::Shared);
    std::vector<TextCode> codes;
    reserveLarge(codes, size);
    for (const Cells& run : runs) {
        if (run.texts_) {
            pool.addAll(*run.texts_, run.elements<TextCode>(), codes);
        } else {
            codes.resize(codes.size() + run.size());
        }
    }
    return {std::move(codes), pool.finish()};
}

std::size_t Cells::count(CellState state) const {
    if (states_.empty()) {
        return state == CellState::Present ? size_ : 0;
    }
    return static_cast<std::size_t>(std::ranges::count(states_, state));
}

Value Cells::value(std::size_t row) const {
    if (state(row) != CellState::Present) {
        return {};
    }
    if (!kind_) {
        return elements<Value>()[row];
    }
    switch (*kind_) {
    case Kind::Logical:
        return elements<Logical>()[row] != 0;
    case Kind::Number:
        return elements<double>()[row];
    case Kind::Text:
        return texts_->text(elements<TextCode>()[row]);
    default:
        return valueOf(*kind_, elements<Integer>()[row]);
    }
}

bool Cells::trySet(std::size_t row, const Value& value) {
    if (value.isNull()) {
        setState(row, CellState::Null);
        return true;
    }
    if (kind_ && !value.is(*kind_)) {
        return false;
    }
    if (!kind_) {
        elements<Value>()[row] = value;
    } else if (value.is(Kind::Number)) {
        elements<double>()[row] = value.asNumber();
    } else if (value.is(Kind::Logical)) {
        elements<Logical>()[row] = value.asLogical() ? 1 : 0;
    } else if (const std::optional<Integer> integer = integerOf(value)) {
        elements<Integer>()[row] = *integer;
    } else {
        return false;
    }
    setState(row, CellState::Present);
    return true;
}

void Cells::set(std::size_t row, const Value& value) {
    if (!isPlain(value)) {
        setState(row, CellState::Unknown);
        return;
    }
    if (kind_ == Kind::Null && !value.isNull() && !value.is(Kind::Text) &&
        hasElement(value.kind())) {
        kind_ = value.kind();
        elements_ = zeroElements(kind_, size_);
    }
    if (!trySet(row, value)) {
        becomeValues();
        trySet(row, value);
    }
}

void Cells::becomeValues() {
    std::vector<Value> values(size_);
    for (std::size_t row = 0; row < size_; ++row) {
        values[row] = value(row);
    }
    elements_ = std::move(values);
    texts_ = nullptr;
    kind_ = std::nullopt;
}

void Cells::compact() {
    if (!kind_) {
        const std::span<Value> values = elements<Value>();
        for (std::size_t row = 0; row < states_.size(); ++row) {
            if (states_[row] != CellState::Present) {
                values[row] = Value();
            }
        }
        Cells compacted = of(values);
        for (std::size_t row = 0; row < states_.size(); ++row) {
            if (states_[row] == CellState::Unknown) {
                compacted.setState(row, CellState::Unknown);
            }
        }
        *this = std::move(compacted);
    }
    if (count(CellState::Present) == size_) {
        states_ = {};
    }
}

Cells Cells::repeated(std::size_t count) const {
    Cells cells = like(0);
    cells.elements_ = visit([count]<typename Element>(const std::vector<Element>& all) {
        return Elements(std::vector<Element>(count, all.front()));
    });
    if (state(0) != CellState::Present) {
        cells.states_.assign(count, state(0));
    }
    cells.size_ = count;
    return cells;
}

Cells Cells::sliced(std::size_t first, std::size_t count) const {
    const auto cut = [&]<typename Element>(const std::vector<Element>& all) {
        return std::vector<Element>(all.data() + first, all.data() + first + count);
    };
    Cells cells;
    cells.elements_ = visit([&](const auto& all) { return Elements(cut(all)); });
    if (!states_.empty()) {
        cells.states_ = cut(states_);
    }
    cells.texts_ = texts_;
    cells.size_ = count;
    cells.kind_ = kind_;
    return cells;
}

Cells Cells::gathered(std::span<const RowIndex> rows) const {
    Cells cells = like(rows.size());
    bool hasGaps = false;
    visit([&]<typename Element>(const std::vector<Element>& all) {
        const Element* source = all.data();
        Element* target = cells.elements<Element>().data();
        for (const RowIndex row : rows) {
            if (row == noRow) [[unlikely]] {
                hasGaps = true;
            } else {
                *target = source[row];
            }
            ++target;
        }
    });
    if (hasGaps || !states_.empty()) {
        std::ranges::transform(rows, cells.editStates().begin(), [this](RowIndex row) {
            return row == noRow ? CellState::Null : state(row);
        });
    }
    return cells;
}

void Cells::copyElements(std::size_t first, const Cells& source) {
    source.visit([&]<typename Element>(const std::vector<Element>& all) {
        std::ranges::copy(all, elements<Element>().data() + first);
    });
}

void Cells::copyStates(std::size_t first, const Cells& source) {
    if (!source.states_.empty()) {
        std::ranges::copy(source.states_, editStates().data() + first);
    }
}

} // namespace cascade
