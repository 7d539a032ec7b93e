#pragma once

#include "core/values/decimal.h"

namespace cascade {

/// Rounds a number as it is written, so that 2.675 is a half, although its double is a little less.
double roundNumber(double number, int places, Rounding rounding);

} // namespace cascade
