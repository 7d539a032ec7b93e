#pragma once

#include "powerfx/evaluation/node.h"

#include <optional>
#include <vector>

namespace cascade::powerfx {

/// A read of the row or record in a scope: of one field, or of the whole.
struct ScopeRead {
    ScopeId scope = 0;
    std::optional<std::uint32_t> field;

    bool operator==(const ScopeRead&) const = default;
};

/// For a walk over a table inside another row formula, which reads only the fields `keys` of that
/// row: rows that agree in them share one evaluation. This keeps a group's total, asked for by
/// each of the group's rows, linear.
///
/// The results are kept in the frame's `slot`, until one of `outerScopes` moves on.
NodeRef memoized(NodeRef node, std::vector<ScopeRead> keys, std::uint32_t outerScopes,
                 std::uint32_t slot);
/// The node that `memoized` was given, or else the node itself.
const Node& withoutMemo(const Node& node);

} // namespace cascade::powerfx
