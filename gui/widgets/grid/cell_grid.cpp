#include "widgets/grid/cell_grid.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "widgets/controls/selected_lines.h"
#include "widgets/editor/formula_editor.h"
#include "widgets/grid/cell_delegate.h"
#include "widgets/grid/value_control.h"

#include <QApplication>
#include <QComboBox>
#include <QHeaderView>
#include <QKeyEvent>
#include <QLineEdit>

#include <algorithm>

namespace cascade::gui {
namespace {

/// The columns in which something is usually typed.
constexpr std::array tabStops{SheetModel::NameColumn, SheetModel::FormulaColumn,
                              SheetModel::ValueColumn, SheetModel::NoteColumn};

} // namespace

CellGrid::CellGrid(WorkbookDocument& document, QWidget* parent)
    : QTableView(parent), document_(document), model_(new SheetModel(document, this)),
      afterglow_(document), delegate_(new CellDelegate(*model_, afterglow_, this)) {
    setObjectName("grid");
    setAccessibleName(tr("Cells"));
    setModel(model_);
    setItemDelegate(delegate_);
    setEditTriggers(DoubleClicked | EditKeyPressed | AnyKeyPressed);
    setHorizontalScrollMode(ScrollPerPixel);
    setShowGrid(false);
    setTabKeyNavigation(false); // See `tab`.
    sizeColumns();

    connect(&afterglow_, &Afterglow::valueChanged, this, [this] {
        constexpr int column = SheetModel::ValueColumn;
        viewport()->update(columnViewportPosition(column), 0, columnWidth(column), height());
    });
    connect(delegate_, &CellDelegate::leftWith, this, &CellGrid::moveWith);
    connect(delegate_, &CellDelegate::formulaEditorOpened, this, &CellGrid::formulaEditorChanged);
    connect(model_, &SheetModel::rearranged, this, &CellGrid::followDocument);
    connect(&document, &WorkbookDocument::currentCellChanged, this, &CellGrid::followDocument);
    connect(&document, &WorkbookDocument::currentSheetChanged, this, &CellGrid::finishEditing);
    connect(&document, &WorkbookDocument::loaded, this, [this] {
        goTo(0, SheetModel::NameColumn);
        scrollToTop();
        // The grid may be hidden behind the start page until now.
        QMetaObject::invokeMethod(this, &CellGrid::widenNames, Qt::QueuedConnection);
    });
    followDocument();
}

void CellGrid::sizeColumns() {
    const int digit = fontMetrics().horizontalAdvance('0');
    verticalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() * 3 / 2 + 2);
    verticalHeader()->setMinimumWidth(4 * digit);
    // To see whether a column is selected, the header would ask for the flags of all its rows.
    horizontalHeader()->setSelectionModel(new QItemSelectionModel(model_, this));
    horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    horizontalHeader()->setSectionResizeMode(SheetModel::FormulaColumn, QHeaderView::Stretch);
    horizontalHeader()->setMinimumSectionSize(8 * digit);
    int column = 0;
    for (const int digits : {17, 10, 36, 25, 10, 11}) {
        setColumnWidth(column++, digits * digit);
    }
}

void CellGrid::widenNames() {
    constexpr std::size_t mostMeasured = 500;
    narrowNames();
    const Contents& contents = document_.contents();
    const std::span<const CellId> cells = contents.sheets().front().cells;
    int longest = 0;
    for (const CellId id : cells.first(std::min(cells.size(), mostMeasured))) {
        longest = std::max(longest, fontMetrics().horizontalAdvance(toQt(contents.cell(id).name)));
    }
    const int width = columnWidth(SheetModel::NameColumn);
    const int spare =
        columnWidth(SheetModel::FormulaColumn) - horizontalHeader()->minimumSectionSize();
    widening_ = std::max(std::min(longest + 2 * fontMetrics().height() - width, spare), 0);
    setColumnWidth(SheetModel::NameColumn, width + widening_);
}

void CellGrid::narrowNames() {
    setColumnWidth(SheetModel::NameColumn,
                   columnWidth(SheetModel::NameColumn) - std::exchange(widening_, 0));
}

QByteArray CellGrid::columnLayout() {
    narrowNames();
    return horizontalHeader()->saveState();
}

std::vector<int> CellGrid::selectedRows() const {
    return rowsOf(selectionModel()->selection());
}

std::vector<int> CellGrid::selectedColumns() const {
    return columnsOf(selectionModel()->selection());
}

std::vector<CellId> CellGrid::selectedCells() const {
    std::vector<CellId> cells;
    for (const int row : selectedRows()) {
        if (model_->cellIn(row)) {
            cells.push_back(model_->cellAt(row));
        }
    }
    return cells;
}

