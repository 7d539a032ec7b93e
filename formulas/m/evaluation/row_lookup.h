#pragma once

#include "core/evaluation/context.h"
#include "tables/table.h"

#include <optional>

namespace cascade::m {

/// `table{key}`: the one row whose cells equal the key's fields. Raises if there are several.
/// Looking up one table again and again takes constant time each.
std::optional<std::size_t> rowWithKey(Context& context, const Table& table, const Record& key);

/// For a key that `rowWithKey` did not find.
[[noreturn]] void raiseMissingKey(const Table& table, const Record& key);

} // namespace cascade::m
