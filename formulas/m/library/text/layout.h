#pragma once

#include "m/library/declaration.h"

#include <optional>
#include <vector>

/// Fields of fixed width, which splitters read and combiners write.
namespace cascade::m {

struct FieldRange {
    std::size_t offset = 0;
    std::optional<std::size_t> length; ///< Empty for a field that takes as much as there is.
};

using FieldRanges = std::vector<FieldRange>;

/// Each reads the call's first argument.
FieldRanges layoutFromLengths(const Call& call);
FieldRanges layoutFromPositions(const Call& call);
FieldRanges layoutFromRanges(const Call& call);

} // namespace cascade::m
