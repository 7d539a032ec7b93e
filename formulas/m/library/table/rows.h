#pragma once

#include "core/evaluation/context.h"
#include "tables/table.h"

namespace cascade::m {

/// The start of a table: so many rows, or those before the first that fails a condition.
Ref<const Table> firstRows(Context& context, const Table& table, const Value& countOrCondition);

} // namespace cascade::m
