#pragma once

#include "tables/table.h"

#include <functional>

namespace cascade::plans {

/// A list with an item for each row of a stream. `itemsOf` gives those of one chunk, and must own
/// all that it uses.
///
/// A walk from start to end holds one chunk at a time. A list that is read out of order again and
/// again keeps all the chunks from then on.
Ref<const List> streamedList(const Table& table,
                             std::function<Ref<const List>(const Table& rows)> itemsOf);

} // namespace cascade::plans
