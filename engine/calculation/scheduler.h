#pragma once

#include "calculation/binder.h"
#include "calculation/options.h"
#include "calculation/run_cell.h"
#include "graph/ordering.h"

#include <functional>
#include <optional>
#include <set>
#include <span>
#include <unordered_set>
#include <vector>

namespace cascade {

/// Takes the pending cells of a ResultStore to their results: it decides which is bound or run
/// when, and on which thread.
///
/// It works in passes. A pass orders the pending cells by the edges known so far and settles each
/// whose inputs are settled. An ordinary edit needs one pass. More are needed because edges are
/// not all known in advance: whether `amount` in `Sum(Sales, amount)` is a cell depends on the
/// type of Sales, so binding a cell can reveal an input that is still pending. Such a cell waits
/// for the next pass, whose order includes the new edge.
///
/// Binding sees only the types of settled cells, so the edges that it finds only grow towards the
/// ones that a fresh calculation would find, whatever the order of edits or cells.
class Scheduler {
public:
    struct Request {
        CalculationListener* listener = nullptr;
        /// If set, a cancellation ends only the cell that meets it, with this message.
        std::optional<std::string> givingUp;
        ParallelCells parallelCells = ParallelCells::Heavy;
        bool keepsSteps = false; ///< See WorkbookOptions.
        /// So many runs are timed even though their cells are known to be quick.
        std::size_t runsToTime = 0;
        /// May be empty. It must leave no pending cell with an Excluded input.
        std::function<void()> beforeEachPass;
    };

    Scheduler(ResultStore& store, Binder& binder) : store_(store), binder_(binder) {}

    /// Returns the cells that ran. If it throws, the pending cells stay so for the next call, which
    /// returns the cells of both.
    std::vector<CellId> recalculate(Request request);

    /// The cells that were being bound or run when the last recalculation was cancelled.
    const std::vector<CellId>& interrupted() const { return interrupted_; }
    /// Forgets those, and the cells that it ran.
    void forgetCancelledRecalculation();
    /// The cell's next result is an error with this message.
    void giveUp(CellId id, const std::string& why);
    void giveUpInterrupted(const std::string& why);
    void retryGivenUp();

private:
    enum class Readiness : std::uint8_t { Ready, Waiting, Settled };

    // scheduler.cpp: the passes.
    void runPasses();
    void tidyUp();
    const Order& orderPendingCells();
    void pass(const Order& order, bool bindsMany);
    void sweepWhileScanningAhead(const Order& order);
    FormulaShape* scannedShapeOf(CellId id);
    bool bind(CellId id);
    bool noteBinding(CellId id, Binder::Report report);
    void interrupt(CellId id);
    bool mustWaitForTurn(CellId id);
    std::vector<CellId> inCanonicalOrder(std::span<const NodeId> nodes) const;

    // advance_cell.cpp: one cell, from due to settled.
    std::size_t sweep(const Order& order, std::size_t start, std::size_t end);
    void advanceBehindInputs(CellId id);
    bool advance(CellId id);
    void spare(CellId id);
    Readiness getReady(CellId id);
    Moment momentFor(CellId id, const CellRecord& cell) const;
    void gatherInputsOf(CellId id);
    void resumeKeptWork(CellRecord& cell);
    bool isWorthAThread(const CellRun& run) const;
    void queueRun();
    void runQueued();
    bool finishRun(CellRun& run, CellRecord& cell);
    void publishWithWork(CellRun& run, CellRecord& cell);
    bool abandonRun(CellRun& run);
    void publishWithoutRun(CellId id);
    void publish(CellId id, CellRecord& cell, Outcome& outcome, CellState settled);

    // settle_cycle.cpp
    void settleCycle(std::span<const NodeId> nodes);
    bool rebindCycle(const std::vector<CellId>& members, const std::unordered_set<NodeId>& inside);
    bool failGivenUpCycle(const std::vector<CellId>& members);
    void publishCircular(CellId id, Outcome outcome);

    ResultStore& store_;
    Binder& binder_;
    OrderCache orders_;
    std::vector<CellId> ran_;
    std::vector<CellId> interrupted_;
    std::set<CellId> givenUp_;

    // The rest lasts for one recalculation.
    Request request_;
    std::uint64_t mixedSeed_ = 0;
    std::size_t passes_ = 0;
    std::size_t settledInPass_ = 0;
    bool foundNewEdges_ = false; ///< In this pass.

    CellRun run_; ///< Its memory serves cell after cell, and its Context until one keeps it.
    std::vector<CellRun> queued_;
    /// Found ahead, for the portion of the order that is being swept. Empty in most passes.
    std::vector<FormulaShape> shapes_;
    std::size_t position_ = 0; ///< In the order, of the cell that is being advanced.

    /// Cells that read all others run last, one at a time, so that what they see is determined.
    std::vector<NodeId> waitingForTurn_;
    std::optional<CellId> turn_;
};

} // namespace cascade
