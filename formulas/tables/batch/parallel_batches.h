#pragma once

#include "core/runtime/function_ref.h"
#include "tables/batch/operation.h"

namespace cascade::batch {

/// The cells of the first `rowCount` rows, calculated on all cores. Empty if that met a limit,
/// which only the rows that are really read may do.
std::optional<Cells> evaluateAll(const Context& context, const Operation& operation,
                                 std::size_t rowCount);

/// Gives `take` the same cells in order, a batch at a time, and never holds more than a few. False
/// if that met a limit, or as soon as `take` is.
bool streamAll(const Context& context, const Operation& operation, std::size_t rowCount,
               FunctionRef<bool(const Cells&)> take);

} // namespace cascade::batch
