#pragma once

#include "models/cells/afterglow.h"
#include "models/cells/sheet_model.h"

#include <QTableView>

namespace cascade::gui {

class CellDelegate;
class FormulaEditor;

/// The current sheet as a grid that behaves like a spreadsheet's. Its current row is the
/// document's current cell.
class CellGrid : public QTableView {
    Q_OBJECT

public:
    explicit CellGrid(WorkbookDocument& document, QWidget* parent = nullptr);

    SheetModel& sheet() const { return *model_; }
    const Afterglow& afterglow() const { return afterglow_; }
    /// Each in order. The last row has no cell.
    std::vector<int> selectedRows() const;
    std::vector<int> selectedColumns() const;
    std::vector<CellId> selectedCells() const;
    void selectRows(int first, int last);
    void goToColumn(int column);
    void editColumn(int column);
    /// Stores what is being typed, if anything is.
    void finishEditing();
    /// The columns as the user has sized them, without what long names have added.
    QByteArray columnLayout();

Q_SIGNALS:
    /// Null once the edit has ended.
    void formulaEditorChanged(FormulaEditor* editor);
    /// The current formula is too long to be edited in its row.
    void formulaBarWanted();
    void runRequested(CellId action);
    void hinted(const QString& text);

protected:
    bool edit(const QModelIndex& index, EditTrigger trigger, QEvent* event) override;
    void closeEditor(QWidget* editor, QAbstractItemDelegate::EndEditHint hint) override;
    void currentChanged(const QModelIndex& current, const QModelIndex& previous) override;
    bool focusNextPrevChild(bool next) override;
    void keyPressEvent(QKeyEvent* event) override;
    void keyboardSearch(const QString& /*search*/) override {}
    void mousePressEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    struct Drag {
        QPersistentModelIndex slider;
        bool hasMoved = false;
    };

    void sizeColumns();
    /// For the names of the first sheet, as far as the formulas can spare the room.
    void widenNames();
    void narrowNames();
    void followDocument();
    void goTo(int row, int column);
    void moveWith(Qt::Key key);
    void tab(bool isForward);
    void explainReadOnly(const QModelIndex& index, EditTrigger trigger);
    void prepareEditor(QWidget& editor, const QKeyEvent* typed);
    bool pressControl(const QMouseEvent& event);
    bool workControl(const QKeyEvent& event);

    WorkbookDocument& document_;
    SheetModel* model_;
    Afterglow afterglow_;
    CellDelegate* delegate_;
    std::optional<int> tabbedFrom_; ///< The column to which Enter returns.
    Drag drag_;
    int widening_ = 0;
};

} // namespace cascade::gui
