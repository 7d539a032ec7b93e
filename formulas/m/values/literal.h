#pragma once

#include "core/values/value.h"

#include <string>

/// Values as M source.
namespace cascade::m {

/// Calculates what is lazy, and writes an error as `error [...]`. Throws LimitExceeded for a value
/// that contains itself or is too large.
std::u16string literalOf(const Value& value);

/// The shortest digits that read back as the same number, `#nan` or `#infinity`.
std::string numberLiteral(double number);

} // namespace cascade::m
