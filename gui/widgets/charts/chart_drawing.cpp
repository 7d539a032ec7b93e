#include "widgets/charts/chart_drawing.h"

#include "document/strings.h"
#include "widgets/charts/chart_axes.h"

#include <QAbstractAxis>
#include <QBarSeries>
#include <QBarSet>
#include <QChart>
#include <QGraphicsLayout>
#include <QGraphicsScene>
#include <QLineSeries>
#include <QPainter>
#include <QScatterSeries>

#include <array>

namespace cascade::gui {
namespace {

/// Okabe and Ito's, which people with any colour blindness tell apart.
constexpr std::array<QRgb, 6> seriesColors{0x0072B2, 0xE69F00, 0x009E73,
                                           0xCC79A7, 0x56B4E9, 0xD55E00};

void addBars(QChart& chart, const ChartData& data) {
    auto* bars = new QBarSeries;
    for (std::size_t index = 0; const auto& [name, points] : data.series) {
        QList<double> heights(std::ssize(data.categories));
        for (const auto [x, y] : points) {
            heights[static_cast<qsizetype>(x)] = y;
        }
        auto* set = new QBarSet(chartLabel(name));
        set->append(heights);
        set->setColor(seriesColors.at(index++ % seriesColors.size()));
        set->setBorderColor(Qt::transparent);
        bars->append(set);
    }
    bars->setBarWidth(0.7);
    chart.addSeries(bars);
}

void addPoints(QChart& chart, const ChartData& data, bool areJoined) {
    constexpr std::size_t mostMarked = 30;
    for (std::size_t index = 0; const auto& [name, points] : data.series) {
        QList<QPointF> positions;
        for (const auto [x, y] : points) {
            positions << QPointF(x, y);
        }
        const QColor color(seriesColors.at(index++ % seriesColors.size()));
        QXYSeries* series =
            areJoined ? static_cast<QXYSeries*>(new QLineSeries) : new QScatterSeries;
        series->setName(chartLabel(name));
        series->replace(positions);
        series->setBrush(color);
        series->setPen(QPen(color, areJoined ? 2 : 1));
        series->setMarkerSize(areJoined ? 3 : 6);
        if (areJoined) {
            series->setPointsVisible(points.size() <= mostMarked);
        }
        chart.addSeries(series);
    }
}

void addAxis(QChart& chart, QAbstractAxis* axis, Qt::Alignment side, const QPalette& palette) {
    QColor faint = palette.text().color();
    faint.setAlphaF(0.15F);
    chart.addAxis(axis, side);
    axis->setTruncateLabels(false);
    axis->setLabelsColor(palette.text().color());
    axis->setTitleBrush(palette.text());
    axis->setGridLineColor(faint);
    axis->setLinePenColor(faint);
    for (QAbstractSeries* series : chart.series()) {
        series->attachAxis(axis);
    }
}

} // namespace

std::unique_ptr<QChart> drawChart(const ChartPicture& picture, const QPalette& palette) {
    auto chart = std::make_unique<QChart>();
    chart->setLocale(picture.locale);
    chart->setLocalizeNumbers(true);
    chart->setBackgroundBrush(palette.base());
    chart->setBackgroundRoundness(0);
    chart->layout()->setContentsMargins(0, 0, 0, 0);
    chart->setMargins({6, 6, 12, 2});
    chart->setTitleBrush(palette.text());
    chart->setTitle(chartLabel(viewOf(picture.title)));
    chart->legend()->setLabelColor(palette.text().color());
    chart->legend()->setVisible(picture.data.series.size() > 1);

    const bool hasBars = picture.chart.style == Chart::Style::Bar;
    hasBars ? addBars(*chart, picture.data)
            : addPoints(*chart, picture.data, picture.chart.style == Chart::Style::Line);
    QAbstractAxis* across = makeHorizontalAxis(picture);
    across->setTitleText(chartLabel(picture.chart.x));
    addAxis(*chart, across, Qt::AlignBottom, palette);

    QAbstractAxis* up = makeVerticalAxis(picture);
    up->setTitleText(picture.chart.y.size() == 1 ? chartLabel(picture.chart.y.front()) : "");
    addAxis(*chart, up, Qt::AlignLeft, palette);
    return chart;
}

QImage renderChart(const ChartPicture& picture) {
    constexpr QSize size(800, 450);
    constexpr int density = 2;
    QPalette paper;
    paper.setColor(QPalette::Base, Qt::white);
    paper.setColor(QPalette::Text, Qt::black);
    QGraphicsScene scene(QRectF({}, size));
    QChart* chart = drawChart(picture, paper).release();
    if (!picture.caveats.isEmpty()) {
        chart->setTitle("<center>" + chart->title() + "<br><small>" +
                        picture.caveats.toHtmlEscaped());
    }
    scene.addItem(chart);
    chart->resize(size);
    chart->layout()->activate();

    QImage image(size * density, QImage::Format_RGB32);
    image.fill(Qt::white);
    QPainter painter(&image);
    painter.setRenderHint(QPainter::Antialiasing);
    scene.render(&painter);
    return image;
}

} // namespace cascade::gui
