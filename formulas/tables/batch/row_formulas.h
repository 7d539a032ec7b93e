#pragma once

#include "core/runtime/function_ref.h"
#include "tables/batch/operation.h"

/// Runs a row formula by batches where it can, and by its language's evaluator for the other rows.
namespace cascade::batch {

/// A row formula, lowered as far as what is calculated so far allows.
struct Plan {
    Expression expression;
    /// Whether it lacks something that evaluating a row may calculate, such as a lazy value.
    bool mayImprove = false;
};

/// Calculates every row. Those that `evaluateRow` is asked for come in order.
Ref<const Column> eagerColumn(const Context& context, std::size_t rowCount,
                              FunctionRef<Plan()> lower, FunctionRef<Value(RowIndex)> evaluateRow);

/// The rows where the formula is true, and not false or null. `keepsRow` decides the rest, in
/// order.
Rows rowsWhere(const Context& context, std::size_t rowCount, FunctionRef<Plan()> lower,
               FunctionRef<bool(RowIndex)> keepsRow);

/// The first of those rows. `keepsRow` is asked about no later one.
std::optional<RowIndex> firstRowWhere(const Context& context, std::size_t rowCount,
                                      FunctionRef<Plan()> lower,
                                      FunctionRef<bool(RowIndex)> keepsRow);

/// Calculates a row only if nobody could tell, or when it is read. Both functions must own all that
/// they use but the context. An error that `evaluateRow` raises stays in its cell.
Ref<const Column> deferredColumn(const Context& context, std::size_t rowCount,
                                 std::function<Plan()> lower,
                                 std::function<Value(std::size_t)> evaluateRow);

} // namespace cascade::batch
