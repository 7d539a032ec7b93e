#pragma once

#include "core/evaluation/context.h"
#include "core/runtime/function_ref.h"
#include "tables/column.h"

/// The order in which Excel's `Table.Sort` leaves rows. It is that of the introsort in .NET
/// Framework 4.5, which is not stable, so every swap counts: they decide the order of ties.
namespace cascade::m {

/// Negative if the first row comes before the second, and zero if they tie.
using RowComparison = FunctionRef<int(RowIndex, RowIndex)>;

/// Gives each row once, after O(n log n) comparisons, even if those contradict one another.
Rows rowsSortedAsExcel(const Context& context, std::size_t rowCount, RowComparison compare);

/// The same, from the rows as any other sort gave them. It compares only neighbours, to rank the
/// rows, and then sorts the ranks.
Rows tiesOrderedAsExcel(const Context& context, Rows sorted, RowComparison compare);

} // namespace cascade::m
