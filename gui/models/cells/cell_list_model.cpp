#include "models/cells/cell_list_model.h"

#include <algorithm>
#include <climits>

namespace cascade::gui {

int CellListModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(cells_.size());
}

CellId CellListModel::cellAt(int row) const {
    return row >= 0 && row < rowCount() ? cells_[row] : CellId::None;
}

int CellListModel::rowOf(CellId cell) const {
    const auto id = static_cast<std::size_t>(cell);
    return id < rows_.size() ? rows_[id] : -1;
}

void CellListModel::setCells(std::vector<CellId> cells) {
    const auto [oldStart, newStart] = std::ranges::mismatch(cells_, cells);
    const bool appends = oldStart != cells_.end() && *oldStart == CellId::None;
    const auto oldEnd = std::mismatch(cells_.rbegin(), std::reverse_iterator(oldStart),
                                      cells.rbegin(), std::reverse_iterator(newStart))
                            .first;
    const int first = static_cast<int>(oldStart - cells_.begin());
    const int kept = appends ? 0 : static_cast<int>(oldEnd - cells_.rbegin());
    const int before = rowCount() - first - kept;
    const int after = static_cast<int>(cells.size()) - first - kept;

    if (after > before) {
        beginInsertRows({}, first + before, first + after - 1);
        cells_.insert(oldStart + before, newStart + before, newStart + after);
        endInsertRows();
    } else if (after < before) {
        beginRemoveRows({}, first + after, first + before - 1);
        cells_.erase(oldStart + after, oldStart + before);
        endRemoveRows();
    }
    cells_ = std::move(cells);
    indexRows();
    refreshRows(first, first + std::min(before, after) - 1);
}

void CellListModel::refresh(std::span<const CellId> cells) {
    int first = INT_MAX;
    int last = -1;
    for (const CellId cell : cells) {
        if (const int row = rowOf(cell); row >= 0) {
            first = std::min(first, row);
            last = std::max(last, row);
        }
    }
    refreshRows(first, last);
}

void CellListModel::refreshRows(int first, int last) {
    if (first <= last) {
        Q_EMIT dataChanged(index(first, 0), index(last, columnCount() - 1));
    }
}

void CellListModel::indexRows() {
    rows_.clear();
    for (std::size_t row = 0; row < cells_.size() && cells_[row] != CellId::None; ++row) {
        const auto id = static_cast<std::size_t>(cells_[row]);
        if (id >= rows_.size()) {
            rows_.resize(2 * id + 1, -1);
        }
        rows_[id] = static_cast<int>(row);
    }
}

} // namespace cascade::gui
