#pragma once

#include "widgets/grid/cell_painter.h"

namespace cascade::gui {

class FormulaEditor;

/// Edits the grid's cells in place, with a spreadsheet's keys for ending an edit.
class CellDelegate : public CellPainter {
    Q_OBJECT

public:
    using CellPainter::CellPainter;

    QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& option,
                          const QModelIndex& index) const override;
    void setEditorData(QWidget* editor, const QModelIndex& index) const override;
    void setModelData(QWidget* editor, QAbstractItemModel* model,
                      const QModelIndex& index) const override;
    void updateEditorGeometry(QWidget* editor, const QStyleOptionViewItem& option,
                              const QModelIndex& index) const override;

    /// Stores what was typed and closes the editor. If that is refused, the editor stays.
    bool finish(QWidget* editor);

Q_SIGNALS:
    void formulaEditorOpened(FormulaEditor* editor) const;
    /// An edit was ended with this key, which should now move the current cell.
    void leftWith(Qt::Key key);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QWidget* createFormulaEditor(QWidget* parent) const;
    QWidget* createKindBox(QWidget* parent) const;
    bool endsEdit(const QWidget& editor, const QKeyEvent& event) const;

    /// Results that arrive during an edit must not replace what is being typed.
    mutable bool isEditorFilled_ = false;
    mutable bool wasRefused_ = false;
};

} // namespace cascade::gui
