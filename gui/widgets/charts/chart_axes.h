#pragma once

#include "widgets/charts/chart_drawing.h"

class QAbstractAxis;

namespace cascade::gui {

/// Qt Charts takes every title and label for markup. This one shows as it is written.
QString chartLabel(std::u16string_view text, std::size_t longest = 60);

/// Each spans the picture's points, and is for a QChart to own.
QAbstractAxis* makeHorizontalAxis(const ChartPicture& picture);
QAbstractAxis* makeVerticalAxis(const ChartPicture& picture);

} // namespace cascade::gui
