#pragma once

#include "calculation/calculator.h"
#include "calculation/inputs.h"
#include "core/evaluation/effects.h"

#include <string>
#include <vector>

/// Formulas that run beside the cells, when asked. The Calculator must be up to date.
namespace cascade {

struct Evaluation {
    /// If there are any, there is no outcome: nothing ran, or the run failed on one of them.
    Diagnostics diagnostics;
    Outcome outcome;
};

/// Whether the value is the error that this diagnostic of the cell's formula caused.
bool isErrorFor(const Diagnostic& fault, const Value& value, CellId cell);

/// Runs a Program that belongs to no cell.
Evaluation evaluate(const Compilation& compiled, Context& context, Inputs& inputs);

/// Runs a formula that sees the cells as one of `place` would. It may be a chain, but changes
/// nothing.
Evaluation evaluate(Calculator& calculator, const Formula& formula, Place place, Context& context);

struct Notice {
    NoticeKind kind = NoticeKind::Information;
    std::string message;
};

struct ActionRun {
    Edits edits; ///< To be made as one step. Empty if the action failed.
    std::vector<Notice> notices;
    Value error; ///< Null if the action succeeded.
};

/// Works out what an action does, and leaves the doing to the caller. Throws EditRefused if the
/// cell is no action.
ActionRun planAction(Calculator& calculator, CellId action, Moment moment);

} // namespace cascade
