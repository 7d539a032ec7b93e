#pragma once

#include "calculation/result_store.h"
#include "calculation/shared_programs.h"

#include <set>
#include <unordered_map>
#include <vector>

namespace cascade {

/// Makes a Program and edges of each cell's formula (binder.cpp), and remembers what each binding
/// relied on, so that it knows which ones an edit spoils (invalidate.cpp). It runs no cell.
class Binder {
public:
    struct Report {
        bool foundNewEdges = false; ///< They differ from those it had, or it was Unbound.
        /// The type of another language's value is found by calculating it, which may never end.
        bool wasCancelled = false;
    };

    explicit Binder(ResultStore& store) : store_(store) {}

    /// Compiles a cell that is due, against the types of the cells that are settled. It is left
    /// as it is if it has a substitute. `shape` is null, or the cell's own, found ahead of time.
    Report bind(CellId id, FormulaShape* shape = nullptr);
    /// Of the cell that was bound last: see Dependencies.
    std::span<const CellId> libraryNamesakes() const { return dependencies_.libraryNamesakes; }
    /// Binds a cell again, with an edge to an input that it asked for by name while running.
    Report bindWithDemand(CellId id, CellId input);
    /// Binds a member of a cycle again, so that `Color.Red` means the enumeration where the cell
    /// `Color` is a member too.
    Report bindAroundCycle(CellId id, const std::vector<CellId>& members);
    /// Takes over a cell's Program and edges from another calculation of the same contents, which
    /// are not edited afterwards. The cell must not be one that `dependsOnMoreThanEdges` there.
    void copyBinding(CellId id, const ResultStore& other);
    /// Call after a recalculation. Frees what served to bind many cells quickly.
    void forgetSharedPrograms();

    /// Whether the cell lists all others, as `#shared` does.
    bool readsAllCells(CellId id) const { return readersOfAllCells_.contains(id); }
    bool hasReadersOfAllCells() const { return !readersOfAllCells_.empty(); }
    /// Whether a new value in a cell that it has no edge to can change its result.
    bool dependsOnMoreThanEdges(CellId id) const;
    std::vector<CellId> cellsThatDependOnMoreThanEdges() const;

    // invalidate.cpp

    /// Marks the cells that an edit touches directly, given its inverse.
    void noteEdit(const Edit& inverse);
    /// The cell must run again, as it is bound.
    void markStale(CellId id) { mark(id, CellState::NeedsRun); }
    void unbind(CellId id);
    void unbindAll();
    /// An avoided cycle may be gone once a member is calculated again. Returns whether any is.
    bool unbindAvoidersOfPendingCycles();

private:
    bool keep(CellId id, Compilation compiled, const Dependencies& dependencies);
    /// Replaces what the cell depends on. Returns whether its edges changed.
    bool setDependencies(CellId id, const Dependencies& dependencies);
    void watchNames(CellId id, const std::vector<Text>& names);

    void mark(CellId id, CellState need);
    void unbindEach(std::set<CellId>& cells);
    void unbindReaders(const DependencyGraph& graph, NodeId node);
    void unbindWatchers(std::u16string_view name);
    void cellAppearedOrLeft(const Cell& cell);
    void cellReplaced(CellId id, const Cell& before);
    void cellRemoved(CellId id, const Cell& before);

    ResultStore& store_;

    /// Cells are the readers, and the inputs are names that they looked for in vain.
    DependencyGraph watchedNames_;
    std::unordered_map<Text, NodeId, std::hash<Text>, std::equal_to<>> nameNodes_;
    std::set<CellId> readersOfAllCells_;
    std::set<CellId> readersOfInputTables_;
    std::set<CellId> readersOfHome_; ///< They asked for their own name, note or sheet.
    std::set<CellId> cycleAvoiders_; ///< Every cell with an avoided cycle, and some that had one.

    SharedPrograms sharedPrograms_;
    /// Each is reused from cell to cell, which saves allocations.
    Dependencies dependencies_;
    FormulaShape shape_;
    std::vector<NodeId> nodes_;
};

} // namespace cascade
