#pragma once

#include "core/values/value.h"

#include <span>

/// Values as they are once Excel has loaded them into a worksheet.
namespace cascade {

/// A scalar or an error. A table is the word `[Table]`, and so on.
Value asLoaded(const Value& value);

/// Whether a loaded value is what a saved cell holds. An error or an empty text leaves the cell
/// empty, a date is its number of days, and numbers are equal to the digits that Excel keeps.
bool matchesSaved(const Value& loaded, const Value& saved);

/// Rows that match nearly always have the same hash. They may not where a number is rounded.
std::size_t roughHashOf(std::span<const Value> row);

} // namespace cascade
