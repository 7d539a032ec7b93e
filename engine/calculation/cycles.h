#pragma once

#include "calculation/result_store.h"

#include <vector>

/// The results of cells that read one another. Each function gives one for each member, in order.
namespace cascade {

/// Evaluates the members together, each with a lazy reference to the others. Empty unless all are
/// functions of a language that allows recursion. Throws Cancelled.
std::vector<Outcome> recursiveFunctions(ResultStore& store, const std::vector<CellId>& members,
                                        Moment moment);

/// Errors that show the way round.
std::vector<Value> cycleErrors(const ResultStore& store, const std::vector<CellId>& members);

} // namespace cascade
