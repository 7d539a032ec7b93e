#pragma once

#include "core/evaluation/context.h"
#include "tables/table.h"

#include <functional>

namespace cascade::m {

/// Makes the rows for `count` positions from `first`. It must own all that it uses.
using RowMaker = std::function<Ref<const Table>(std::size_t first, std::size_t count)>;

/// A table with a row for each position that one of the lists has. It is a stream if a list is
/// still being generated, or is very long.
Ref<const Table> tableOverLists(Context& context, std::vector<Ref<const List>> lists,
                                RowMaker rows);

} // namespace cascade::m
