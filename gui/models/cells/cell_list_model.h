#pragma once

#include "core/values/origin.h"

#include <QAbstractTableModel>

#include <span>
#include <vector>

namespace cascade::gui {

/// A table with a row for each of a list of cells. It is never reset, so views keep their place.
///
/// The document changes before its models hear of it, so a row may name a cell that is gone.
class CellListModel : public QAbstractTableModel {
    Q_OBJECT

public:
    using QAbstractTableModel::QAbstractTableModel;

    int rowCount(const QModelIndex& parent = {}) const override;
    /// None for a row that there is not.
    CellId cellAt(int row) const;
    /// -1 for a cell that is not listed.
    int rowOf(CellId cell) const;

protected:
    const std::vector<CellId>& cells() const { return cells_; }
    /// Tells views of the one stretch of rows that differs. None may stand last, for a row that is
    /// waiting for a cell: a cell that is appended takes that row.
    void setCells(std::vector<CellId> cells);
    /// Tells views that the rows of these cells look different.
    void refresh(std::span<const CellId> cells);
    void refreshRows(int first, int last);

private:
    void indexRows();

    std::vector<CellId> cells_;
    std::vector<int> rows_; ///< By CellId.
};

} // namespace cascade::gui
