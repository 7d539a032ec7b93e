#pragma once

#include "core/values/origin.h"

#include <QCoreApplication>
#include <QStyleOptionViewItem>

namespace cascade::gui {

class SheetModel;

/// What the Value column has for the mouse: an input's slider, check box or choices, or an action's
/// button. It is drawn, not a widget, so that a sheet may have any number. It lives for one event.
class ValueControl {
    Q_DECLARE_TR_FUNCTIONS(ValueControl)

public:
    enum class Type : std::uint8_t { None, Slider, CheckBox, Choice, Button };

    /// `box` is the rectangle of the grid's cell.
    ValueControl(const SheetModel& model, const QModelIndex& index, const QRect& box = {});

    Type type() const { return type_; }
    CellId cell() const { return cell_; }
    /// At the left of the box. Empty without a control.
    QRect area() const;
    void paint(QPainter& painter, const QStyleOptionViewItem& option) const;

    void toggle() const;
    /// Opens a menu of a parameter's values below the box, which is in `view`.
    void offerChoices(QWidget& view) const;
    /// Each returns whether the value changed. A drag `continues` its first step.
    bool slideTo(int x, bool continues) const;
    bool slideBy(int steps) const;

private:
    QRect track() const;
    void paintSlider(QPainter& painter, const QPalette& palette) const;
    bool setSteps(double steps, bool continues) const;

    const SheetModel& model_;
    CellId cell_;
    QRect box_;
    Type type_ = Type::None;
};

} // namespace cascade::gui
