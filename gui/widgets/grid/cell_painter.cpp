#include "widgets/grid/cell_painter.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "models/appearance/colors.h"
#include "models/appearance/token_formats.h"
#include "models/cells/afterglow.h"
#include "models/cells/sheet_model.h"
#include "models/verification/test_marks.h"
#include "value_text/display.h"
#include "widgets/controls/elided_label.h"
#include "widgets/controls/theme.h"
#include "widgets/grid/value_control.h"

#include <QAbstractItemView>
#include <QPainter>

namespace cascade::gui {
namespace {

constexpr int padding = 5;

QColor faded(QColor color, double strength) {
    color.setAlphaF(static_cast<float>(strength));
    return color;
}

} // namespace

CellPainter::CellPainter(SheetModel& model, const Afterglow& afterglow, QObject* parent)
    : QStyledItemDelegate(parent), model_(model), afterglow_(afterglow) {}

void CellPainter::paint(QPainter* painter, const QStyleOptionViewItem& option,
                        const QModelIndex& index) const {
    const CellId id = model_.cellAt(index.row());
    const bool hasCell = model_.cellIn(index.row()) != nullptr;
    painter->save();
    paintBackground(*painter, option, index);

    const ValueControl control(model_, index, option.rect);
    control.paint(*painter, option);
    QRect box = option.rect.adjusted(control.area().width() + padding, 0, -padding, 0);
    const QString text = index.data().toString();
    if (hasCell && index.column() == SheetModel::NameColumn) {
        paintBesideName(*painter, option, id, box);
    }
    painter->setPen(textColor(option.palette, index));
    if (hasCell && index.column() == SheetModel::FormulaColumn) {
        const Span whole{0, static_cast<std::uint32_t>(text.size())};
        painter->setFont(model_.cellIn(index.row())->formula() ? formulaFont() : option.font);
        drawFormattedLine(*painter, box, text,
                          tokenFormats(model_.lookOf(id).formula.tokens, whole, option.palette));
    } else {
        QFont font = option.font;
        font.setItalic(!hasCell || (index.column() == SheetModel::ValueColumn &&
                                    model_.document().status(id).isPending));
        painter->setFont(font);
        const auto alignment = index.data(Qt::TextAlignmentRole).value<Qt::Alignment>();
        // The names of related queries often differ only at their ends.
        const auto cut =
            index.column() == SheetModel::NameColumn ? Qt::ElideMiddle : Qt::ElideRight;
        painter->drawText(box, static_cast<int>(alignment | Qt::AlignVCenter),
                          painter->fontMetrics().elidedText(text, cut, box.width()));
    }

    if (const auto* view = qobject_cast<const QAbstractItemView*>(option.widget);
        view && view->currentIndex() == index) {
        const Colors& colors = colorsFor(option.palette);
        painter->setPen(QPen(view->hasFocus() ? colors.accent : colors.muted, 2, Qt::SolidLine,
                             Qt::SquareCap, Qt::MiterJoin));
        painter->drawRect(QRectF(option.rect).adjusted(1, 1, -1, -1));
    }
    painter->restore();
}

void CellPainter::paintBesideName(QPainter& painter, const QStyleOptionViewItem& option, CellId id,
                                  QRect& box) const {
    constexpr int right = Qt::AlignRight | Qt::AlignVCenter;
    const QFontMetrics& metrics = option.fontMetrics;
    painter.setFont(option.font);
    if (const TestMonitor::Entry* test = model_.document().tests().entryOf(id)) {
        painter.setPen(colorOf(*test, option.palette));
        painter.drawText(box, right, markOf(*test));
        box.setRight(box.right() - metrics.height());
    }
    const Cell& cell = model_.document().contents().cell(id);
    const int room = box.width() - metrics.horizontalAdvance(toQt(cell.name)) - 2 * padding;
    if (!cell.group.empty() && room > 2 * metrics.height()) {
        painter.setPen(colorsFor(option.palette).muted);
        painter.drawText(box, right,
                         metrics.elidedText(toQt(oneLine(cell.group)), Qt::ElideRight, room));
    }
}

void CellPainter::paintBackground(QPainter& painter, const QStyleOptionViewItem& option,
                                  const QModelIndex& index) const {
    const Colors& colors = colorsFor(option.palette);
    // The style has filled a selected cell with a colour on which tokens cannot be read.
    painter.fillRect(option.rect, option.palette.base());
    if (model_.cellIn(index.row()) && index.column() == SheetModel::ValueColumn) {
        const CellId id = model_.cellAt(index.row());
        const CellStatus& status = model_.document().status(id);
        if (status.kind == Kind::Error && !status.isPending) {
            painter.fillRect(option.rect, colors.errorFill);
        } else if (!status.problems.empty() && !status.isPending) {
            painter.fillRect(option.rect, colors.warningFill);
        } else if (model_.lookOf(id).isInput) {
            painter.fillRect(option.rect, colors.inputFill);
        }
        painter.fillRect(option.rect,
                         faded(colors.recalculatedFill, 0.8 * afterglow_.strengthAt(id)));
    }
    if (option.state.testFlag(QStyle::State_Selected)) {
        painter.fillRect(option.rect, faded(colors.accent, 0.16));
    }
    const QColor rule = faded(colors.muted, 0.25);
    painter.fillRect(option.rect.adjusted(option.rect.width() - 1, 0, 0, -1), rule);
    painter.fillRect(option.rect.adjusted(0, option.rect.height() - 1, 0, 0), rule);
}

QColor CellPainter::textColor(const QPalette& palette, const QModelIndex& index) const {
    const Colors& colors = colorsFor(palette);
    const Cell* cell = model_.cellIn(index.row());
    if (!cell) {
        return colors.muted;
    }
    const CellId id = model_.cellAt(index.row());
    const CellStatus& status = model_.document().status(id);
    const QColor plain = palette.color(QPalette::Text);
    switch (index.column()) {
    case SheetModel::NameColumn:
        return plain;
    case SheetModel::FormulaColumn:
        return cell->formula() ? plain : colors.muted;
    case SheetModel::ValueColumn:
        if (status.isPending) {
            return faded(colors.muted, 0.7);
        }
        if (status.kind == Kind::Error) {
            return colors.error;
        }
        return model_.lookOf(id).isInput ? colors.input : plain;
    default:
        return colors.muted;
    }
}

} // namespace cascade::gui
