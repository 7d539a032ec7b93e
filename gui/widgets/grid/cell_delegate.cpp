#include "widgets/grid/cell_delegate.h"

#include "models/cells/sheet_model.h"
#include "widgets/editor/formula_editor.h"

#include <QComboBox>
#include <QKeyEvent>
#include <QLineEdit>

#include <algorithm>

namespace cascade::gui {
namespace {

/// Grows downwards with its text, and upwards at the foot of the grid.
void fitToText(FormulaEditor& editor) {
    constexpr int mostLines = 8;
    const int lines = std::clamp(editor.document()->lineCount(), 1, mostLines);
    QRect box = editor.geometry();
    box.setHeight(std::max(editor.heightFor(lines), editor.minimumHeight()));
    box.moveBottom(std::min(box.bottom(), editor.parentWidget()->height() - 1));
    editor.setGeometry(box);
}

} // namespace

QWidget* CellDelegate::createEditor(QWidget* parent, const QStyleOptionViewItem& /*option*/,
                                    const QModelIndex& index) const {
    isEditorFilled_ = false;
    QWidget* editor = nullptr;
    if (index.column() == SheetModel::FormulaColumn) {
        editor = createFormulaEditor(parent);
    } else if (index.column() == SheetModel::LanguageColumn) {
        editor = createKindBox(parent);
    } else {
        auto* line = new QLineEdit(parent);
        line->setMaxLength(INT_MAX);
        editor = line;
    }
    editor->setAccessibleName(
        model().headerData(index.column(), Qt::Horizontal, Qt::DisplayRole).toString());
    return editor;
}

QWidget* CellDelegate::createFormulaEditor(QWidget* parent) const {
    auto* editor = new FormulaEditor(model().document(), parent);
    editor->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    // An outline like that of the current cell.
    editor->setForegroundRole(QPalette::Highlight);
    editor->setFrameStyle(QFrame::Box | QFrame::Plain);
    editor->setLineWidth(2);
    editor->document()->setDocumentMargin(3);
    connect(
        editor->document()->documentLayout(), &QAbstractTextDocumentLayout::documentSizeChanged,
        editor, [editor] { fitToText(*editor); }, Qt::QueuedConnection);
    Q_EMIT formulaEditorOpened(editor);
    return editor;
}

QWidget* CellDelegate::createKindBox(QWidget* parent) const {
    auto* box = new QComboBox(parent);
    for (const CellKind kind : {CellKind::PowerFx, CellKind::M, CellKind::Action}) {
        box->addItem(CellEdits::nameOf(kind));
    }
    return box;
}

void CellDelegate::setEditorData(QWidget* editor, const QModelIndex& index) const {
    if (std::exchange(isEditorFilled_, true)) {
        return;
    }
    if (auto* formula = qobject_cast<FormulaEditor*>(editor)) {
        formula->setDraft(CellEdits(model().document()).draftOf(model().cellAt(index.row())));
        formula->moveCursor(QTextCursor::End);
    } else if (auto* box = qobject_cast<QComboBox*>(editor)) {
        box->setCurrentIndex(index.data(Qt::EditRole).toInt());
    } else if (auto* line = qobject_cast<QLineEdit*>(editor)) {
        line->setText(index.data(Qt::EditRole).toString());
    }
}

void CellDelegate::setModelData(QWidget* editor, QAbstractItemModel* target,
                                const QModelIndex& index) const {
    if (auto* formula = qobject_cast<FormulaEditor*>(editor)) {
        CellEdits edits(model().document());
        const Draft draft = formula->draft();
        wasRefused_ = (formula->isChanged() || edits.readsOtherwiseNow(draft.place.cell)) &&
                      !edits.store(draft);
    } else if (auto* box = qobject_cast<QComboBox*>(editor)) {
        wasRefused_ = !target->setData(index, box->currentIndex());
    } else if (auto* line = qobject_cast<QLineEdit*>(editor); line->isModified()) {
        QString text = line->text();
        if (index.column() == SheetModel::ValueColumn && text.endsWith("%%")) {
            text.chop(1); // One was there already: see CellGrid::edit.
        }
        wasRefused_ = !target->setData(index, text);
    }
}

void CellDelegate::updateEditorGeometry(QWidget* editor, const QStyleOptionViewItem& option,
                                        const QModelIndex& /*index*/) const {
    QRect box = option.rect;
    if (auto* formula = qobject_cast<FormulaEditor*>(editor)) {
        // It covers the cell's value, which is about to change anyway.
        box.setRight(std::max(box.right(), editor->parentWidget()->width() - 1));
        formula->setMinimumHeight(box.height());
        formula->setGeometry(box);
        fitToText(*formula);
    } else {
        box.setWidth(std::max(box.width(), editor->minimumSizeHint().width()));
        editor->setGeometry(box);
    }
}

bool CellDelegate::finish(QWidget* editor) {
    wasRefused_ = false;
    Q_EMIT commitData(editor);
    if (wasRefused_) {
        return false;
    }
    Q_EMIT closeEditor(editor);
    return true;
}

bool CellDelegate::eventFilter(QObject* watched, QEvent* event) {
    auto* editor = qobject_cast<QWidget*>(watched);
    if (!editor || event->type() != QEvent::KeyPress) {
        return CellPainter::eventFilter(watched, event);
    }
    const auto& press = *static_cast<QKeyEvent*>(event);
    if (const auto* formula = qobject_cast<FormulaEditor*>(editor);
        formula && formula->completesWith(press)) {
        return false;
    }
    if (press.key() == Qt::Key_Escape) {
        Q_EMIT closeEditor(editor);
    } else if (!endsEdit(*editor, press)) {
        return false;
    } else if (finish(editor)) {
        Q_EMIT leftWith(static_cast<Qt::Key>(press.key()));
    }
    return true;
}

bool CellDelegate::endsEdit(const QWidget& editor, const QKeyEvent& event) const {
    switch (event.key()) {
    case Qt::Key_Tab:
    case Qt::Key_Backtab:
        return true;
    case Qt::Key_Return:
    case Qt::Key_Enter:
        return !editor.inherits("QPlainTextEdit") ||
               !(event.modifiers() & (Qt::ShiftModifier | Qt::AltModifier));
    case Qt::Key_Up:
    case Qt::Key_Down:
        if (const auto* formula = qobject_cast<const FormulaEditor*>(&editor)) {
            return formula->document()->lineCount() == 1;
        }
        return editor.inherits("QLineEdit");
    default:
        return false;
    }
}

} // namespace cascade::gui
