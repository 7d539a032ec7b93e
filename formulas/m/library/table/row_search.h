#pragma once

#include "core/evaluation/context.h"
#include "core/values/function.h"
#include "tables/table.h"

#include <optional>

namespace cascade::m {

/// What `selectRows` gives, without a scan, for a look-up inside another row formula: a condition
/// that begins `[Key] = outer[Key]`. Empty for any other, and until the key has an index.
std::optional<Rows> searchRows(Context& context, const Table& table, const Function& condition);

} // namespace cascade::m
