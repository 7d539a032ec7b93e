#include "debug/debugger.h"

#include "core/text/message.h"
#include "debug/references.h"
#include "debug/watch.h"

#include <algorithm>
#include <array>

namespace cascade {
namespace {

Debugger::Visit startVisit(Calculator& calculator, Subject subject) {
    Replay replay(calculator, subject);
    std::optional<Pause> start = pauseAt(replay, 0);
    if (!start) {
        throw EditRefused(message("'{}' evaluates nothing by itself. Debug a cell that uses it.",
                                  calculator.contents().cell(subject.cell).name));
    }
    return {std::move(replay), std::move(*start)};
}

bool isRowOf(const RowFormula& rows, const Frame& frame) {
    return frame.row && frame.site.cell == rows.cell && frame.site.span == rows.span;
}

std::optional<EventNumber> nearer(std::optional<EventNumber> first,
                                  std::optional<EventNumber> second, Direction direction) {
    if (!first || !second) {
        return first ? first : second;
    }
    return direction == Direction::Forward ? std::min(first, second) : std::max(first, second);
}

EventNumber lastEventOf(const Replay& replay) {
    return findEvent(replay, UINT64_MAX, Direction::Backward, [](const Sighting&) { return true; })
        .value_or(0);
}

/// Paused at its start, or backwards at its end. Empty if there is nothing to run.
std::optional<Debugger::Visit> tryVisit(Calculator& calculator, Subject subject,
                                        Direction direction) {
    try {
        Debugger::Visit visit = startVisit(calculator, subject);
        if (direction == Direction::Backward) {
            visit.pause = pauseAt(visit.replay, lastEventOf(visit.replay)).value_or(visit.pause);
        }
        return visit;
    } catch (const EditRefused&) {
        return std::nullopt;
    }
}

std::size_t formulaCountOf(const Calculator& calculator, CellId cell) {
    const InputTable* table = calculator.contents().cell(cell).inputTable();
    return table ? table->calculated.size() : 1;
}

/// Without those of the subject's other columns, whose spans count in other formulas.
std::vector<Breakpoint> thoseFor(const Subject& subject, std::span<const Breakpoint> breakpoints) {
    std::vector<Breakpoint> kept(breakpoints.begin(), breakpoints.end());
    std::erase_if(kept, [&subject](const Breakpoint& breakpoint) {
        return breakpoint.cell == subject.cell && breakpoint.column != subject.column;
    });
    return kept;
}

bool isWorthAStop(const Replay& replay, const Sighting& at) {
    const Frame& frame = at.frame();
    if (at.stack.size() == 1 || canEnter(replay, frame.site)) {
        return true;
    }
    if (frame.repeats(at.stack[at.stack.size() - 2])) {
        return false;
    }
    const SiteMap::Form form = replay.sitesOf(frame.site.cell).formOf(frame.site.span);
    const bool standsAlone = frame.row || frame.site.kind != SiteKind::Expression;
    return form == SiteMap::Form::Compound ||
           (at.event.phase == Phase::After && (form == SiteMap::Form::Leaf || standsAlone));
}

} // namespace

Debugger::Debugger(Calculator& calculator, Subject subject) {
    visits_.push_back(startVisit(calculator, subject));
}

Trace Debugger::trace(TraceOptions options) const {
    options.focus = pause().stack;
    return recordTrace(replay(), options);
}

Debugger Debugger::lookBack(std::size_t visit, EventNumber event) const {
    Debugger earlier = *this;
    while (earlier.visits_.size() > visit + 1) {
        earlier.visits_.pop_back();
    }
    earlier.moveTo(event);
    return earlier;
}

bool Debugger::step(Stride stride, Direction direction) {
    if (stride == Stride::Into && enterReferencedCell(direction)) {
        return true;
    }
    std::size_t deepest = SIZE_MAX;
    if (stride != Stride::Into) {
        deepest = pause().stack.size() - (stride == Stride::Out ? 1 : 0);
    }
    const auto isNext = [&](const Sighting& at) {
        return at.stack.size() <= deepest && isWorthAStop(replay(), at);
    };
    const EventNumber from = pause().event + (direction == Direction::Forward ? 1 : 0);
    return moveTo(findEvent(replay(), from, direction, isNext)) ||
           (stride != Stride::Out && enterNextColumn(direction)) || returnToReference(direction);
}

bool Debugger::run(std::span<const Breakpoint> breakpoints, bool breaksOnError,
                   Direction direction) {
    Debugger runner = *this;
    const bool found = runner.runInPlace(breakpoints, breaksOnError, direction);
    *this = std::move(runner);
    return found;
}

bool Debugger::runInPlace(std::span<const Breakpoint> breakpoints, bool breaksOnError,
                          Direction direction) {
    const bool isForward = direction == Direction::Forward;
    CellsToSearch cells(replay().calculator(), breakpoints, breaksOnError);
    // A cell that was just entered has not been looked at where it is paused.
    bool includesPause = false;
    while (true) {
        const EventNumber from = pause().event + (isForward != includesPause ? 1 : 0);
        std::optional<EventNumber> stop =
            findBreak(replay(), from, direction, thoseFor(replay().subject(), breakpoints));
        if (breaksOnError) {
            const auto raises = [this](const Sighting& at) {
                return at.raisesError && !canEnter(replay(), at.frame().site);
            };
            stop = nearer(stop, findEvent(replay(), from, direction, raises), direction);
        }
        const EventNumber doorFrom = pause().event + (isForward ? 0 : 1);
        const std::optional<EventNumber> door = cells.nextReference(replay(), doorFrom, direction);
        includesPause = false;
        if (stop && nearer(stop, door, direction) == stop) {
            return moveTo(stop);
        }
        if (moveTo(door)) {
            cells.markSearched(replay().cellReadBy(pause().site()));
            includesPause = enterReferencedCell(direction);
        } else if (enterNextColumn(direction)) {
            includesPause = true;
        } else if (!returnToReference(direction)) {
            moveTo(isForward ? lastEventOf(replay()) : 0);
            return false;
        }
    }
}

bool Debugger::goTo(EventNumber event) {
    return moveTo(event);
}

bool Debugger::goToRow(const RowFormula& rows, std::size_t row) {
    return searchRows(rows, [&](EventNumber from) {
        return findEvent(replay(), from, Direction::Forward, [&](const Sighting& at) {
            return at.event.phase == Phase::Before && at.frame().row == row &&
                   isRowOf(rows, at.frame());
        });
    });
}

bool Debugger::goToFailingRow(const RowFormula& rows) {
    return searchRows(rows, [&](EventNumber from) {
        return findEvent(replay(), from, Direction::Forward, [&](const Sighting& at) {
            return at.event.outcome && at.event.outcome->value.isError() &&
                   isRowOf(rows, at.frame());
        });
    });
}

bool Debugger::goToRowWhere(const RowFormula& rows, const Formula& condition) {
    const std::array<Breakpoint, 1> breakpoint{{{rows.cell, rows.span, condition}}};
    const Pause before = pause();
    if (!searchRows(rows, [&](EventNumber from) {
            return findBreak(replay(), from, Direction::Forward, breakpoint);
        })) {
        return false;
    }
    if (const Diagnostics faults = watch(condition).diagnostics; !faults.empty()) {
        visits_.back().pause = before;
        throw EditRefused(faults.front().message);
    }
    return true;
}

bool Debugger::goToOrigin(const Origin& origin) {
    return moveTo(findEvent(replay(), 0, Direction::Forward, [&origin](const Sighting& at) {
        if (!at.event.outcome || !at.event.outcome->value.isError()) {
            return false;
        }
        // An error that has no origin yet is about to be given this site.
        const std::optional<Origin>& own = at.event.outcome->value.as<Error>().origin;
        const Site& site = at.frame().site;
        return own ? *own == origin
                   : site.cell == origin.cell && site.span == origin.span && at.row == origin.row;
    }));
}

Evaluation Debugger::watch(const Formula& expression) const {
    Calculator& calculator = replay().calculator();
    const CellId cell = pause().site().cell;
    const Place place{calculator.contents().sheetOf(cell), cell};
    return ScopedFormula(calculator, expression, place, replay().moment())
        .evaluate(pause().variables);
}

bool Debugger::moveTo(std::optional<EventNumber> event) {
    std::optional<Pause> found = event ? pauseAt(replay(), *event) : std::nullopt;
    if (found) {
        visits_.back().pause = std::move(*found);
    }
    return found.has_value();
}

bool Debugger::enterReferencedCell(Direction direction) {
    const bool isForward = direction == Direction::Forward;
    if ((pause().phase == Phase::Before) != isForward || !canEnter(replay(), pause().site())) {
        return false;
    }
    const CellId cell = replay().cellReadBy(pause().site());
    const std::size_t column = isForward ? 0 : formulaCountOf(replay().calculator(), cell) - 1;
    std::optional<Visit> visit = tryVisit(
        replay().calculator(), {cell, column, replay().subject().includesParts}, direction);
    if (!visit) {
        return false;
    }
    if (!isForward) {
        moveTo(pause().stack.back().entered);
    }
    visits_.push_back(std::move(*visit));
    return true;
}

bool Debugger::enterNextColumn(Direction direction) {
    Subject next = replay().subject();
    direction == Direction::Forward ? ++next.column : --next.column;
    if (next.column >= formulaCountOf(replay().calculator(), next.cell)) {
        return false;
    }
    std::optional<Visit> visit = tryVisit(replay().calculator(), next, direction);
    if (visit) {
        visits_.back() = std::move(*visit);
    }
    return visit.has_value();
}

bool Debugger::returnToReference(Direction direction) {
    if (visits_.size() == 1) {
        return false;
    }
    Visit& outer = visits_[visits_.size() - 2];
    if (direction == Direction::Forward) {
        outer.pause = pauseAt(outer.replay, outer.pause.event + 1).value_or(outer.pause);
    }
    visits_.pop_back();
    return true;
}

bool Debugger::searchRows(const RowFormula& rows,
                          const std::function<std::optional<EventNumber>(EventNumber)>& find) {
    EventNumber outerRow = 0;
    for (const Frame& frame : pause().stack) {
        if (isRowOf(rows, frame)) {
            break;
        }
        outerRow = frame.row ? frame.entered : outerRow;
    }
    return moveTo(find(outerRow)) || (outerRow != 0 && moveTo(find(0)));
}

} // namespace cascade
