#pragma once

#include "m/evaluation/nodes.h"

/// A step of a query whose text and inputs have not changed is not run again.
///
/// A step's value may be lazy, and then belongs to the Context that made it. So a host that wants
/// steps kept runs the cell in the same Context each time (Context::resume), and gives it the place
/// in which they are kept.
namespace cascade::m {

/// One step of a formula's outermost `let`, as it is written.
struct StepText {
    Text name;
    Text source;
    Span span; ///< Its errors and its random numbers go by this, so a step that has moved is new.
    bool readsFiles = false;
    bool isVolatile = false; ///< It names a function that may read the clock or random numbers.
};

/// Evaluates the `let`, with what it can take over from the earlier run, and leaves its own steps
/// there.
Value evaluateKeepingSteps(const node::Let& let, std::span<const StepText> texts, Frame& frame,
                           EarlierRun& earlier);

} // namespace cascade::m
