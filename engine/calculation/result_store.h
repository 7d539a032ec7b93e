#pragma once

#include "calculation/cell_record.h"
#include "calculation/cell_state.h"
#include "calculation/listener.h"

#include <set>
#include <span>
#include <unordered_map>
#include <vector>

namespace cascade {

/// All that one calculation of a Contents knows: each cell's state, Program and result, and who
/// reads whom. It compiles and runs no cell. The Binder writes the Programs and edges, and the
/// Scheduler the results.
class ResultStore {
public:
    /// Every cell starts with an empty record, in the state `initial`.
    ResultStore(const Contents& contents, std::shared_ptr<const Environment> environment,
                CellState initial);

    const Contents& contents() const { return contents_; }
    /// Call after each edit of the contents.
    void followContents();
    const std::shared_ptr<const Environment>& environment() const { return environment_; }
    void setEnvironment(std::shared_ptr<const Environment> environment);
    /// That of the last recalculation.
    Moment moment() const { return moment_; }
    void setMoment(Moment moment) { moment_ = moment; }
    Ref<Context> makeContext() const { return make<Context>(environment_, moment_); }

    const DependencyGraph& graph() const { return graph_; }
    DependencyGraph& graph() { return graph_; }
    const CellRecord& record(CellId id) const { return records_[nodeOf(id)]; }
    CellRecord& record(CellId id) { return records_[nodeOf(id)]; }
    Place placeOf(CellId id) const { return {contents_.sheetOf(id), id}; }

    CellState state(CellId id) const { return states_[nodeOf(id)]; }
    bool isPending(CellId id) const { return cascade::isPending(state(id)); }
    bool hasPendingInput(CellId id) const;
    /// Only by one of the transitions that CellState lists.
    void setState(CellId id, CellState state) { states_[nodeOf(id)] = state; }
    /// For a cell that is pending, or that is being ordered.
    void raise(CellId id, CellState need) { setState(id, raisedTo(state(id), need)); }
    /// Makes any cell pending. Returns whether it was settled.
    bool markStale(CellId id, CellState need);
    /// The pending cells from which the next pass starts, and perhaps some that are settled by now.
    const std::vector<NodeId>& staleCells() const { return stale_; }
    std::vector<NodeId>& staleCells() { return stale_; }
    /// Forgets a removed cell, which must have no edges left.
    void clear(CellId id);

    /// Gives a cell this value and KeepAlive, and leaves its former ones in their place. The
    /// result's type is that of the cell's record, which is `cell`.
    void exchangeOutcome(CellId id, CellRecord& cell, Outcome& outcome) {
        if (cell.rare || outcome.keepAlive || cell.outcome.keepAlive) [[unlikely]] {
            exchangeRareParts(id, outcome);
        }
        if (cell.outcome.result.type != cell.type) [[unlikely]] {
            cell.outcome.result.type = cell.type;
        }
        std::swap(cell.outcome.result.value, outcome.result.value);
    }
    /// The cell has a new type, so its readers that bind types need binding.
    void rebindReadersOf(CellId id);
    /// Counts the recalculations that were finished. See early_cutoff.h.
    std::uint32_t revision() const { return revision_; }
    /// Call when no cell is pending. Nothing counts as changed afterwards.
    void closeRevision();

    /// The result in a language's own form. It is converted once, when first asked for.
    const Result& resultAsSeenBy(const Language& language, const InputSource& source);
    std::span<const Diagnostic> diagnostics(CellId id) const;
    /// Where the inputs of the cell's Program come from.
    std::vector<InputSource> inputSources(CellId id) const;
    /// See CellRecord::Rare::avoidedCycle. Takes None too.
    std::span<const CellId> cycleAvoidedBy(CellId id) const;
    /// The cells whose outcome has a KeepAlive. Only they can have read a file or the clock.
    const std::set<CellId>& cellsWithContext() const { return cellsWithContext_; }
    /// Frees what is kept only to save time: the steps of queries, and what sources gave.
    void dropKeptWork();
    /// Names of cells that are spelled nearly so. They are found once between two edits.
    std::vector<Text> similarNames(std::u16string_view name);

private:
    void exchangeRareParts(CellId id, Outcome& outcome);

    const Contents& contents_;
    std::shared_ptr<const Environment> environment_;
    Moment moment_;
    /// Both by CellId. The states are apart, so that marking many cells touches little memory.
    std::vector<CellState> states_;
    std::vector<CellRecord> records_;
    DependencyGraph graph_;
    std::vector<NodeId> stale_;
    std::uint32_t revision_ = CellRecord::longAgo + 1;
    std::set<CellId> cellsWithContext_;
    std::unordered_map<Text, std::vector<Text>, std::hash<Text>, std::equal_to<>> similarNames_;
};

} // namespace cascade
