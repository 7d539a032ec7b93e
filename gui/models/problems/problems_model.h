#pragma once

#include "models/cells/cell_list_model.h"
#include "presentation/problems.h"

#include <set>

namespace cascade::gui {

class WorkbookDocument;

/// The cells in which an error begins. One that only passes on another cell's error is left out.
class ProblemsModel : public CellListModel {
    Q_OBJECT

public:
    enum Column : std::uint8_t { CellColumn, SheetColumn, MessageColumn, ColumnCount };

    ProblemsModel(WorkbookDocument& document, QObject* parent);

    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    QVariant data(const QModelIndex& index, int role = Qt::DisplayRole) const override;

    /// Goes to the place where the row's fault can be mended.
    void reveal(int row);

private:
    void review(const std::vector<CellId>& cells);
    /// The first that is not just another cell's error passed on, if there is one.
    const Problem* ownProblem(CellId cell) const;
    QString messageOf(CellId cell) const;

    WorkbookDocument& document_;
    std::set<CellId> faulty_;
};

} // namespace cascade::gui
