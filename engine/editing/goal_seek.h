#pragma once

#include "calculation/calculator.h"

#include <optional>

namespace cascade {

struct Goal {
    CellId cell = CellId::None;
    double target = 0;
    CellId input = CellId::None; ///< A numeric input that the cell depends on.
};

struct GoalSearch {
    bool found = false;
    /// The input's formula and the cell's value at the goal, or else the nearest that was met.
    Formula input;
    Value reached;
    std::size_t trials = 0;
};

/// Looks for the input nearest to its present value at which the cell reaches the target. Each
/// trial runs only the cells between the two, with the clock and random numbers that they have now.
/// The Calculator must be up to date, and is left as it is. Throws EditRefused if the goal makes no
/// sense, and Cancelled.
GoalSearch seekGoal(const Calculator& calculator, const Goal& goal);

} // namespace cascade
