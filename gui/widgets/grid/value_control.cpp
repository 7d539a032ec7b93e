#include "widgets/grid/value_control.h"

#include "core/values/settled.h"
#include "culture/culture.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "models/appearance/colors.h"
#include "models/cells/sheet_model.h"
#include "value_text/display.h"
#include "value_text/typed_values.h"

#include <QMenu>
#include <QPainter>

#include <algorithm>
#include <cmath>

namespace cascade::gui {

ValueControl::ValueControl(const SheetModel& model, const QModelIndex& index, const QRect& box)
    : model_(model), cell_(model.cellAt(index.row())), box_(box) {
    const Cell* cell = model.cellIn(index.row());
    if (!cell || index.column() != SheetModel::ValueColumn) {
        return;
    }
    const CellStatus& status = model.document().status(cell_);
    if (cell->isAction()) {
        type_ = status.kind == Kind::Error ? Type::None : Type::Button;
    } else if (status.kind == Kind::Logical && model.lookOf(cell_).isInput) {
        type_ = Type::CheckBox;
    } else if (!status.choices.empty()) {
        type_ = Type::Choice;
    } else if (cell->slider && status.scalar.isNumeric() && model.lookOf(cell_).isInput) {
        type_ = Type::Slider;
    }
}

QRect ValueControl::area() const {
    const int unit = box_.height();
    const int width = type_ == Type::Slider   ? box_.width() * 11 / 20
                      : type_ == Type::Button ? 3 * unit
                                              : unit;
    return {box_.topLeft(), QSize(type_ == Type::None ? 0 : std::min(width, box_.width()), unit)};
}

QRect ValueControl::track() const {
    const int margin = box_.height() / 2;
    return area().adjusted(margin, 0, -margin, 0);
}

void ValueControl::paint(QPainter& painter, const QStyleOptionViewItem& option) const {
    const QStyle& style = *option.widget->style();
    QStyleOptionButton button;
    button.palette = option.palette;
    button.state = QStyle::State_Enabled | QStyle::State_Raised;
    if (type_ == Type::Slider) {
        paintSlider(painter, option.palette);
    } else if (type_ == Type::Button) {
        button.rect = area().adjusted(3, 1, 0, -1);
        button.text = tr("Run");
        style.drawControl(QStyle::CE_PushButton, &button, &painter);
    } else if (type_ == Type::Choice) {
        button.rect = area().adjusted(4, 4, -4, -4);
        style.drawPrimitive(QStyle::PE_IndicatorArrowDown, &button, &painter);
    } else if (type_ == Type::CheckBox) {
        const int side = style.pixelMetric(QStyle::PM_IndicatorWidth);
        button.rect = QStyle::alignedRect(Qt::LeftToRight, Qt::AlignCenter, {side, side}, area());
        button.state |= model_.document().status(cell_).scalar.asLogical() ? QStyle::State_On
                                                                           : QStyle::State_Off;
        style.drawPrimitive(QStyle::PE_IndicatorCheckBox, &button, &painter);
    }
}

void ValueControl::paintSlider(QPainter& painter, const QPalette& palette) const {
    const Slider& slider = *model_.cellIn(model_.rowOf(cell_))->slider;
    const double value = model_.document().status(cell_).scalar.toDouble();
    const double share =
        std::clamp((value - slider.minimum) / (slider.maximum - slider.minimum), 0.0, 1.0);
    const QRectF line = track();
    const QPointF start(line.left(), line.center().y());
    const QPointF knob = start + QPointF(share * line.width(), 0);
    const QColor accent = colorsFor(palette).accent;
    QColor groove = colorsFor(palette).muted;
    groove.setAlphaF(0.4F);

    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(groove, 3, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(start, start + QPointF(line.width(), 0));
    painter.setPen(QPen(accent, 3, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(start, knob);
    painter.setPen(QPen(accent, 2));
    painter.setBrush(palette.base());
    painter.drawEllipse(knob, line.height() / 5, line.height() / 5);
    painter.restore();
}

void ValueControl::toggle() const {
    WorkbookDocument& document = model_.document();
    CellEdits edits(document);
    const bool isChecked = document.status(cell_).scalar.asLogical();
    edits.modify(cell_, [&](Cell& cell) { edits.setValue(cell, !isChecked); });
}

void ValueControl::offerChoices(QWidget& view) const {
    WorkbookDocument& document = model_.document();
    const CellStatus& status = document.status(cell_);
    auto* menu = new QMenu(&view);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    for (const Value& choice : status.choices) {
        const QString title = toQt(oneLine(displayText(choice, document.locale())));
        QAction* item =
            menu->addAction(plainTitle(title), &document, [&document, id = cell_, choice] {
                CellEdits edits(document);
                edits.modify(id, [&](Cell& cell) { edits.setValue(cell, choice); });
            });
        item->setCheckable(true);
        item->setChecked(certainlySame(choice, status.scalar));
    }
    menu->popup(view.mapToGlobal(box_.bottomLeft()));
}

bool ValueControl::slideTo(int x, bool continues) const {
    const Slider& slider = *model_.document().contents().cell(cell_).slider;
    const double share = static_cast<double>(x - track().left()) / std::max(track().width(), 1);
    return setSteps(share * (slider.maximum - slider.minimum) / slider.step, continues);
}

bool ValueControl::slideBy(int steps) const {
    const Slider& slider = *model_.document().contents().cell(cell_).slider;
    const double value = model_.document().status(cell_).scalar.toDouble();
    return setSteps((value - slider.minimum) / slider.step + steps, false);
}

bool ValueControl::setSteps(double steps, bool continues) const {
    WorkbookDocument& document = model_.document();
    Cell cell = document.contents().cell(cell_);
    const auto [minimum, maximum, step] = *cell.slider;
    const double number = std::clamp(minimum + std::round(steps) * step, minimum, maximum);
    // No more decimals than the range has, so that three steps of 0.1 make 0.3.
    constexpr int digits = 13;
    const int decimals = digits - static_cast<int>(std::log10(std::max(maximum, -minimum)));
    const QString text = QString::number(number, 'f', std::max(decimals, 0));
    const auto value = readTypedValue(viewOf(text), Kind::Decimal, Culture::invariant());
    CellEdits(document).setValue(cell, value ? Value(value->asDecimal().normalized()) : number);
    if (cell == document.contents().cell(cell_)) {
        return false;
    }
    const QString label = tr("Slide %1").arg(toQt(cell.name));
    const Edits edits{edit::ReplaceCell{cell_, std::move(cell)}};
    return continues ? document.continueChange(label, edits) : document.change(label, edits);
}

} // namespace cascade::gui
