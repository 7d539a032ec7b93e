#pragma once

#include "core/values/function.h"
#include "tables/batch/row_formulas.h"
#include "tables/table.h"

/// M's functions as batch operations. What is not lowered is left to the evaluator.
namespace cascade::m {

/// The function's result for each row of the table.
batch::Plan lowerOverRows(const Context& context, const Function& function, const Table& table);
/// The function's result for each cell. One that is an error is left to the caller.
batch::Plan lowerOverCells(const Context& context, const Function& function, const Column& cells);

} // namespace cascade::m
