#pragma once

#include "calculation/cell_resolver.h"
#include "calculation/listener.h"
#include "calculation/options.h"

#include <memory>
#include <span>
#include <vector>

namespace cascade {

class Binder;
class Scheduler;

/// Keeps the values of a Contents up to date. It only reads the Contents, so several Calculators
/// with different options can share one. Use each from one thread at a time; only the CancelFlag
/// may be touched from another.
///
/// It joins three parts, which docs/recalculation.md describes: the ResultStore holds what is known
/// of each cell, the Binder makes Programs and edges of formulas, and the Scheduler decides what
/// runs when.
class Calculator {
public:
    /// Every cell starts pending. `contents` must outlive the Calculator.
    explicit Calculator(const Contents& contents, WorkbookOptions options = {});
    Calculator(const Calculator&) = delete;
    Calculator& operator=(const Calculator&) = delete;
    ~Calculator();

    /// Call after each edit to the contents, with its inverse. It only marks what is out of date.
    void noteEdit(const Edit& inverse);
    /// Everything is calculated again.
    void setOptions(WorkbookOptions options);
    /// The cells that read a file or folder that has changed since.
    std::vector<CellId> readersOfChangedFiles() const;
    /// Marks those. Returns whether there are any.
    bool noteChangedFiles();
    /// Marks the cells that read the clock or random numbers, and those that were given up, as
    /// Recalculate does.
    void noteTimePassed();
    /// The cells that were being bound or run when the last recalculation was cancelled.
    const std::vector<CellId>& interrupted() const;
    /// Makes an error of one of those, with this message, so that the next recalculation gets past.
    void giveUp(CellId id, const std::string& why);
    void giveUpInterrupted(const std::string& why);

    bool isUpToDate() const;
    /// Returns the cells that ran, in order. Throws Cancelled; the next call then carries on, and
    /// unless an edit came between, returns the cells of both.
    std::vector<CellId> recalculate(CalculationListener* listener = nullptr);
    /// The same at this moment, not at the one that the options give.
    std::vector<CellId> recalculate(Moment moment, CalculationListener* listener);
    /// The same, but a cell that meets a cancellation is given up at once, and the rest go on.
    std::vector<CellId> recalculateOrGiveUp(Moment moment, const std::string& why);
    /// For a profile: every run is timed until a recalculation has been finished.
    void timeNextRecalculation();

    const Contents& contents() const { return contents_; }
    const WorkbookOptions& options() const { return options_; }
    const std::shared_ptr<const Environment>& environment() const;
    /// Nodes are cells: see `nodeOf` and `cellOf`.
    const DependencyGraph& graph() const;
    /// For binding and running a formula beside the cells.
    ResultStore& results() { return *store_; }
    const ResultStore& results() const { return *store_; }
    const Binder& binder() const { return *binder_; }

    /// As of the last recalculation.
    const Outcome& outcome(CellId id) const;
    const Result& result(CellId id) const { return outcome(id).result; }
    /// The cell's result in a language's own form. It is converted once, when first asked for.
    const Result& resultAsSeenBy(const Language& language, CellId id);
    /// Spans are into the formula as it is stored.
    std::span<const Diagnostic> diagnostics(CellId id) const;
    /// False if its diagnostics keep it from running. An unknown name in M does not.
    bool compiles(CellId id) const;
    bool isPending(CellId id) const;
    bool isOnCycle(CellId id) const;
    /// How long the cell took when it was last timed. In a large recalculation, a cell that was
    /// quick before is timed only after `timeNextRecalculation`.
    double seconds(CellId id) const;
    /// The clock and seed that gave the cell its value.
    Moment momentOf(CellId id) const;
    /// A Context for work beside the cells, at the moment of the last recalculation.
    Ref<Context> makeContext() const;

private:
    void renewEnvironment();

    const Contents& contents_;
    WorkbookOptions options_;
    std::unique_ptr<ResultStore> store_;
    std::unique_ptr<Binder> binder_;
    std::unique_ptr<Scheduler> scheduler_;
    bool timesEveryRun_ = false;
};

} // namespace cascade
