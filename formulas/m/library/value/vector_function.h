#pragma once

#include "core/evaluation/context.h"
#include "m/values/typed_function.h"

#include <functional>

namespace cascade::m {

/// Function.ScalarVector: `target` takes a table of arguments, and lists a result for each row.
Value makeVectorFunction(const Type& type, const Function& target);

using CellAt = std::function<Value(std::size_t row)>;

/// The results of a row formula. If it is just a call of a vector function, as `each f([a], [b])`
/// is, the target runs once for the whole table. Any other formula is left to `oneByOne`.
CellAt withVectorCall(Context& context, const Table& table, const Function& formula,
                      CellAt oneByOne);

} // namespace cascade::m
