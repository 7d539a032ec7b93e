#include "tables/column_view.h"

#include "core/runtime/large_arrays.h"

namespace cascade {
namespace {

struct SharedCells final : Object {
    explicit SharedCells(Cells cells) : cells(std::move(cells)) {}

    Cells cells;
};

} // namespace

Rows RowWindow::sourceRows(const RowWindow& outer) const {
    auto composed = largeArray<Rows>(outer.size);
    for (std::size_t index = 0; index < outer.size; ++index) {
        const RowIndex row = outer.sourceRow(index);
        composed[index] = row == noRow ? noRow : sourceRow(row);
    }
    return composed;
}

ColumnView::ColumnView(Cells cells) : window_{.size = cells.size()} {
    Ref<const SharedCells> shared = make<SharedCells>(std::move(cells));
    cells_ = &shared->cells;
    owner_ = std::move(shared);
}

ColumnView ColumnView::through(RowWindow window) const {
    ColumnView view = *this;
    if (cells_ && (window_.rows || window_.offset != 0)) {
        window = {.rows = std::make_shared<const Rows>(window_.sourceRows(window)),
                  .size = window.size};
    }
    view.window_ = std::move(window);
    return view;
}

Cells ColumnView::read(std::size_t first, std::size_t count) const {
    if (!cells_) {
        return Cells::without(CellState::Unknown, count);
    }
    first += window_.offset;
    Cells cells = window_.rows ? cells_->gathered(std::span(*window_.rows).subspan(first, count))
                               : cells_->sliced(first, count);
    cells.compact();
    return cells;
}

} // namespace cascade
