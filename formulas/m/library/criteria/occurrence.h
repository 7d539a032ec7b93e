#pragma once

#include "core/runtime/function_ref.h"
#include "core/values/value.h"

namespace cascade::m {

enum class Occurrence : std::uint8_t { First, Last, All };

Occurrence occurrenceFrom(const Value& occurrence);

/// What the PositionOf functions give for the positions below `count` that match: the first or the
/// last (-1 if none), or a list of all.
Value matchingPositions(Occurrence occurrence, std::size_t count,
                        FunctionRef<bool(std::size_t)> matches);

} // namespace cascade::m
