#include "widgets/charts/chart_axes.h"

#include "document/strings.h"
#include "value_text/display.h"

#include <QBarCategoryAxis>
#include <QCategoryAxis>
#include <QDateTime>
#include <QValueAxis>

#include <algorithm>
#include <cmath>

namespace cascade::gui {
namespace {

using Scale = ChartData::Scale;

std::pair<double, double> rangeOf(const ChartData& data, double ChartData::Point::* axis) {
    double least = INFINITY;
    double most = -least;
    for (const ChartData::Series& series : data.series) {
        for (const ChartData::Point& point : series.points) {
            least = std::min(least, point.*axis);
            most = std::max(most, point.*axis);
        }
    }
    if (least >= most) {
        const double only = least == most ? least : 0;
        const double margin = std::max(1.0, std::abs(only) * 1e-6);
        return {only - margin, only + margin};
    }
    return {least, most};
}

QAbstractAxis* makeNumberAxis(double least, double most) {
    auto* axis = new QValueAxis;
    axis->setRange(least, most);
    axis->applyNiceNumbers();
    const double step = (axis->max() - axis->min()) / (axis->tickCount() - 1);
    const int decimals = std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-9)));
    const bool isExtreme = decimals > 8 || std::max(-least, most) >= 1e15;
    axis->setLabelFormat(isExtreme ? "%.6g" : QString("%.") + QString::number(decimals) + 'f');
    return axis;
}

/// An axis drops a name that it has already, and would put the rest under the wrong bars.
QStringList distinctLabels(const std::vector<std::u16string>& categories) {
    constexpr std::size_t longestCategory = 18;
    QStringList labels;
    for (const std::u16string& category : categories) {
        QString label = chartLabel(category, longestCategory);
        while (label.isEmpty() || labels.contains(label)) {
            label += QChar(u'\u200B');
        }
        labels << label;
    }
    return labels;
}

/// Names only every so many: Qt draws no axis at all once they crowd.
QAbstractAxis* makeSparseAxis(const QStringList& labels) {
    constexpr qsizetype mostNamed = 12;
    auto* axis = new QCategoryAxis;
    axis->setLabelsPosition(QCategoryAxis::AxisLabelsPositionOnValue);
    axis->setRange(-0.5, static_cast<double>(labels.size()) - 0.5);
    axis->setStartValue(-1);
    for (qsizetype index = 0; index < labels.size(); index += labels.size() / mostNamed + 1) {
        axis->append(labels[index], static_cast<double>(index));
    }
    return axis;
}

QAbstractAxis* makeCategoryAxis(const ChartData& data) {
    constexpr qsizetype mostAllNamed = 24;
    constexpr qsizetype mostLevelLetters = 40;
    const QStringList labels = distinctLabels(data.categories);
    QAbstractAxis* axis = nullptr;
    if (labels.size() > mostAllNamed) {
        axis = makeSparseAxis(labels);
    } else {
        auto* full = new QBarCategoryAxis;
        full->append(labels);
        axis = full;
    }
    axis->setLabelsAngle(labels.join(' ').size() > mostLevelLetters ? -60 : 0);
    axis->setGridLineVisible(false);
    return axis;
}

/// Has its marks at whole years, months, days or hours. Positions are ChartData's days.
QAbstractAxis* makeDateAxis(double least, double most, const QLocale& locale) {
    constexpr double mostMarks = 5;
    constexpr double daysPerMonth = 30.44;
    constexpr double millisecondsPerDay = 86'400'000;
    const QDate epoch(1970, 1, 1);
    const double wanted = (most - least) / mostMarks;
    const auto roundStep = [](double step, std::initializer_list<int> choices) {
        return *std::min(std::ranges::lower_bound(choices, step), choices.end() - 1);
    };
    auto* axis = new QCategoryAxis;
    axis->setLabelsPosition(QCategoryAxis::AxisLabelsPositionOnValue);
    axis->setRange(least, most);
    axis->setStartValue(least - 1);
    const auto mark = [&](const QString& text, double days) {
        if (days >= least) {
            axis->append(text, days);
        }
    };
    if (wanted > daysPerMonth / 2) {
        const int step = roundStep(wanted / daysPerMonth,
                                   {1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1'200, 6'000, 24'000});
        const QDate first = epoch.addDays(static_cast<qint64>(std::floor(least)));
        const int month = std::max((first.year() * 12 + first.month() - 1) / step * step, 12);
        for (QDate day(month / 12, month % 12 + 1, 1);
             static_cast<double>(epoch.daysTo(day)) <= most; day = day.addMonths(step)) {
            mark(locale.toString(day, step < 12 ? "MMM yyyy" : "yyyy"),
                 static_cast<double>(epoch.daysTo(day)));
        }
        return axis;
    }
    constexpr double minutesPerDay = 1'440;
    const double step = roundStep(wanted * minutesPerDay,
                                  {1, 5, 15, 30, 60, 180, 360, 720, 1'440, 2'880, 10'080, 20'160}) /
                        minutesPerDay;
    for (auto index = static_cast<qint64>(std::floor(least / step));
         static_cast<double>(index) * step <= most; ++index) {
        const double days = static_cast<double>(index) * step;
        const auto moment =
            QDateTime::fromMSecsSinceEpoch(qRound64(days * millisecondsPerDay), Qt::UTC);
        mark(step < 1 ? locale.toString(moment, QLocale::ShortFormat)
                      : locale.toString(moment.date(), QLocale::ShortFormat),
             days);
    }
    return axis;
}

} // namespace

QString chartLabel(std::u16string_view text, std::size_t longest) {
    return toQt(oneLine(text, longest)).toHtmlEscaped();
}

QAbstractAxis* makeHorizontalAxis(const ChartPicture& picture) {
    const auto [least, most] = rangeOf(picture.data, &ChartData::Point::x);
    if (picture.data.scale == Scale::Days) {
        return makeDateAxis(least, most, picture.locale);
    }
    return picture.data.scale == Scale::Numbers ? makeNumberAxis(least, most)
                                                : makeCategoryAxis(picture.data);
}

QAbstractAxis* makeVerticalAxis(const ChartPicture& picture) {
    const auto [least, most] = rangeOf(picture.data, &ChartData::Point::y);
    // The length of a bar is read as its value.
    return picture.chart.style == Chart::Style::Bar
               ? makeNumberAxis(std::min(least, 0.0), std::max(most, 0.0))
               : makeNumberAxis(least, most);
}

} // namespace cascade::gui
