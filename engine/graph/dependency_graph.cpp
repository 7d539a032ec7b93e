#include "graph/dependency_graph.h"

#include <algorithm>

namespace cascade {
namespace {

template <typename Item>
Item& growingAt(std::vector<Item>& items, std::size_t index) {
    if (index >= items.size()) {
        items.resize(index + 1);
    }
    return items[index];
}

} // namespace

bool DependencyGraph::setInputs(NodeId reader, std::span<const NodeId> inputs) {
    if (std::ranges::equal(this->inputs(reader), inputs, {}, &Link::node)) {
        return false;
    }
    ++version_;
    std::vector<Link>& links = growingAt(inputs_, reader);
    for (const Link link : links) {
        // The input's last reader takes this one's place.
        std::vector<Link>& siblings = readers_[link.node];
        const Link moved = siblings.back();
        siblings[link.place] = moved;
        inputs_[moved.node][moved.place].place = link.place;
        siblings.pop_back();
    }
    links.clear();
    links.reserve(inputs.size());
    for (const NodeId input : inputs) {
        std::vector<Link>& siblings = growingAt(readers_, input);
        siblings.push_back({reader, static_cast<std::uint32_t>(links.size())});
        links.push_back({input, static_cast<std::uint32_t>(siblings.size() - 1)});
    }
    return true;
}

} // namespace cascade
