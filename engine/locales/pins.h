#pragma once

#include "core/runtime/span.h"
#include "workbook/formula.h"

#include <vector>

namespace cascade {

class Culture;

/// Ways to rewrite the call at `call` so that it might give in every culture what it gives in
/// `culture`. They are guesses, to be tried in order, and change nothing outside the call.
std::vector<Formula> pinCandidates(const Formula& formula, Span call, const Culture& culture);

} // namespace cascade
