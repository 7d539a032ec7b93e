#include "calculation/scheduler.h"

#include "tables/parallel.h"

#include <algorithm>

namespace cascade {
namespace {

/// So many formulas are scanned at a time. Their shapes stay in the cache.
constexpr std::size_t portion = 1'024;

} // namespace

std::vector<CellId> Scheduler::recalculate(Request request) {
    request_ = std::move(request);
    mixedSeed_ = scrambled(store_.moment().seed, 1);
    interrupted_.clear();
    run_.context = store_.makeContext();
    try {
        runPasses();
    } catch (...) {
        tidyUp();
        throw;
    }
    tidyUp();
    store_.closeRevision();
    return std::exchange(ran_, {});
}

void Scheduler::runPasses() {
    std::vector<NodeId>& stale = store_.staleCells();
    const auto isSettled = [this](NodeId node) { return !store_.isPending(cellOf(node)); };
    for (passes_ = 0; std::erase_if(stale, isSettled), !stale.empty(); ++passes_) {
        if (request_.beforeEachPass) {
            request_.beforeEachPass();
        }
        // The cells that edits have touched directly are mostly unbound.
        const bool bindsMany = passes_ == 0 && stale.size() > 2 * portion;
        const Order& order = orderPendingCells();
        ran_.reserve(order.nodes.size());
        if (request_.listener && passes_ == 0) {
            request_.listener->planned(order.nodes);
        }
        pass(order, bindsMany);
        assert(settledInPass_ <= order.nodes.size());
        if (settledInPass_ == order.nodes.size()) {
            stale.clear();
        }
    }
}

/// Leaves no cell Queued, and lets go of the values that only the recalculation needed.
void Scheduler::tidyUp() {
    for (const CellRun& run : queued_) {
        store_.setState(run.cell, CellState::NeedsRun);
    }
    queued_.clear();
    run_.context = nullptr;
    run_.inputs.clear();
    run_.inputs.waitToken = nullptr;
    run_.outcome = {};
    run_.earlier = {};
    shapes_.clear();
    turn_.reset();
    binder_.forgetSharedPrograms();
}

/// Afterwards the stale cells are all the pending ones, so an exception loses none of them.
const Order& Scheduler::orderPendingCells() {
    while (true) {
        const Order& order = orders_.reachedFrom(store_.graph(), store_.staleCells());
        store_.staleCells() = order.nodes;
        for (const NodeId node : order.nodes) {
            store_.raise(cellOf(node), CellState::Suspect);
        }
        if (passes_ > 0 || !binder_.unbindAvoidersOfPendingCycles()) {
            return order;
        }
    }
}

void Scheduler::pass(const Order& order, bool bindsMany) {
    settledInPass_ = 0;
    foundNewEdges_ = false;
    waitingForTurn_.clear();
    if (bindsMany) {
        sweepWhileScanningAhead(order);
    } else {
        sweep(order, 0, order.nodes.size());
    }
    runQueued();
    if (settledInPass_ == 0 && !foundNewEdges_) {
        // Nothing else can hold back the first pending cell of an order.
        turn_ = inCanonicalOrder(waitingForTurn_).at(0);
    }
}

/// Sweeps the whole order, while another thread finds the shapes of the next portion's formulas.
void Scheduler::sweepWhileScanningAhead(const Order& order) {
    const Contents& contents = store_.contents();
    std::vector<FormulaShape> next(portion);
    const auto scanFrom = [&](std::size_t start) {
        for (std::size_t at = start; at < std::min(start + portion, order.nodes.size()); ++at) {
            const CellId id = cellOf(order.nodes[at]);
            // A scan that fails is of no cell, so binding meets the fault again.
            valueOrFailure([&] {
                next[at - start].scan(contents.cell(id), id);
                return Value();
            });
        }
    };
    shapes_.resize(portion);
    for (std::size_t index = 0, end = 0; index < order.nodes.size(); std::swap(shapes_, next)) {
        end = std::min(end + portion, order.nodes.size());
        sideBySide([&] { index = sweep(order, index, end); }, [&] { scanFrom(end); });
    }
    shapes_.clear();
}

/// Null unless it was found ahead.
FormulaShape* Scheduler::scannedShapeOf(CellId id) {
    FormulaShape* shape = shapes_.empty() ? nullptr : &shapes_[position_ % portion];
    return shape && shape->cell == id ? shape : nullptr;
}

/// Returns whether it found new edges.
bool Scheduler::bind(CellId id) {
    return noteBinding(id, binder_.bind(id, scannedShapeOf(id)));
}

bool Scheduler::noteBinding(CellId id, Binder::Report report) {
    foundNewEdges_ = foundNewEdges_ || report.foundNewEdges;
    if (report.wasCancelled) {
        interrupt(id);
    }
    return report.foundNewEdges;
}

/// For work on a cell that met a cancellation. It returns only if it has given the cell up.
void Scheduler::interrupt(CellId id) {
    if (!request_.givingUp) {
        interrupted_.push_back(id);
        throw Cancelled();
    }
    giveUp(id, *request_.givingUp);
}

/// For a cell that reads all others.
bool Scheduler::mustWaitForTurn(CellId id) {
    if (turn_ != id) {
        waitingForTurn_.push_back(nodeOf(id));
    }
    return turn_ != id;
}

/// By name, which unlike a CellId does not depend on the history of edits.
std::vector<CellId> Scheduler::inCanonicalOrder(std::span<const NodeId> nodes) const {
    const Contents& contents = store_.contents();
    std::vector<CellId> cells(nodes.size());
    std::ranges::transform(nodes, cells.begin(), cellOf);
    std::ranges::sort(cells, {}, [&contents](CellId id) {
        return std::pair(contents.cell(id).name.view(),
                         contents.sheet(contents.sheetOf(id)).name.view());
    });
    return cells;
}

void Scheduler::forgetCancelledRecalculation() {
    ran_.clear();
    interrupted_.clear();
}

void Scheduler::giveUp(CellId id, const std::string& why) {
    store_.record(id).ensureRare().substitute = stoppedError(id, why);
    store_.markStale(id, CellState::NeedsRun);
    givenUp_.insert(id);
}

void Scheduler::giveUpInterrupted(const std::string& why) {
    for (const CellId id : std::exchange(interrupted_, {})) {
        giveUp(id, why);
    }
}

void Scheduler::retryGivenUp() {
    for (const CellId id : std::exchange(givenUp_, {})) {
        if (store_.contents().contains(id)) {
            binder_.unbind(id);
        }
    }
}

} // namespace cascade
