#include "presentation/chart_data.h"

#include "core/text/message.h"
#include "value_text/display.h"
#include "workbook/edit.h"

#include <algorithm>
#include <cmath>

namespace cascade {
namespace {

using Point = ChartData::Point;
using Scale = ChartData::Scale;

constexpr std::size_t rowsSampled = 100;
constexpr std::size_t mostCategories = 200;
constexpr std::size_t mostPoints = 4'000;

const Column& columnNamed(const Table& table, const Text& name) {
    if (const std::optional<std::size_t> column = table.names().find(name)) {
        return table.column(*column);
    }
    throw EditRefused(message("The table has no column named '{}'.", name));
}

std::optional<double> numberOf(const Value& value) {
    return value.isNumeric() && std::isfinite(value.toDouble()) ? std::optional(value.toDouble())
                                                                : std::nullopt;
}

std::optional<double> daysOf(const Value& value) {
    const auto since1970 = [](DateTime moment) {
        return static_cast<double>(moment.ticks) / ticksPerDay - unixEpoch.days;
    };
    switch (value.kind()) {
    case Kind::Date:
        return since1970(DateTime::of(value.asDate()));
    case Kind::DateTime:
        return since1970(value.asDateTime());
    case Kind::DateTimeZone:
        return since1970(value.asDateTimeZone().local);
    default:
        return std::nullopt;
    }
}

/// By the first value that is neither empty nor an error.
Scale scaleOf(const Column& column) {
    for (std::size_t row = 0; row < std::min(column.size(), rowsSampled); ++row) {
        const Value value = column.outcome(row);
        if (value.isNumeric()) {
            return Scale::Numbers;
        }
        if (!value.isNull() && !value.isError()) {
            return daysOf(value) ? Scale::Days : Scale::Categories;
        }
    }
    return Scale::Categories;
}

/// Keeps the ends, and the lowest and the highest of each stretch, so that no spike is lost.
std::vector<Point> thinnedLine(const std::vector<Point>& points) {
    constexpr std::size_t stretches = mostPoints / 2;
    const auto startOf = [&points](std::size_t stretch) {
        return points.begin() + static_cast<std::ptrdiff_t>(stretch * points.size() / stretches);
    };
    std::vector<Point> kept{points.front()};
    for (std::size_t stretch = 0; stretch < stretches; ++stretch) {
        const auto [lowest, highest] =
            std::ranges::minmax_element(startOf(stretch), startOf(stretch + 1), {}, &Point::y);
        kept.push_back(*std::min(lowest, highest));
        kept.push_back(*std::max(lowest, highest));
    }
    kept.push_back(points.back());
    return kept;
}

/// Keeps one point in each square of a grid, so that no outlier is lost.
std::vector<Point> thinnedCloud(std::vector<Point> points) {
    constexpr std::size_t side = 60;
    const auto gridAlong = [&points](double Point::* axis) {
        const auto [first, last] = std::ranges::minmax(points, {}, axis);
        // Halves, since the width of the whole range may overflow.
        return [axis, least = first.*axis / 2, most = last.*axis / 2](const Point& point) {
            const double share = most > least ? (point.*axis / 2 - least) / (most - least) : 0;
            return static_cast<std::size_t>(share * (side - 1));
        };
    };
    const auto across = gridAlong(&Point::x);
    const auto up = gridAlong(&Point::y);
    std::vector<char> isTaken(side * side);
    std::erase_if(points, [&](const Point& point) {
        return std::exchange(isTaken[across(point) * side + up(point)], 1) != 0;
    });
    return points;
}

std::optional<double> positionOf(const Column* x, std::size_t row, Scale scale) {
    if (scale == Scale::Categories) {
        return row;
    }
    if (!x) {
        return row + 1;
    }
    return scale == Scale::Days ? daysOf(x->outcome(row)) : numberOf(x->outcome(row));
}

} // namespace

ChartData chartData(const Table& table, const Chart& chart, const Culture& locale,
                    const CancelFlag& cancel) {
    const Column* x = chart.x.empty() ? nullptr : &columnNamed(table, chart.x);
    ChartData data{.scale = x ? scaleOf(*x) : Scale::Numbers};
    std::size_t rows = table.rowCount();
    if (chart.style == Chart::Style::Bar || data.scale == Scale::Categories) {
        data.scale = Scale::Categories;
        rows = std::min(rows, mostCategories);
        data.rowsLeftOut = table.rowCount() - rows;
        for (std::size_t row = 0; row < rows; ++row) {
            data.categories.push_back(
                displayText(x ? x->outcome(row) : Value(static_cast<double>(row + 1)), locale));
        }
    }
    for (const Text& name : chart.y) {
        const Column& y = columnNamed(table, name);
        std::vector<Point> points;
        for (std::size_t row = 0; row < rows; ++row) {
            cancel.check();
            const std::optional<double> position = positionOf(x, row, data.scale);
            if (const std::optional<double> height = numberOf(y.outcome(row)); position && height) {
                points.push_back({*position, *height});
            }
        }
        data.unusable += rows - points.size();
        if (chart.style == Chart::Style::Line) {
            std::ranges::stable_sort(points, {}, &Point::x);
        }
        if (points.size() > mostPoints) {
            data.isThinned = true;
            points = chart.style == Chart::Style::Line ? thinnedLine(points)
                                                       : thinnedCloud(std::move(points));
        }
        data.series.push_back({name, std::move(points)});
    }
    return data;
}

std::vector<Text> numericColumns(const Table& table) {
    std::vector<Text> names;
    for (std::size_t column = 0; column < table.columnCount(); ++column) {
        if (scaleOf(table.column(column)) == Scale::Numbers) {
            names.push_back(table.names()[column]);
        }
    }
    return names;
}

Chart suggestChart(const Table& table) {
    const std::vector<Text> numeric = numericColumns(table);
    if (numeric.empty()) {
        return {};
    }
    Chart chart{.y = {numeric.back()}};
    if (table.names()[0] != numeric.back()) {
        chart.x = table.names()[0];
        const bool isOrdered = scaleOf(table.column(0)) != Scale::Categories;
        chart.style = isOrdered ? Chart::Style::Line : Chart::Style::Bar;
    }
    return chart;
}

} // namespace cascade
