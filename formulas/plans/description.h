#pragma once

#include "plans/plan.h"

#include <string>

/// Plans in words, for people and for tests.
namespace cascade::plans {

/// Such as `(Price * Quantity) > 100`. What is not lowered is `…`.
std::string describe(const Expression& expression);

/// A line for each step of a stream, from its source on. Several inputs of one step are indented.
/// A held table has none, unless `keepDescription` has kept them.
std::vector<std::string> describe(const Table& table);

/// Holding a table drops its plan. This keeps the words for it.
void keepDescription(const Table& stream);

} // namespace cascade::plans
