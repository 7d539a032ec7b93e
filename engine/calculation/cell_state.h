#pragma once

#include <algorithm>
#include <cstdint>

namespace cascade {

/// How far a cell's result can be trusted, and what it takes to mend that.
///
/// A cell is *pending* from when an edit may have reached it until its result is known to be right,
/// and *settled* otherwise. Every reader of a pending cell is pending too, or will be once the next
/// pass has ordered the cells. A cell is settled only after all of its inputs, or together with the
/// other members of its cycle.
///
/// | From                  | To           | When                                                  |
/// |-----------------------|--------------|-------------------------------------------------------|
/// | any                   | Unbound      | It is edited, or one of its names has another meaning |
/// | Current               | NeedsRun     | A file, the clock or random numbers that it read move |
/// | Current               | Suspect      | It reads a pending cell                               |
/// | Provisional, Circular | NeedsBinding | Either of those two                                   |
/// | Suspect               | Current      | Its inputs are settled, and none has changed          |
/// | Suspect               | NeedsRun     | Its inputs are settled, and one has changed           |
/// | Suspect, NeedsRun     | NeedsBinding | An input's type may have changed                      |
/// | Unbound, NeedsBinding | NeedsRun     | It is bound                                           |
/// | Unbound               | NeedsBinding | It is bound, but not for good: see Provisional        |
/// | NeedsRun              | Queued       | It is put aside for a thread, and back when taken up  |
/// | NeedsRun              | Current      | It has run                                            |
/// | NeedsBinding          | Provisional  | It has a result all the same                          |
/// | any that is pending   | Circular     | It is a member of a cycle that has no solution        |
/// | Excluded              | any other    | A Scenario turns out to need it                       |
enum class CellState : std::uint8_t {
    // Settled.
    Current,
    /// Its result holds, but its binding must not be used again: it is an action, which is bound
    /// against how its inputs are written, or it was given up before it was bound.
    Provisional,
    /// Its result is the error of its cycle. It was bound without the other members' types.
    Circular,

    // Pending. Each of these four takes all the work of those before it.
    Suspect, ///< An input may change. If none does, the result stands.
    NeedsRun,
    NeedsBinding, ///< Its Program is out of date. Its edges are a good guess.
    Unbound,      ///< It has no edges, because its names may have new meanings.

    // Pending, but not to be taken up.
    Queued,   ///< It has its inputs, and waits to run beside other heavy cells.
    Excluded, ///< It is no part of this Scenario so far. It has no edges and no result.
};

constexpr bool isPending(CellState state) {
    return state >= CellState::Suspect;
}

/// Whether the scheduler has work to do for it.
constexpr bool isDue(CellState state) {
    return state >= CellState::Suspect && state <= CellState::Unbound;
}

constexpr bool needsBinding(CellState state) {
    return state == CellState::NeedsBinding || state == CellState::Unbound;
}

/// The state of a cell that is found to need at least the work of `need`.
constexpr CellState raisedTo(CellState state, CellState need) {
    const bool mustBindAgain = state == CellState::Provisional || state == CellState::Circular;
    return std::max(mustBindAgain ? CellState::NeedsBinding : state, need);
}

} // namespace cascade
