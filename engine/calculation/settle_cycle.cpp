// The part of Recalculation that deals with cells that read one another.

#include "calculation/recalculation.h"
#include "core/text/message.h"

#include <algorithm>
#include <unordered_set>

namespace cascade {
namespace {

/// Up to this many members, each error shows the way round from its own cell. Beyond it that
/// would take quadratic time and memory, so the members share one error.
constexpr std::size_t mostOwnPaths = 200;

/// The value of a function cell, for the functions that call it and that it calls.
class ForwardValue final : public Lazy {
public:
    void define(Ref<const Program> program, Ref<Context> context, std::vector<Value> inputs) {
        program_ = std::move(program);
        context_ = std::move(context);
        inputs_ = std::move(inputs);
    }

private:
    Value compute() const override { return program_->run(*context_, inputs_); }

    void forget() const override {
        context_ = nullptr;
        inputs_.clear();
    }

    Ref<const Program> program_;
    mutable Ref<Context> context_;
    mutable std::vector<Value> inputs_;
};

Value cycleError(const Contents& contents, const std::vector<NodeId>& path, std::size_t members) {
    std::string way;
    for (const NodeId node : path) {
        way += message("{} → ", contents.displayName(cellOf(node)));
    }
    way += toUtf8(contents.displayName(cellOf(path.front())));
    const bool showsAll = members <= mostOwnPaths || members == path.size();
    const std::string text =
        showsAll ? message("Circular reference: {}.", way)
                 : message("Circular references among {} cells, such as: {}.", members, way);
    return withOrigin(makeError(u"Expression.Error", text), {.cell = cellOf(path.front())});
}

} // namespace

void Recalculation::settleCycle(std::span<const NodeId> nodes) {
    const std::unordered_set<NodeId> inside(nodes.begin(), nodes.end());
    const auto isInside = [&inside](CellId id) { return inside.contains(nodeOf(id)); };
    for (const NodeId node : nodes) {
        for (const auto link : calculator_.graph_.inputs(node)) {
            if (state(cellOf(link.node)).isPending && !inside.contains(link.node)) {
                return;
            }
        }
    }
    // An edge found under types that have since changed may be all that closes the cycle.
    const std::vector<CellId> members = inCanonicalOrder(nodes);
    const bool progressedBefore = std::exchange(progressed_, false);
    std::vector<CellId> avoiders;
    for (const CellId id : members) {
        if (state(id).bindsTypes || state(id).needsBinding) {
            bind(id);
            if (std::ranges::any_of(dependencies_.libraryNamesakes, isInside)) {
                avoiders.push_back(id);
            }
        }
    }
    if (!progressed_) {
        // `Color.Red` means the enumeration where the cell Color would close the cycle.
        for (const CellId id : avoiders) {
            state(id).ensureRare().avoidedCycle = members;
            calculator_.cycleAvoiders_.insert(id);
            bind(id);
        }
    }
    const bool edgesChanged = progressed_;
    progressed_ = progressedBefore || edgesChanged;
    if (edgesChanged) {
        return;
    }

    const auto reader =
        std::ranges::find_if(members, [this](CellId id) { return state(id).readsAllCells; });
    if (reader != members.end() && mustWaitForTurn(*reader)) {
        return;
    }
    try {
        if (!spreadVerdict(members) && !tieRecursiveFunctions(members)) {
            failCycle(members);
        }
    } catch (const Cancelled&) {
        interrupt(members.front());
        spreadVerdict(members);
    }
}

/// If a member was given up, all get its error. Returns whether one was.
bool Recalculation::spreadVerdict(const std::vector<CellId>& members) {
    const auto givenUp =
        std::ranges::find_if(members, [this](CellId id) { return state(id).isGivenUp(); });
    if (givenUp == members.end()) {
        return false;
    }
    const Outcome verdict = state(*givenUp).rare->verdict;
    for (const CellId id : members) {
        state(id).isOnCycle = true;
        publish(id, verdict, 0);
    }
    return true;
}

/// Runs the members with a forward reference to each, and keeps the results if all are functions.
bool Recalculation::tieRecursiveFunctions(const std::vector<CellId>& members) {
    std::unordered_map<CellId, Ref<ForwardValue>> forwards;
    for (const CellId id : members) {
        const CalculationState& cell = state(id);
        if (!cell.program || !cell.language->allowsRecursion()) {
            return false;
        }
        forwards.emplace(id, make<ForwardValue>());
    }

    const auto context = make<Context>(calculator_.environment_, momentFor(members.front()));
    Inputs inputs;
    for (const CellId id : members) {
        for (const InputSource& source : calculator_.inputSources(id)) {
            if (const auto forward = forwards.find(source.cell); forward != forwards.end()) {
                inputs.values.emplace_back(Ref<const Lazy>(forward->second));
            } else {
                inputs.add(calculator_, *state(id).language, placeOf(id), source);
            }
        }
        forwards[id]->define(state(id).program, context, std::exchange(inputs.values, {}));
        context->addKnot(forwards[id]);
    }
    const Ref<const Lease> lease = make<Lease>(context, std::move(inputs.leases));

    const auto isFunction = [&forwards](CellId id) {
        return valueOrFailure([&] { return forwards[id]->outcome(); }).is(Kind::Function);
    };
    if (!std::ranges::all_of(members, isFunction)) {
        return false;
    }
    for (const CellId id : members) {
        state(id).isOnCycle = false;
        publish(id, {{forwards[id]->outcome()}, lease}, 0);
    }
    return true;
}

void Recalculation::failCycle(const std::vector<CellId>& members) {
    std::vector<NodeId> nodes(members.size());
    std::ranges::transform(members, nodes.begin(), nodeOf);
    const CyclePaths paths(calculator_.graph_, nodes);
    Value error;
    for (std::size_t index = 0; index < members.size(); ++index) {
        if (index == 0 || members.size() <= mostOwnPaths) {
            error = cycleError(calculator_.contents(), paths.through(index), members.size());
        }
        state(members[index]).isOnCycle = true;
        publish(members[index], {{error}}, 0);
    }
}

} // namespace cascade
