#pragma once

#include "core/values/value.h"

#include <span>

namespace cascade {

/// Whether nothing in the value is left to calculate, at any depth, so that several threads may
/// read it. Forces nothing. A function is never settled, and when in doubt the answer is no.
bool isSettled(const Value& value);
bool allSettled(std::span<const Value> slots);

/// Whether a formula could not tell the two apart. Forces nothing, and when in doubt says no.
/// This is stricter than either language's `=`: 1 and 1.0 differ, and so do field orders.
bool certainlySame(const Value& left, const Value& right);

} // namespace cascade
