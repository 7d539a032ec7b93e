#pragma once

#include "presentation/chart_data.h"

#include <QImage>
#include <QLocale>
#include <QPalette>

#include <memory>

class QChart;

namespace cascade::gui {

/// All that is needed to draw a chart.
struct ChartPicture {
    QString title;
    Chart chart;
    ChartData data;
    QLocale locale;
    QString caveats; ///< An exported picture has them under its title.
};

std::unique_ptr<QChart> drawChart(const ChartPicture& picture, const QPalette& palette);
/// For a document or a slide: on white, and of one size whatever the window's is.
QImage renderChart(const ChartPicture& picture);

} // namespace cascade::gui
