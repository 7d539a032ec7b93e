#pragma once

#include "core/runtime/function_ref.h"
#include "tables/column.h"

/// Short cuts for the summaries of a column. Each passes over nulls, and calculates nothing that a
/// formula could notice. Each is empty where the column is not plainly of one fitting kind: the
/// caller then goes through the items in its language's own way, and so finds any error.
namespace cascade {

class Cells;
class Context;
namespace batch {
class Operation;
}

struct Total {
    Value sum; ///< A Number or a Decimal, added up in order. Null if the count is 0.
    std::size_t count = 0;
};

/// Gives its argument one batch after another, for as long as that is true.
using BatchSource = FunctionRef<bool(FunctionRef<bool(const Cells&)>)>;

std::optional<Total> totalFrom(BatchSource source);
std::optional<Total> totalOf(const Context& context, const Column& column);
/// The same for a row formula's cells, which are not kept.
std::optional<Total> totalOf(const Context& context, const batch::Operation& operation,
                             std::size_t rowCount);

enum class Extreme : std::uint8_t { Least, Greatest };

/// The first of the least or greatest numbers, dates, times or durations, or null if there is none.
/// Empty if one is NaN.
std::optional<Value> extremeOf(const Context& context, const Column& column, Extreme extreme);

/// How many cells are not null.
std::optional<std::size_t> presentCount(const Context& context, const Column& column);

/// The first error, or null. This one is never empty, and so it does calculate the cells.
Value firstError(const Column& column);

} // namespace cascade
