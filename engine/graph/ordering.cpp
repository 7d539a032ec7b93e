#include "graph/ordering.h"

#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/depth_first_search.hpp>
#include <boost/graph/strong_components.hpp>

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace cascade {
namespace {

/// A DependencyGraph as a Boost IncidenceGraph whose edges lead from inputs to their readers.
struct Downstream {
    using Link = DependencyGraph::Link;

    struct Edge {
        NodeId source = 0;
        const Link* link = nullptr;
        bool operator==(const Edge&) const = default;
    };

    /// The order is the reverse of the search's. Searching backwards lets cells run in the order in
    /// which they were bound, which a reader expects and which walks memory forwards.
    using Backwards = std::reverse_iterator<const Link*>;
    struct EdgeIterator
        : boost::iterator_adaptor<EdgeIterator, Backwards, Edge, boost::use_default, Edge> {
        EdgeIterator() = default;
        EdgeIterator(NodeId source, const Link* link)
            : iterator_adaptor(Backwards(link)), source(source) {}
        Edge dereference() const { return {source, &*base()}; }

        NodeId source = 0;
    };

    using vertex_descriptor = NodeId;
    using edge_descriptor = Edge;
    using out_edge_iterator = EdgeIterator;
    using degree_size_type = std::size_t;
    using directed_category = boost::directed_tag;
    using edge_parallel_category = boost::disallow_parallel_edge_tag;
    using traversal_category = boost::incidence_graph_tag;

    const DependencyGraph& graph;
};

// NOLINTBEGIN(readability-identifier-naming): Boost.Graph's concepts fix these names.
auto out_edges(NodeId node, const Downstream& view) {
    const auto links = view.graph.readers(node);
    return std::pair(Downstream::EdgeIterator(node, links.data() + links.size()),
                     Downstream::EdgeIterator(node, links.data()));
}

[[maybe_unused]] std::size_t out_degree(NodeId node, const Downstream& view) {
    return view.graph.readers(node).size();
}

[[maybe_unused]] NodeId source(Downstream::Edge edge, const Downstream&) {
    return edge.source;
}

NodeId target(Downstream::Edge edge, const Downstream&) {
    return edge.link->node;
}

/// A colour map over marks that grow with the nodes met.
struct Marks {
    using key_type = NodeId;
    using value_type = boost::default_color_type;
    using reference = value_type;
    using category = boost::read_write_property_map_tag;

    std::vector<std::uint8_t>* marks;
};

boost::default_color_type get(Marks map, NodeId node) {
    return node < map.marks->size() ? static_cast<boost::default_color_type>((*map.marks)[node])
                                    : boost::white_color;
}

void put(Marks map, NodeId node, boost::default_color_type color) {
    if (node >= map.marks->size()) {
        map.marks->resize(node + std::size_t{1}, boost::white_color);
    }
    (*map.marks)[node] = color;
}

struct FinishRecorder : boost::default_dfs_visitor {
    void finish_vertex(NodeId node, const Downstream&) const { finished->push_back(node); }
    void back_edge(Downstream::Edge, const Downstream&) const { *cyclic = true; }

    std::vector<NodeId>* finished;
    bool* cyclic;
};
// NOLINTEND(readability-identifier-naming)

using Reads = std::vector<std::pair<std::size_t, std::size_t>>;
using Subgraph = boost::compressed_sparse_row_graph<>;

auto byVertex(std::vector<std::size_t>& values, const Subgraph& graph) {
    return boost::make_iterator_property_map(values.begin(), get(boost::vertex_index, graph));
}

/// The edges from reader to input among `nodes`, as places in it, sorted.
Reads readsAmong(const DependencyGraph& graph, std::span<const NodeId> nodes) {
    std::unordered_map<NodeId, std::size_t> places;
    for (const NodeId node : nodes) {
        places.emplace(node, places.size());
    }
    Reads reads;
    for (std::size_t place = 0; place < nodes.size(); ++place) {
        for (const auto link : graph.inputs(nodes[place])) {
            if (const auto input = places.find(link.node); input != places.end()) {
                reads.emplace_back(place, input->second);
            }
        }
    }
    std::ranges::sort(reads);
    return reads;
}

/// Tarjan's algorithm numbers a component after all that it reaches: here, after its inputs.
Order orderByComponent(const DependencyGraph& graph, const std::vector<NodeId>& nodes) {
    const Reads reads = readsAmong(graph, nodes);
    const Subgraph subgraph(boost::edges_are_sorted, reads.begin(), reads.end(), nodes.size());
    std::vector<std::size_t> component(nodes.size());
    boost::strong_components(subgraph, byVertex(component, subgraph));

    std::vector<std::size_t> places(nodes.size());
    std::iota(places.begin(), places.end(), 0);
    std::ranges::stable_sort(places, {}, [&](std::size_t place) { return component[place]; });

    Order order;
    for (std::size_t start = 0, end = 0; start < places.size(); start = end) {
        const std::size_t first = places[start];
        for (; end < places.size() && component[places[end]] == component[first]; ++end) {
            order.nodes.push_back(nodes[places[end]]);
        }
        if (end - start > 1 || std::ranges::binary_search(reads, std::pair(first, first))) {
            order.cycles.push_back({start, end - start});
        }
    }
    return order;
}

} // namespace

Order Sorter::reachedFrom(const DependencyGraph& graph, std::span<const NodeId> roots) {
    const Downstream view{graph};
    const Marks marks{&marks_};
    std::vector<NodeId> finished;
    bool cyclic = false;
    for (std::size_t index = roots.size(); index-- > 0;) {
        if (get(marks, roots[index]) == boost::white_color) {
            boost::depth_first_visit(view, roots[index], FinishRecorder{{}, &finished, &cyclic},
                                     marks);
        }
    }
    for (const NodeId node : finished) {
        marks_[node] = boost::white_color;
    }
    // A node finishes after all of its readers, unless it is on a cycle with them.
    std::ranges::reverse(finished);
    return cyclic ? orderByComponent(graph, finished) : Order{std::move(finished), {}};
}

const Order& OrderCache::reachedFrom(const DependencyGraph& graph, std::span<const NodeId> roots) {
    if (version_ != graph.version() || !std::ranges::equal(roots_, roots)) {
        roots_.clear(); // Should memory run out below, no roots claim the old order.
        order_ = sorter_.reachedFrom(graph, roots);
        version_ = graph.version();
        roots_.assign(roots.begin(), roots.end());
    }
    return order_;
}

CyclePaths::CyclePaths(const DependencyGraph& graph, std::span<const NodeId> members)
    : members_(members.begin(), members.end()), reads_(readsAmong(graph, members)) {}

std::vector<NodeId> CyclePaths::through(std::size_t index) const {
    const Subgraph graph(boost::edges_are_sorted, reads_.begin(), reads_.end(), members_.size());
    std::vector<std::size_t> previous(members_.size());
    std::vector<std::size_t> distance(members_.size());
    const auto recorder =
        std::pair(boost::record_predecessors(byVertex(previous, graph), boost::on_tree_edge()),
                  boost::record_distances(byVertex(distance, graph), boost::on_tree_edge()));
    boost::breadth_first_search(graph, index, boost::visitor(boost::make_bfs_visitor(recorder)));

    // The way ends at the nearest member that reads the first.
    std::size_t last = SIZE_MAX;
    for (const auto& [reader, input] : reads_) {
        if (input == index && (last == SIZE_MAX || distance[reader] < distance[last])) {
            last = reader;
        }
    }
    std::vector<NodeId> path{members_[last]};
    for (; last != index; last = previous[last]) {
        path.push_back(members_[previous[last]]);
    }
    std::ranges::reverse(path);
    return path;
}

} // namespace cascade
