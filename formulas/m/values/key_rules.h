#pragma once

#include "tables/grouping.h"
#include "tables/sorting.h"

#include <span>

/// The kernels that group and sort, by M's equality and order. Each raises a key's error.
namespace cascade::m {

/// Keys match by `=`, except that NaN matches itself.
extern const KeyRules keyRules;

Groups groupRows(const Context& context, std::span<const Ref<const Column>> keys,
                 std::size_t rowCount);
Groups groupRows(const Context& context, const Column& key);

/// The rows in the order of `Value.Compare`. Ties keep their order.
Rows sortedRows(const Context& context, std::span<const SortKey> keys, std::size_t rowCount);

} // namespace cascade::m
