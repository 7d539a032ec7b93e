// The part of Scheduler that deals with cells that read one another.

#include "calculation/cycles.h"
#include "calculation/scheduler.h"

#include <algorithm>
#include <unordered_set>

namespace cascade {

void Scheduler::settleCycle(std::span<const NodeId> nodes) {
    const std::unordered_set<NodeId> inside(nodes.begin(), nodes.end());
    for (const NodeId node : nodes) {
        assert(isDue(store_.state(cellOf(node))));
        for (const auto link : store_.graph().inputs(node)) {
            if (store_.isPending(cellOf(link.node)) && !inside.contains(link.node)) {
                return;
            }
        }
    }
    const std::vector<CellId> members = inCanonicalOrder(nodes);
    if (rebindCycle(members, inside)) {
        return;
    }
    const auto reader =
        std::ranges::find_if(members, [this](CellId id) { return binder_.readsAllCells(id); });
    if ((reader != members.end() && mustWaitForTurn(*reader)) || failGivenUpCycle(members)) {
        return;
    }

    std::vector<Outcome> functions;
    try {
        functions = recursiveFunctions(store_, members,
                                       momentFor(members.front(), store_.record(members.front())));
    } catch (const Cancelled&) {
        interrupt(members.front());
        failGivenUpCycle(members);
        return;
    }
    const std::vector<Value> errors =
        functions.empty() ? cycleErrors(store_, members) : std::vector<Value>();
    for (std::size_t index = 0; index < members.size(); ++index) {
        if (functions.empty()) {
            publishCircular(members[index], {{errors[index]}});
        } else {
            publish(members[index], store_.record(members[index]), functions[index],
                    CellState::Current);
        }
    }
}

/// An edge found under types that have since changed may be all that closes the cycle. Returns
/// whether any edge changed, so that the members must be ordered again.
bool Scheduler::rebindCycle(const std::vector<CellId>& members,
                            const std::unordered_set<NodeId>& inside) {
    const auto isInside = [&inside](CellId id) { return inside.contains(nodeOf(id)); };
    bool edgesChanged = false;
    std::vector<CellId> avoiders;
    for (const CellId id : members) {
        if (store_.record(id).bindsTypes() || needsBinding(store_.state(id))) {
            edgesChanged = bind(id) || edgesChanged;
            if (std::ranges::any_of(binder_.libraryNamesakes(), isInside)) {
                avoiders.push_back(id);
            }
        }
    }
    if (!edgesChanged) {
        for (const CellId id : avoiders) {
            edgesChanged = noteBinding(id, binder_.bindAroundCycle(id, members)) || edgesChanged;
        }
    }
    return edgesChanged;
}

/// If a member was given up, all get its error. Returns whether one was.
bool Scheduler::failGivenUpCycle(const std::vector<CellId>& members) {
    const auto givenUp = std::ranges::find_if(
        members, [this](CellId id) { return store_.record(id).hasSubstitute(); });
    if (givenUp == members.end()) {
        return false;
    }
    const CellRecord::Rare& rare = *store_.record(*givenUp).rare;
    const Outcome failure{{*rare.substitute}, rare.cancelledRun};
    for (const CellId id : members) {
        publishCircular(id, failure);
    }
    return true;
}

/// The error has no type, whatever the member was bound to.
void Scheduler::publishCircular(CellId id, Outcome outcome) {
    CellRecord& cell = store_.record(id);
    cell.type = nullptr;
    cell.seconds = 0;
    publish(id, cell, outcome, CellState::Circular);
}

} // namespace cascade
