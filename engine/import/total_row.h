#pragma once

#include "import/typing.h"
#include "tables/table.h"

namespace cascade {

/// Whether the last row of `typed` holds sums of the rows above it, which would then count twice.
/// It goes by the numbers, because the row's label may be in any language, or missing.
bool endsInTotalRow(const Table& typed, const std::vector<TypedColumn>& columns);

} // namespace cascade
