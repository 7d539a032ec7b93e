#pragma once

#include "debug/replay.h"

#include <optional>
#include <vector>

namespace cascade {

/// One binding of an M query's outermost `let`.
struct AppliedStep {
    Text name;
    Span span;                           ///< Of its expression.
    std::optional<Result> result;        ///< Empty if nothing needed the step.
    std::optional<std::size_t> rowCount; ///< Empty for a stream that was not read to its end.
    /// Spent in its own expression, whenever that ran. The debugger takes rows one by one, so these
    /// compare the steps with one another, and add up to more than the cell really takes.
    double seconds = 0;
    EventNumber after = 0; ///< Where a Debugger sees its value.
};

struct AppliedSteps {
    std::vector<AppliedStep> steps; ///< As they are written. None if the formula is no `let`.
    Outcome outcome;                ///< Keeps their values usable.
};

/// Whether the formula is a `let`. Runs nothing.
bool hasAppliedSteps(const Replay& replay);
AppliedSteps listAppliedSteps(const Replay& replay);

} // namespace cascade
