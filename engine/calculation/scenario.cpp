#include "calculation/scenario.h"

#include "calculation/scheduler.h"
#include "core/text/message.h"
#include "core/values/settled.h"

namespace cascade {
namespace {

std::shared_ptr<const Environment> withoutTrace(const Environment& environment) {
    auto quiet = std::make_shared<Environment>(environment);
    quiet->trace = nullptr;
    return quiet;
}

/// By CellId: whether other values of the inputs can change the cell's result.
std::vector<bool> affectedBy(std::span<const Scenario::Input> inputs, const Calculator& base) {
    std::vector<NodeId> roots;
    for (const Scenario::Input& input : inputs) {
        roots.push_back(nodeOf(input.cell));
    }
    for (const CellId id : base.binder().cellsThatDependOnMoreThanEdges()) {
        roots.push_back(nodeOf(id));
    }
    std::vector<bool> isAffected(base.contents().cellIdLimit());
    for (const NodeId node : Sorter().reachedFrom(base.graph(), roots).nodes) {
        isAffected[node] = true;
    }
    return isAffected;
}

} // namespace

/// Its own store, binder and scheduler. Every cell is Excluded there until it is needed.
///
/// A needed cell that the inputs cannot affect is included with the base's result and no edges, so
/// nothing reaches it. One that they can affect comes with its Program and edges too, and needs its
/// own inputs in turn. From there on the cells are recalculated as any workbook's are.
class Scenario::Calculation {
public:
    Calculation(const Calculator& base, const std::vector<Input>& inputs,
                const std::vector<CellId>& results, Thread thread)
        : base_(base), thread_(thread), isAffected_(affectedBy(inputs, base)),
          store_(base.contents(), withoutTrace(*base.environment()), CellState::Excluded) {
        store_.setMoment(base.results().moment());
        for (const Input& input : inputs) {
            if (const Cell& cell = base.contents().cell(input.cell); cell.isAction()) {
                throw EditRefused(message("'{}' is an action, which has no value.", cell.name));
            }
            inputs_.insert(input.cell);
            copyResult(input.cell);
        }
        include(results);
        for (const Input& input : inputs) {
            set(input.cell, input.value);
        }
    }

    void set(CellId input, const Value& value) {
        assert(inputs_.contains(input));
        CellRecord& cell = store_.record(input);
        Result own = cell.language ? adoptOrFail(*cell.language, value, *adoption_) : Result{value};
        cell.type = std::move(own.type);
        cell.ensureRare().substitute = std::move(own.value);
        binder_.markStale(input);
    }

    std::vector<CellId> calculate() {
        return scheduler_.recalculate({.parallelCells = base_.options().parallelCells,
                                       .keepsSteps = true,
                                       .beforeEachPass = [this] { includeRevealedInputs(); }});
    }

    const Outcome& outcome(CellId cell) const {
        assert(!store_.isPending(cell));
        return store_.record(cell).outcome;
    }

private:
    void copyResult(CellId id) {
        const CellRecord& original = base_.results().record(id);
        CellRecord& cell = store_.record(id);
        cell.outcome = original.outcome;
        cell.type = original.type;
        cell.language = original.language;
        cell.seconds = original.seconds;
        cell.changedIn = CellRecord::longAgo;
        store_.setState(id, CellState::Current);
    }

    /// Includes the cells and all that they need. Once cells have run, one that the inputs can
    /// affect has missed their changes, so it is bound afresh.
    void include(std::vector<CellId> cells) {
        const bool isLate = std::exchange(hasIncluded_, true);
        while (!cells.empty()) {
            const CellId id = cells.back();
            cells.pop_back();
            if (store_.state(id) != CellState::Excluded) {
                continue;
            }
            assert(!base_.isPending(id));
            copyResult(id);
            const bool isShared =
                thread_ == Thread::SameAsBase || isSettled(base_.result(id).value);
            if (isShared && !isAffected_[nodeOf(id)]) {
                continue;
            }
            copyFormula(id);
            if (isLate || !isShared) {
                store_.markStale(id, isLate ? CellState::NeedsBinding : CellState::NeedsRun);
            }
            for (const auto link : base_.graph().inputs(nodeOf(id))) {
                cells.push_back(cellOf(link.node));
            }
        }
        includedUpTo_ = store_.graph().version();
    }

    void copyFormula(CellId id) {
        store_.setState(id, base_.results().state(id));
        if (base_.outcome(id).keepAlive) {
            store_.record(id).ensureRare().fixedMoment = base_.momentOf(id);
        }
        if (base_.binder().dependsOnMoreThanEdges(id)) {
            store_.markStale(id, CellState::Unbound);
        } else {
            binder_.copyBinding(id, base_.results());
        }
    }

    /// An input of another type can make a formula read cells that it did not read in the base.
    void includeRevealedInputs() {
        if (binder_.hasReadersOfAllCells() && !std::exchange(includesAll_, true)) {
            include(base_.contents().allCells());
        }
        if (includedUpTo_ == store_.graph().version()) {
            return;
        }
        std::vector<CellId> revealed;
        for (const NodeId node : store_.staleCells()) {
            for (const auto link : store_.graph().inputs(node)) {
                if (store_.state(cellOf(link.node)) == CellState::Excluded) {
                    revealed.push_back(cellOf(link.node));
                }
            }
        }
        include(std::move(revealed));
    }

    const Calculator& base_;
    Thread thread_;
    std::set<CellId> inputs_;
    std::vector<bool> isAffected_;
    std::uint64_t includedUpTo_ = 0; ///< The graph's version whose edges lead to no Excluded cell.
    bool hasIncluded_ = false;
    bool includesAll_ = false;

    ResultStore store_;
    Binder binder_{store_};
    Scheduler scheduler_{store_, binder_};
    Ref<Context> adoption_ = base_.makeContext();
};

Scenario::Scenario(const Calculator& base, const std::vector<Input>& inputs,
                   const std::vector<CellId>& results, Thread thread)
    : calculation_(std::make_unique<Calculation>(base, inputs, results, thread)) {}

Scenario::~Scenario() = default;

void Scenario::set(CellId input, const Value& value) {
    calculation_->set(input, value);
}

std::vector<CellId> Scenario::calculate() {
    return calculation_->calculate();
}

const Outcome& Scenario::outcome(CellId cell) const {
    return calculation_->outcome(cell);
}

} // namespace cascade
