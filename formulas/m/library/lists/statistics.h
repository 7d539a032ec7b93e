#pragma once

#include "m/values/operators.h"

namespace cascade::m {

/// One step of `List.Sum`: the sum so far, which is null at first, with an item that is not null.
Value addToSum(const Value& sum, const Value& item, Precision precision);

} // namespace cascade::m
