// The part of Binder that finds which cells an edit makes stale. It marks only those that the edit
// touches directly: their readers are found when the recalculation is ordered.

#include "calculation/binder.h"

#include <algorithm>

namespace cascade {

void Binder::noteEdit(const Edit& inverse) {
    const Contents& contents = store_.contents();
    if (const auto* replaced = std::get_if<edit::ReplaceCell>(&inverse)) {
        cellReplaced(replaced->id, replaced->cell);
    } else if (const auto* inserted = std::get_if<edit::RemoveCell>(&inverse)) {
        unbind(inserted->id);
        cellAppearedOrLeft(contents.cell(inserted->id));
    } else if (const auto* removed = std::get_if<edit::InsertCell>(&inverse)) {
        cellRemoved(removed->id, removed->cell);
    } else if (const auto* moved = std::get_if<edit::MoveCell>(&inverse)) {
        const Cell& cell = contents.cell(moved->id);
        if (moved->sheet != contents.sheetOf(moved->id)) {
            unbind(moved->id);
            cellAppearedOrLeft(cell);
        } else if (cell.inputTable()) {
            unbindEach(readersOfInputTables_); // The catalog lists the tables in order.
        }
    } else if (const auto* renamed = std::get_if<edit::RenameSheet>(&inverse)) {
        unbindWatchers(renamed->name);
        unbindWatchers(contents.sheet(renamed->id).name);
        for (const CellId id : contents.sheet(renamed->id).cells) {
            cellAppearedOrLeft(contents.cell(id));
            if (readersOfHome_.contains(id)) {
                unbind(id);
            }
        }
    } else if (std::holds_alternative<edit::MoveSheet>(inverse)) {
        unbindEach(readersOfInputTables_); // The catalog lists the tables in order.
    } else if (const auto* added = std::get_if<edit::RemoveSheet>(&inverse)) {
        unbindWatchers(contents.sheet(added->id).name);
    } else if (const auto* dropped = std::get_if<edit::InsertSheet>(&inverse)) {
        unbindWatchers(dropped->name);
    }
    unbindEach(readersOfAllCells_);
}

void Binder::mark(CellId id, CellState need) {
    if (store_.markStale(id, need)) {
        unbindEach(readersOfAllCells_);
    }
}

void Binder::unbind(CellId id) {
    mark(id, CellState::Unbound);
    if (const auto& rare = store_.record(id).rare) {
        rare->demanded.clear();
        rare->avoidedCycle.clear();
        rare->substitute.reset();
        rare->cancelledRun = nullptr;
    }
    setDependencies(id, {});
}

void Binder::unbindAll() {
    for (const CellId id : store_.contents().allCells()) {
        unbind(id);
    }
}

/// Empties the set.
void Binder::unbindEach(std::set<CellId>& cells) {
    for (const CellId id : std::exchange(cells, {})) {
        unbind(id);
    }
}

void Binder::unbindReaders(const DependencyGraph& graph, NodeId node) {
    // Each leaves the list as it is unbound.
    while (!graph.readers(node).empty()) {
        unbind(cellOf(graph.readers(node).back().node));
    }
}

void Binder::unbindWatchers(std::u16string_view name) {
    if (const auto watched = nameNodes_.find(name); watched != nameNodes_.end()) {
        unbindReaders(watchedNames_, watched->second);
    }
}

/// Whoever looked for the name may now find another cell, whether it found one before or not.
void Binder::cellAppearedOrLeft(const Cell& cell) {
    unbindWatchers(cell.name);
    for (const CellId namesake : store_.contents().cellsNamed(cell.name)) {
        unbindReaders(store_.graph(), nodeOf(namesake));
    }
    if (cell.inputTable()) {
        unbindEach(readersOfInputTables_);
    }
}

bool Binder::unbindAvoidersOfPendingCycles() {
    const auto isPending = [this](CellId id) { return store_.isPending(id); };
    bool unboundAny = false;
    for (const CellId id : std::exchange(cycleAvoiders_, {})) {
        const std::span<const CellId> cycle = store_.cycleAvoidedBy(id);
        if (!store_.record(id).hasSubstitute() && std::ranges::any_of(cycle, isPending)) {
            unbind(id);
            unboundAny = true;
        } else if (!cycle.empty()) {
            cycleAvoiders_.insert(id);
        }
    }
    return unboundAny;
}

void Binder::cellReplaced(CellId id, const Cell& before) {
    const Cell& after = store_.contents().cell(id);
    if (after.name != before.name || after.body.index() != before.body.index()) {
        cellAppearedOrLeft(before);
        cellAppearedOrLeft(after);
    }
    // A cell that is set to the formula that it has runs again, as in a spreadsheet.
    if (after.body != before.body || after == before) {
        unbind(id);
        unbindWatchers(after.name);
    } else if (readersOfHome_.contains(id)) {
        unbind(id);
    }
}

void Binder::cellRemoved(CellId id, const Cell& before) {
    unbindReaders(store_.graph(), nodeOf(id));
    setDependencies(id, {});
    cellAppearedOrLeft(before);
    store_.clear(id);
}

} // namespace cascade
