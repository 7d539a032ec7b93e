#include "m/analysis/order_flow.h"

#include "core/runtime/cancel_scope.h"
#include "m/analysis/order_roles.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace cascade::m {
namespace {

/// An expression whose order shows in that of a later one.
struct Upstream {
    const Syntax* node = nullptr;
    bool isFixed = false;     ///< A step in between fixes the order.
    bool mayLoseSort = false; ///< A step in between may lose a sort, with none before it to fix it.
};

class HazardFinder {
public:
    explicit HazardFinder(const ResolvedSource& source) : source_(source) {}

    std::vector<OrderHazard> find() {
        for (const Syntax& node : source_.tree().nodes) {
            for (const Syntax* rows : inputsReadInOrder(source_, node)) {
                noteOrdersReadBy({&node, rows});
            }
            for (const Syntax* rows : inputsThatMayLoseSort(source_, node)) {
                noteSortsLostBy({&node, rows});
            }
            if (isSort(node) && source_.enclosing(node, SyntaxKind::Function)) {
                hazardAt(node, OpenOrder::Ties);
            }
        }
        for (const Upstream& upstream : trace({source_.tree().root})) {
            if (isJoin(*upstream.node) && followsSort(*upstream.node)) {
                hazardAt(*upstream.node, OpenOrder::Unsorted);
            }
        }
        std::vector<OrderHazard> all;
        all.reserve(hazards_.size());
        for (auto& [place, hazard] : hazards_) {
            all.push_back(std::move(hazard));
        }
        return all;
    }

private:
    void noteOrdersReadBy(OrderReader reader) {
        const bool mayLoseSort = !inputsThatMayLoseSort(source_, *reader.node).empty();
        for (const Upstream& upstream : trace({.node = reader.rows, .mayLoseSort = mayLoseSort})) {
            if (const std::optional<OpenOrder> order = orderLeftOpenBy(*upstream.node)) {
                OrderHazard& hazard = hazardAt(*upstream.node, *order);
                hazard.needsBuffer = hazard.needsBuffer || upstream.mayLoseSort;
                if (hazard.readers.empty() || hazard.readers.back().node != reader.node) {
                    hazard.readers.push_back(reader);
                }
            }
        }
    }

    void noteSortsLostBy(OrderReader reader) {
        for (const Upstream& upstream : trace({reader.rows})) {
            if (isSort(*upstream.node) && !upstream.isFixed && !upstream.mayLoseSort) {
                hazardAt(*upstream.node, OpenOrder::Sorted).readers.push_back(reader);
            }
        }
    }

    std::optional<OpenOrder> orderLeftOpenBy(const Syntax& node) const {
        if (isSort(node)) {
            return OpenOrder::Ties;
        }
        if (isJoin(node)) {
            return OpenOrder::Joined;
        }
        // The groups of a sorted table come in the order of the sort, which has its own hazards.
        if (isGlobalGrouping(source_, node) && !followsSort(node)) {
            return OpenOrder::Grouped;
        }
        return std::nullopt;
    }

    bool isSort(const Syntax& node) const {
        return source_.functionCalledBy(node) == u"Table.Sort" && node.children.size() == 3;
    }

    bool followsSort(const Syntax& node) const {
        return std::ranges::any_of(trace({&node}),
                                   [&](const Upstream& each) { return isSort(*each.node); });
    }

    /// A nested join keeps its rows in order. Excel moves them when it makes one flat join of that
    /// and its expansion.
    bool isJoin(const Syntax& node) const {
        const std::u16string_view function = source_.functionCalledBy(node);
        if (function != u"Table.ExpandTableColumn" || node.children.size() < 3) {
            return function == u"Table.Join" && node.children.size() > 4;
        }
        const Syntax& expanded = source_.meaningOf(node[2]);
        return std::ranges::any_of(trace({&node[1]}), [&](const Upstream& upstream) {
            const Syntax& join = *upstream.node;
            return !upstream.isFixed && source_.functionCalledBy(join) == u"Table.NestedJoin" &&
                   join.children.size() > 5 &&
                   source_.onOneLine(source_.meaningOf(join[5]).span) ==
                       source_.onOneLine(expanded.span);
        });
    }

    /// All that `start` has its order from, itself included. A node comes once for each state in
    /// which some way reaches it.
    std::vector<Upstream> trace(Upstream start) const {
        std::vector<Upstream> reached{start};
        std::set<std::tuple<std::uint32_t, bool, bool>> seen;
        for (std::size_t next = 0; next < reached.size(); ++next) {
            CancelScope::check();
            Upstream before = reached[next];
            const Syntax& node = *before.node;
            if (fixesOrder(source_, node)) {
                before.isFixed = true;
                before.mayLoseSort = false;
            } else if (!inputsThatMayLoseSort(source_, node).empty()) {
                before.mayLoseSort = true;
            }
            for (const Syntax* input : inputsPassedOn(source_, node)) {
                if (seen.emplace(input->id, before.isFixed, before.mayLoseSort).second) {
                    before.node = input;
                    reached.push_back(before);
                }
            }
        }
        return reached;
    }

    OrderHazard& hazardAt(const Syntax& origin, OpenOrder order) {
        const OrderHazard fresh{.order = order, .origin = &origin};
        return hazards_.try_emplace({origin.span.start, order}, fresh).first->second;
    }

    const ResolvedSource& source_;
    std::map<std::pair<std::uint32_t, OpenOrder>, OrderHazard> hazards_;
};

} // namespace

std::vector<OrderHazard> findOrderHazards(const ResolvedSource& source) {
    return HazardFinder(source).find();
}

} // namespace cascade::m
