#include "tables/selection.h"

#include "core/runtime/stack.h"
#include "tables/column_layers.h"
#include "tables/column_view.h"

#include <algorithm>

namespace cascade {
namespace {

/// Some rows of a column. If that is a window too, its own source is none.
class WindowColumn final : public Column {
public:
    WindowColumn(Ref<const Column> source, RowWindow window)
        : source_(std::move(source)), window_(std::move(window)) {}

    const Ref<const Column>& source() const { return source_; }
    const RowWindow& window() const { return window_; }

    std::size_t size() const override { return window_.size; }
    bool isSettled() const override {
        return withStack([this] { return source_->isSettled(); });
    }
    std::optional<Kind> storedKind() const override { return source_->storedKind(); }

    Value slot(std::size_t index) const override {
        const RowIndex row = window_.sourceRow(index);
        return row == noRow ? Value() : withStack([&] { return source_->slot(row); });
    }
    Value outcome(std::size_t index) const override {
        const RowIndex row = window_.sourceRow(index);
        return row == noRow ? Value() : withStack([&] { return source_->outcome(row); });
    }
    ColumnView view(std::size_t rowsWanted) const override {
        return withStack([&] { return source_->view(rowsWanted); }).through(window_);
    }

private:
    Ref<const Column> source_;
    RowWindow window_;
};

/// Takes the same rows from any number of columns. A window on a window looks straight at the
/// source, and columns that shared their rows go on sharing them.
class Taker {
public:
    explicit Taker(Rows rows) : rows_(std::make_shared<const Rows>(std::move(rows))) {}

    Ref<const Column> from(const Column& column) {
        const auto* inner = dynamic_cast<const WindowColumn*>(&column);
        if (inner && leavesNested(*inner)) {
            inner = nullptr;
        }
        return make<WindowColumn>(
            inner ? inner->source() : share(column),
            RowWindow{.rows = inner ? through(inner->window()) : rows_, .size = rows_->size()});
    }

private:
    struct Composition {
        RowWindow inner;
        std::shared_ptr<const Rows> rows;
    };

    /// A few rows of a long window, such as a group's, lie far apart. Looking them up is slow, and
    /// is left until the column is read, which most are not.
    bool leavesNested(const WindowColumn& inner) const {
        constexpr std::size_t sparseness = 16;
        return inner.window().rows && rows_->size() * sparseness < inner.size() &&
               !dynamic_cast<const WindowColumn*>(inner.source().get());
    }

    std::shared_ptr<const Rows> through(const RowWindow& inner) {
        if (!inner.rows && inner.offset == 0) {
            return rows_;
        }
        for (const Composition& known : compositions_) {
            if (known.inner.rows == inner.rows && known.inner.offset == inner.offset) {
                return known.rows;
            }
        }
        Rows rows = inner.sourceRows({.rows = rows_, .size = rows_->size()});
        compositions_.push_back({inner, std::make_shared<const Rows>(std::move(rows))});
        return compositions_.back().rows;
    }

    std::shared_ptr<const Rows> rows_;
    std::vector<Composition> compositions_;
};

Ref<const Table> withEachColumn(const Table& table, std::size_t rowCount,
                                FunctionRef<Ref<const Column>(const Column&)> change) {
    TableParts parts = table.parts();
    parts.rowCount = rowCount;
    for (Ref<const Column>& column : parts.columns) {
        column = change(*column);
    }
    if (parts.rowFaults) {
        parts.rowFaults = change(*parts.rowFaults);
    }
    return makeTable(std::move(parts));
}

} // namespace

const Column* windowSource(const Column& column) {
    const auto* window = dynamic_cast<const WindowColumn*>(&column);
    if (!window) {
        return nullptr;
    }
    const Column* deeper = windowSource(*window->source());
    return deeper ? deeper : window->source().get();
}

Ref<const Column> take(const Column& column, Rows rows) {
    return Taker(std::move(rows)).from(column);
}

Ref<const Table> take(const Table& table, Rows rows) {
    const std::size_t rowCount = rows.size();
    Taker taker(std::move(rows));
    return withEachColumn(table, rowCount, [&](const Column& cells) { return taker.from(cells); });
}

Ref<const Column> slice(const Column& column, std::size_t offset, std::size_t count) {
    if (count == column.size()) {
        return share(column);
    }
    if (Ref<const Column> parts = slicedParts(column, offset, count)) {
        return parts;
    }
    const auto* inner = dynamic_cast<const WindowColumn*>(&column);
    RowWindow window = inner ? inner->window() : RowWindow();
    window.offset += offset;
    window.size = count;
    return make<WindowColumn>(inner ? inner->source() : share(column), std::move(window));
}

Ref<const Table> slice(const Table& table, std::size_t offset, std::size_t count) {
    return withEachColumn(table, count,
                          [&](const Column& cells) { return slice(cells, offset, count); });
}

} // namespace cascade
