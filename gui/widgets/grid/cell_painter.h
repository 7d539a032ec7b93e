#pragma once

#include "core/values/origin.h"

#include <QStyledItemDelegate>

namespace cascade::gui {

class Afterglow;
class SheetModel;

/// Draws the grid's cells: inputs in blue, errors in red, pending values faint and in italics.
class CellPainter : public QStyledItemDelegate {
    Q_OBJECT

public:
    CellPainter(SheetModel& model, const Afterglow& afterglow, QObject* parent);

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override;

protected:
    SheetModel& model() const { return model_; }

private:
    /// The mark of a test, whose room it takes from `box`, and the group if the name leaves room.
    void paintBesideName(QPainter& painter, const QStyleOptionViewItem& option, CellId id,
                         QRect& box) const;
    void paintBackground(QPainter& painter, const QStyleOptionViewItem& option,
                         const QModelIndex& index) const;
    QColor textColor(const QPalette& palette, const QModelIndex& index) const;

    SheetModel& model_;
    const Afterglow& afterglow_;
};

} // namespace cascade::gui
