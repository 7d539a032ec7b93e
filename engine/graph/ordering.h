#pragma once

#include "graph/dependency_graph.h"

#include <span>
#include <vector>

namespace cascade {

/// The nodes that some roots reach, each after all of those that it reads.
struct Order {
    /// A run of `nodes` that all reach one another, or one node that reads itself.
    struct Cycle {
        std::size_t start = 0;
        std::size_t size = 0;
    };

    std::vector<NodeId> nodes;
    std::vector<Cycle> cycles; ///< By rising `start`.
};

/// Orders parts of a graph, in time proportional to the part. It keeps one mark for each node
/// between calls, so that no call has to clear or allocate marks for the whole graph.
class Sorter {
public:
    /// Roots that do not reach one another keep their order.
    Order reachedFrom(const DependencyGraph& graph, std::span<const NodeId> roots);

private:
    std::vector<std::uint8_t> marks_;
};

/// Keeps the last order of one graph for as long as it holds. An input that is dragged or tried
/// with one value after another is then ordered once.
class OrderCache {
public:
    /// As Sorter::reachedFrom. Valid until the next call.
    const Order& reachedFrom(const DependencyGraph& graph, std::span<const NodeId> roots);

private:
    Sorter sorter_;
    std::uint64_t version_ = 0;
    std::vector<NodeId> roots_;
    Order order_;
};

/// Shortest ways round a set of nodes that all reach one another.
class CyclePaths {
public:
    CyclePaths(const DependencyGraph& graph, std::span<const NodeId> members);

    /// The nodes from `members[index]` until just before it comes again, each reading the next.
    /// Among equally short ways, the members' order decides.
    std::vector<NodeId> through(std::size_t index) const;

private:
    std::vector<NodeId> members_;
    std::vector<std::pair<std::size_t, std::size_t>> reads_; ///< Sorted, as places in `members_`.
};

} // namespace cascade
