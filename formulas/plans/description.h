#pragma once

#include "plans/plan.h"

#include <string>

/// Plans in words, for people and for tests.
namespace cascade::plans {

/// Such as `(Price * Quantity) > 100`. What is not lowered is `…`.
std::string describe(const Expression& expression);

/// A line for each step of a stream, from its source on. The inputs of an Append are indented.
std::vector<std::string> describe(const Table& table);

} // namespace cascade::plans
