#include "widgets/values/value_table.h"

#include "models/values/value_reader.h"
#include "widgets/controls/selected_lines.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QStyledItemDelegate>

#include <algorithm>

namespace cascade::gui {
namespace {

/// A recalculation that ends while a cell is being typed must not replace what was typed.
class TypingDelegate final : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    void setEditorData(QWidget* editor, const QModelIndex& index) const override {
        if (!editor->property("isFilled").toBool()) {
            editor->setProperty("isFilled", true);
            QStyledItemDelegate::setEditorData(editor, index);
        }
    }
};

bool isOwnShortcut(const QKeyEvent& key) {
    return key.matches(QKeySequence::Copy) || key.matches(QKeySequence::Paste) ||
           key.matches(QKeySequence::Delete) || key.matches(QKeySequence::SelectAll) ||
           key.matches(QKeySequence::Cut) || key.key() == Qt::Key_F2;
}

} // namespace

ValueTable::ValueTable() {
    setObjectName("valueTable");
    setAccessibleName(tr("Table"));
    setItemDelegate(new TypingDelegate(this));
    setWordWrap(false);
    setSelectionMode(ContiguousSelection);
    setEditTriggers(DoubleClicked | EditKeyPressed | AnyKeyPressed);
    setHorizontalScrollMode(ScrollPerPixel);
    setContextMenuPolicy(Qt::CustomContextMenu);
    setTabKeyNavigation(false);
    // A header that highlights its sections asks about every cell of a selected column.
    horizontalHeader()->setHighlightSections(false);
    horizontalHeader()->setSortIndicatorShown(true);
    horizontalHeader()->setSortIndicatorClearable(true);
    horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    horizontalHeader()->setContextMenuPolicy(Qt::CustomContextMenu);
    horizontalHeader()->setResizeContentsPrecision(0);
    disconnect(horizontalHeader(), &QHeaderView::sectionPressed, this, nullptr);
    disconnect(horizontalHeader(), &QHeaderView::sectionEntered, this, nullptr);
    verticalHeader()->setHighlightSections(false);
    verticalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    connect(this, &QTableView::doubleClicked, this, &ValueTable::open);
}

std::vector<int> ValueTable::selectedRows() const {
    return rowsOf(selectionModel()->selection());
}

std::vector<int> ValueTable::selectedColumns() const {
    return columnsOf(selectionModel()->selection());
}

void ValueTable::fitColumns() {
    for (int column = 0; column < std::min(model()->columnCount(), PageKey::columns); ++column) {
        int width = horizontalHeader()->sectionSizeHint(column);
        for (int row = 0; row < std::min(model()->rowCount(), PageKey::rows); ++row) {
            width = std::max(width, widthOf(model()->index(row, column)));
        }
        setColumnWidth(column, width);
    }
}

void ValueTable::dataChanged(const QModelIndex& first, const QModelIndex& last,
                             const QList<int>& roles) {
    QTableView::dataChanged(first, last, roles);
    // A number that is cut short reads as another.
    const int bottom = rowAt(viewport()->height());
    const int right = columnAt(viewport()->width());
    for (int column = std::max(columnAt(0), first.column());
         column <= (right < 0 ? last.column() : std::min(right, last.column())); ++column) {
        int width = columnWidth(column);
        for (int row = std::max(rowAt(0), first.row());
             row <= std::min(bottom < 0 ? rowAt(0) + PageKey::rows : bottom, last.row()); ++row) {
            const QModelIndex index = model()->index(row, column);
            if (index.data(Qt::TextAlignmentRole).toInt() & Qt::AlignRight) {
                width = std::max(width, widthOf(index));
            }
        }
        setColumnWidth(column, width);
    }
}

int ValueTable::widthOf(const QModelIndex& index) const {
    const int letter = fontMetrics().averageCharWidth();
    return std::clamp(fontMetrics().horizontalAdvance(index.data().toString()) + 2 * letter,
                      10 * letter, 36 * letter);
}

bool ValueTable::event(QEvent* event) {
    // The window's Edit menu has these keys too, and means the workbook's cells by them.
    if (event->type() == QEvent::ShortcutOverride &&
        isOwnShortcut(*static_cast<QKeyEvent*>(event))) {
        event->accept();
        return true;
    }
    return QTableView::event(event);
}

void ValueTable::keyPressEvent(QKeyEvent* event) {
    const bool isEnter = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
    if (event->matches(QKeySequence::Copy)) {
        Q_EMIT copyRequested();
    } else if (event->matches(QKeySequence::Paste)) {
        Q_EMIT pasteRequested();
    } else if (event->matches(QKeySequence::Delete)) {
        Q_EMIT clearRequested();
    } else if (event->key() == Qt::Key_Backspace || event->matches(QKeySequence::Back)) {
        Q_EMIT backRequested();
    } else if (isEnter && state() != EditingState) {
        currentIndex().flags().testFlag(Qt::ItemIsEditable) ? edit(currentIndex())
                                                            : open(currentIndex());
    } else if (event->text().isEmpty() || currentIndex().flags().testFlag(Qt::ItemIsEditable)) {
        // Typing elsewhere would search every row for the letter.
        QTableView::keyPressEvent(event);
    } else if (event->matches(QKeySequence::SelectAll)) {
        selectAll();
    }
}

void ValueTable::closeEditor(QWidget* editor, QAbstractItemDelegate::EndEditHint hint) {
    QTableView::closeEditor(editor, hint);
    const QModelIndex below = currentIndex().siblingAtRow(currentIndex().row() + 1);
    if (hint == QAbstractItemDelegate::SubmitModelCache && below.isValid()) {
        setCurrentIndex(below);
    }
}

void ValueTable::open(const QModelIndex& index) {
    if (index.isValid() && !index.flags().testFlag(Qt::ItemIsEditable)) {
        Q_EMIT opened(index);
    }
}

} // namespace cascade::gui
