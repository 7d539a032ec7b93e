#pragma once

#include "core/values/origin.h"
#include "graph/dependency_graph.h"

/// A cell is the node of the same number in a DependencyGraph.
namespace cascade {

constexpr NodeId nodeOf(CellId id) {
    return static_cast<NodeId>(id);
}

constexpr CellId cellOf(NodeId node) {
    return static_cast<CellId>(node);
}

} // namespace cascade
