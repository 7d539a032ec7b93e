#pragma once

#include "calculation/result_store.h"
#include "core/values/kinds.h"
#include "core/values/settled.h"

/// The early cut-off: a cell that an edit reaches keeps its result if none of its inputs changed.
///
/// This is right because a result depends on nothing but the cell's formula, the meanings of its
/// names, its inputs, and what it read through its Context. A change to the first two unbinds the
/// cell, and one to the last marks it NeedsRun. So for a cell that is merely Suspect, only the
/// inputs are left, and they are looked at when all are settled.
///
/// An input counts as unchanged only if no formula could tell its new result from its old one. In
/// doubt it has changed, which costs a run and never gives a wrong value.
///
/// A change is noted as the revision in which it happened. A revision ends only when no cell is
/// pending, so every reader has seen the change by then, however often the recalculation was
/// cancelled and the workbook edited in between.
namespace cascade {

/// How the cell's result would change by this value, which has the type of the cell's record.
inline Change changeOf(const CellRecord& cell, const Value& value) {
    const Result& before = cell.outcome.result;
    if (cell.changedIn == CellRecord::never || !sameType(before.type.get(), cell.type.get()))
        [[unlikely]] {
        return Change::Type;
    }
    if (value.isIdenticalTo(before.value)) {
        return Change::None;
    }
    // What is held in place is nothing but its bits.
    return !isHeldInPlace(value.kind()) && certainlySame(before.value, value) ? Change::None
                                                                              : Change::Value;
}

/// Leaves word of a change for the cell's readers.
inline void passOnChange(ResultStore& store, CellId id, CellRecord& cell, Change change) {
    if (change != Change::None) {
        cell.changedIn = store.revision();
    }
    if (change == Change::Type) [[unlikely]] {
        store.rebindReadersOf(id);
    }
}

/// The state that a due cell is raised to by an input that is settled. If it is still Suspect after
/// all its inputs, it keeps its result.
inline CellState raisedByInput(const ResultStore& store, CellState state, const CellRecord& cell,
                               const CellRecord& input) {
    if (input.changedIn != store.revision()) {
        return state;
    }
    // Another language's value gets its type only when it is adopted, so it may be new.
    const bool mayHaveNewType = input.language != cell.language && cell.bindsTypes();
    return std::max(state, mayHaveNewType ? CellState::NeedsBinding : CellState::NeedsRun);
}

} // namespace cascade
