#pragma once

#include "core/values/value.h"

namespace cascade::m {

/// An optional member of `RoundingMode`. The default takes a half to the even neighbour.
Rounding roundingFrom(const Value& mode);

} // namespace cascade::m
