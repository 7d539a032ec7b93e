#pragma once

#include "debug/replay.h"

#include <functional>
#include <optional>
#include <span>
#include <vector>

/// Finding an event of an evaluation, and stopping there.
namespace cascade {

/// An evaluation, held at one event.
struct Pause {
    EventNumber event = 0;
    Phase phase = Phase::Before;
    std::vector<Frame> stack; ///< Outermost first. The last is the site of the event.
    std::optional<std::size_t> row;
    std::optional<Result> result;    ///< After the site.
    std::vector<Variable> variables; ///< Innermost first. A value may be Lazy.
    Ref<const KeepAlive> keepAlive;  ///< Keeps those values usable.

    const Site& site() const { return stack.back().site; }
};

struct Breakpoint {
    CellId cell = CellId::None;
    Span span; ///< Of a site: see SiteMap::around.
    /// In the cell's language, among the names in scope there. One that fails counts as met, so
    /// that a slip in it is noticed.
    std::optional<Formula> condition;
    std::size_t column = 0; ///< Of an input table: which calculated column.

    bool operator==(const Breakpoint&) const = default;
};

enum class Direction : std::uint8_t { Forward, Backward };

/// What a search is told of each event.
struct Sighting {
    const Walker::Event& event;
    std::span<const Frame> stack;
    std::optional<std::size_t> row;
    /// An error comes out of this site that did not come out of anything inside it.
    bool raisesError;

    const Frame& frame() const { return stack.back(); }
};

/// The first event from `from` on that `accepts` takes, or backwards the last before `from`.
std::optional<EventNumber> findEvent(const Replay& replay, EventNumber from, Direction direction,
                                     const std::function<bool(const Sighting&)>& accepts);
/// The same for the start of a site with one of these breakpoints whose condition is met.
std::optional<EventNumber> findBreak(const Replay& replay, EventNumber from, Direction direction,
                                     std::span<const Breakpoint> breakpoints);

/// Empty if the evaluation has no such event.
std::optional<Pause> pauseAt(const Replay& replay, EventNumber event);

} // namespace cascade
