#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace cascade {

using NodeId = std::uint32_t;

/// Who reads whom, seen from both ends. Nodes exist as soon as they are mentioned.
///
/// Each edge knows its place in the list at its other end, so replacing a reader's inputs costs
/// in proportion to their number, however many other readers those inputs have.
class DependencyGraph {
public:
    struct Link {
        NodeId node;         ///< The other end.
        std::uint32_t place; ///< Of this edge in that node's opposite list.
    };

    /// In the order in which they were set.
    std::span<const Link> inputs(NodeId reader) const {
        return reader < inputs_.size() ? inputs_[reader] : std::span<const Link>();
    }
    /// In no particular order.
    std::span<const Link> readers(NodeId input) const {
        return input < readers_.size() ? readers_[input] : std::span<const Link>();
    }

    /// Makes room for so many nodes.
    void reserve(std::size_t nodes) {
        inputs_.reserve(nodes);
        readers_.reserve(nodes);
    }
    /// Differs whenever an edge has changed.
    std::uint64_t version() const { return version_; }

    /// Replaces the reader's inputs, which must be distinct. Returns whether they changed.
    bool setInputs(NodeId reader, std::span<const NodeId> inputs);

private:
    std::vector<std::vector<Link>> inputs_;
    std::vector<std::vector<Link>> readers_;
    std::uint64_t version_ = 0;
};

} // namespace cascade
