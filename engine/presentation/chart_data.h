#pragma once

#include "core/evaluation/environment.h"
#include "tables/table.h"
#include "workbook/cell.h"

#include <string>
#include <vector>

/// The points that a chart of a table draws. Each function calculates the lazy cells that it reads.
namespace cascade {

struct ChartData {
    enum class Scale : std::uint8_t {
        Numbers,
        Days,       ///< Since 1 January 1970, with the time as a fraction.
        Categories, ///< Positions in `categories`.
    };

    struct Point {
        double x = 0;
        double y = 0;

        bool operator==(const Point&) const = default;
    };

    struct Series {
        Text name;
        std::vector<Point> points;
    };

    Scale scale = Scale::Numbers;
    std::vector<std::u16string> categories;
    std::vector<Series> series;
    std::size_t unusable = 0;    ///< Points that are missing because a value is no number.
    std::size_t rowsLeftOut = 0; ///< Categories past the most that can be told apart.
    bool isThinned = false;      ///< Points that would be drawn over one another were dropped.
};

/// A line is drawn in the order of x. Throws EditRefused if a column is missing, and Cancelled.
ChartData chartData(const Table& table, const Chart& chart, const Culture& locale,
                    const CancelFlag& cancel);

/// The columns that have a number among their first rows.
std::vector<Text> numericColumns(const Table& table);

/// A first chart for the table. Its `y` is empty if no column has numbers.
Chart suggestChart(const Table& table);

} // namespace cascade
