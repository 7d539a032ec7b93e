#pragma once

#include "plans/plan.h"

/// Steps that need all the rows of their inputs before they give one: sorts, groups and their kin.
namespace cascade::plans {

/// The language's ordinary function. Each part may raise, and must own all that it uses.
struct WholeWork {
    /// The result for these rows in place of the first input. A stream is its own to read or hold.
    std::function<Ref<const Table>(const Table& rows)> apply;
    /// The result for several of its results that were put together, where `apply` will not do.
    std::function<Ref<const Table>(const Table& results)> merge;
};

/// A stream that does the work when it is first read, and keeps the result.
///
/// It does not hold a long input for distinct rows, nor for the first rows of a stable sort. It
/// does the work on each chunk, and again on the results. If several chunks have errors, it gives
/// that of the first.
Ref<const Table> afterAllRows(const Table& schema, Step step, std::vector<Ref<const Table>> inputs,
                              WholeWork work);

} // namespace cascade::plans