void CellGrid::selectRows(int first, int last) {
    selectionModel()->select({model_->index(first, 0), model_->index(last, 0)},
                             QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
}

void CellGrid::goToColumn(int column) {
    goTo(currentIndex().row(), column);
    setFocus();
}

void CellGrid::editColumn(int column) {
    goToColumn(column);
    edit(currentIndex(), EditKeyPressed, nullptr);
}

void CellGrid::finishEditing() {
    if (QWidget* editor = indexWidget(currentIndex())) {
        delegate_->finish(editor);
    }
}

/// A current cell that was removed, or has just been typed into the last row, is taken from here.
void CellGrid::followDocument() {
    const int row = model_->rowOf(document_.currentCell());
    if (row < 0) {
        goTo(currentIndex().row(), currentIndex().column());
        document_.setCurrentCell(model_->cellAt(currentIndex().row()));
    } else if (row != currentIndex().row()) {
        goTo(row, currentIndex().column());
    }
}

void CellGrid::goTo(int row, int column) {
    selectionModel()->setCurrentIndex(
        model_->index(std::clamp(row, 0, model_->rowCount() - 1), std::max(column, 0)),
        QItemSelectionModel::ClearAndSelect);
}

void CellGrid::currentChanged(const QModelIndex& current, const QModelIndex& previous) {
    tabbedFrom_.reset();
    QTableView::currentChanged(current, previous);
    if (!model_->isRearranging()) {
        document_.setCurrentCell(model_->cellAt(currentIndex().row()));
    }
}

void CellGrid::moveWith(Qt::Key key) {
    const QModelIndex at = currentIndex();
    if (key == Qt::Key_Tab || key == Qt::Key_Backtab) {
        tab(key == Qt::Key_Tab);
    } else if (key == Qt::Key_Up || key == Qt::Key_Down) {
        goTo(at.row() + (key == Qt::Key_Up ? -1 : 1), at.column());
    } else {
        goTo(at.row() + 1, tabbedFrom_.value_or(at.column()));
    }
}

void CellGrid::tab(bool isForward) {
    const int row = currentIndex().row();
    const int column = currentIndex().column();
    const int from = tabbedFrom_.value_or(column);
    if (isForward && column < tabStops.back()) {
        goTo(row, *std::ranges::upper_bound(tabStops, column));
        tabbedFrom_ = from;
    } else if (!isForward && column > tabStops.front()) {
        goTo(row, *(std::ranges::lower_bound(tabStops, column) - 1));
    } else if (const int next = row + (isForward ? 1 : -1); model_->hasIndex(next, 0)) {
        goTo(next, isForward ? tabStops.front() : tabStops.back());
    } else {
        QTableView::focusNextPrevChild(isForward);
    }
}

bool CellGrid::focusNextPrevChild(bool next) {
    tab(next);
    return true;
}

void CellGrid::keyPressEvent(QKeyEvent* event) {
    const bool isEnter = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
    const QKeyCombination key = event->keyCombination();
    const int column = currentIndex().column();
    if (state() == EditingState) {
        return; // The editor had no use for it.
    }
    if (isEnter) {
        moveWith(event->modifiers() & Qt::ShiftModifier ? Qt::Key_Up : Qt::Key_Return);
    } else if (key == (Qt::CTRL | Qt::Key_Down)) {
        goTo(model_->rowCount() - 2, column);
    } else if (key == (Qt::CTRL | Qt::Key_Up)) {
        goTo(0, column);
    } else if (key == (Qt::SHIFT | Qt::Key_Space)) {
        selectRows(currentIndex().row(), currentIndex().row());
    } else if (!workControl(*event)) {
        QTableView::keyPressEvent(event);
    }
}

bool CellGrid::edit(const QModelIndex& index, EditTrigger trigger, QEvent* event) {
    if (!editTriggers().testAnyFlag(trigger) || !index.isValid() || indexWidget(index)) {
        return false;
    }
    const auto* typed = trigger == AnyKeyPressed ? static_cast<QKeyEvent*>(event) : nullptr;
    if (typed && (typed->text().isEmpty() ||
                  (!typed->text().front().isPrint() && typed->key() != Qt::Key_Backspace))) {
        return false;
    }
    if (!index.flags().testFlag(Qt::ItemIsEditable)) {
        explainReadOnly(index, trigger);
        return true;
    }
    const Cell* cell = model_->cellIn(index.row());
    if (!typed && cell && index.column() == SheetModel::FormulaColumn &&
        toQt(cell->formula()->source).contains('\n')) {
        Q_EMIT formulaBarWanted();
        return true;
    }
    scrollTo(index);
    QTableView::edit(index, AllEditTriggers, nullptr);
    if (QWidget* editor = indexWidget(index)) {
        prepareEditor(*editor, typed);
    }
    return true;
}

/// A typed key replaces what was there. Any other start puts the caret at the end.
void CellGrid::prepareEditor(QWidget& editor, const QKeyEvent* typed) {
    if (auto* line = qobject_cast<QLineEdit*>(&editor)) {
        // As in a spreadsheet, a number typed over a percentage is a percentage.
        const bool keepsSign = currentIndex().column() == SheetModel::ValueColumn &&
                               line->text().endsWith('%') && typed &&
                               QString("0123456789-.,").contains(typed->text());
        const int end = static_cast<int>(line->text().size()) - (keepsSign ? 1 : 0);
        typed ? line->setSelection(0, end) : line->end(false);
    } else if (auto* formula = qobject_cast<FormulaEditor*>(&editor); formula && typed) {
        formula->selectAll();
    } else if (auto* box = qobject_cast<QComboBox*>(&editor); box && !typed) {
        connect(box, &QComboBox::activated, this, &CellGrid::finishEditing, Qt::QueuedConnection);
        box->showPopup();
    }
    if (typed) {
        const std::unique_ptr<QKeyEvent> again(typed->clone());
        QApplication::sendEvent(&editor, again.get());
    }
}

void CellGrid::explainReadOnly(const QModelIndex& index, EditTrigger trigger) {
    const Cell* cell = model_->cellIn(index.row());
    if (cell && cell->inputTable()) {
        Q_EMIT hinted(tr("The rows and columns of an input table are edited in the Value panel."));
    } else if (trigger == AnyKeyPressed || index.column() != SheetModel::ValueColumn) {
        Q_EMIT hinted(tr("This comes from the cell's formula. Edit the formula to change it."));
    } else {
        editColumn(SheetModel::FormulaColumn);
    }
}

void CellGrid::closeEditor(QWidget* editor, QAbstractItemDelegate::EndEditHint /*hint*/) {
    QTableView::closeEditor(editor, QAbstractItemDelegate::NoHint);
    Q_EMIT formulaEditorChanged(nullptr);
}

bool CellGrid::workControl(const QKeyEvent& event) {
    using Type = ValueControl::Type;
    const QModelIndex index = currentIndex().siblingAtColumn(SheetModel::ValueColumn);
    const ValueControl control(*model_, index, visualRect(index));
    const QKeyCombination key = event.keyCombination();
    const bool presses =
        key == QKeyCombination(Qt::Key_Space) && currentIndex().column() == SheetModel::ValueColumn;
    if (control.type() == Type::CheckBox && presses) {
        control.toggle();
    } else if (control.type() == Type::Choice && presses) {
        control.offerChoices(*viewport());
    } else if (control.type() == Type::Button && presses) {
        Q_EMIT runRequested(control.cell());
    } else if (control.type() == Type::Slider &&
               (key == (Qt::ALT | Qt::Key_Left) || key == (Qt::ALT | Qt::Key_Right))) {
        control.slideBy(event.key() == Qt::Key_Left ? -1 : 1);
    } else {
        return false;
    }
    return true;
}

bool CellGrid::pressControl(const QMouseEvent& event) {
    const QModelIndex index = indexAt(event.pos());
    const ValueControl control(*model_, index, visualRect(index));
    if (event.button() != Qt::LeftButton || event.modifiers() ||
        !control.area().contains(event.pos())) {
        return false;
    }
    // The current cell stays, so that a chart of it can be watched while a slider moves.
    if (control.type() == ValueControl::Type::Slider) {
        drag_ = {index, control.slideTo(event.pos().x(), false)};
        return true;
    }
    goTo(index.row(), index.column());
    if (control.type() == ValueControl::Type::Button) {
        Q_EMIT runRequested(control.cell());
    } else if (control.type() == ValueControl::Type::Choice) {
        control.offerChoices(*viewport());
    } else {
        control.toggle();
    }
    return true;
}

void CellGrid::mousePressEvent(QMouseEvent* event) {
    if (!pressControl(*event)) {
        QTableView::mousePressEvent(event);
    }
}

void CellGrid::mouseDoubleClickEvent(QMouseEvent* event) {
    if (!pressControl(*event)) {
        QTableView::mouseDoubleClickEvent(event);
    }
}

void CellGrid::mouseMoveEvent(QMouseEvent* event) {
    const ValueControl control(*model_, drag_.slider, visualRect(drag_.slider));
    if (control.type() == ValueControl::Type::Slider) {
        drag_.hasMoved = control.slideTo(event->pos().x(), drag_.hasMoved) || drag_.hasMoved;
    } else {
        QTableView::mouseMoveEvent(event);
    }
}

void CellGrid::mouseReleaseEvent(QMouseEvent* event) {
    if (!std::exchange(drag_, {}).slider.isValid()) {
        QTableView::mouseReleaseEvent(event);
    }
}

} // namespace cascade::gui
