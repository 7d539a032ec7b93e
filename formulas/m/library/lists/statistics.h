#pragma once

#include "m/values/operators.h"

namespace cascade::m {

/// One step of `List.Sum`: the sum so far, which is null at first, with an item that is not null.
Value addToSum(const Value& sum, const Value& item, Precision precision);
/// Whether `List.Average` takes the mean of such items by their distances from the first.
bool isAveragedByDistance(const Value& item);

} // namespace cascade::m
