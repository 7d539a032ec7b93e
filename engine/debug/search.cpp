#include "debug/search.h"

#include "debug/watch.h"

#include <algorithm>

namespace cascade {
namespace {

class Finder final : public Walker {
public:
    Finder(EventNumber from, Direction direction,
           const std::function<bool(const Sighting&)>& accepts)
        : from_(from), direction_(direction), accepts_(accepts) {}

    std::optional<EventNumber> found;

private:
    void meet(const Event& event) override {
        if (direction_ == Direction::Backward && event.number >= from_) {
            stop();
        }
        const bool raises = noteError(event);
        const bool isInRange = direction_ == Direction::Backward || event.number >= from_;
        if (isInRange && accepts_({event, stack(), row(), raises})) {
            found = event.number;
            if (direction_ == Direction::Forward) {
                stop();
            }
        }
    }

    bool noteError(const Event& event) {
        if (!event.outcome || !event.outcome->value.isError()) {
            return false;
        }
        const bool cameFromInside = lastError_ && *lastError_ > stack().back().entered;
        lastError_ = event.number;
        return !cameFromInside;
    }

    EventNumber from_;
    Direction direction_;
    const std::function<bool(const Sighting&)>& accepts_;
    std::optional<EventNumber> lastError_;
};

/// The n-th start of a site that has a breakpoint.
struct Visit {
    std::size_t breakpoint = 0;
    std::size_t count = 0;
};

/// Counts the starts of each breakpoint's site. Nested sites of one span count as one.
class VisitCounter {
public:
    explicit VisitCounter(std::span<const Breakpoint> breakpoints)
        : breakpoints_(breakpoints), counts_(breakpoints.size()) {}

    template <typename Work>
    void count(Phase phase, std::span<const Frame> stack, const Work& onVisit) {
        const Site& site = stack.back().site;
        if (phase != Phase::Before ||
            (stack.size() > 1 && stack.back().repeats(stack[stack.size() - 2]))) {
            return;
        }
        for (std::size_t index = 0; index < breakpoints_.size(); ++index) {
            if (site.cell == breakpoints_[index].cell && site.span == breakpoints_[index].span) {
                onVisit(Visit{index, counts_[index]++});
            }
        }
    }

    const std::vector<std::size_t>& counts() const { return counts_; }

private:
    std::span<const Breakpoint> breakpoints_;
    std::vector<std::size_t> counts_;
};

/// Tries the conditions. They may calculate lazy values early, which renumbers the events of this
/// run, so it knows the start of its search and its find only as visits.
class ConditionScout final : public Walker {
public:
    ConditionScout(const Replay& replay, std::span<const Breakpoint> breakpoints,
                   std::vector<std::size_t> visitsBefore, Direction direction)
        : counter_(breakpoints), visitsBefore_(std::move(visitsBefore)), direction_(direction) {
        Calculator& calculator = replay.calculator();
        for (const Breakpoint& breakpoint : breakpoints) {
            auto& condition = conditions_.emplace_back();
            if (breakpoint.condition && calculator.contents().contains(breakpoint.cell)) {
                const Place place{calculator.contents().sheetOf(breakpoint.cell), breakpoint.cell};
                condition.emplace(calculator, *breakpoint.condition, place, replay.moment());
            }
        }
    }

    std::optional<Visit> found;

private:
    void meet(const Event& event) override {
        counter_.count(event.phase, stack(), [&](Visit visit) {
            const bool isEarlier = visit.count < visitsBefore_[visit.breakpoint];
            if (isEarlier == (direction_ == Direction::Backward) && !isInCondition_ &&
                isMet(conditions_[visit.breakpoint], event.scope)) {
                found = visit;
            }
        });
        const bool isDone =
            direction_ == Direction::Forward
                ? found.has_value()
                : std::ranges::equal(counter_.counts(), visitsBefore_, std::greater_equal());
        if (isDone && !isInCondition_) {
            stop();
        }
    }

    bool isMet(std::optional<ScopedFormula>& condition, const Scope& scope) {
        if (!condition) {
            return true;
        }
        isInCondition_ = true;
        const Evaluation evaluation = condition->evaluate(scope.variables());
        isInCondition_ = false;
        const Value& value = evaluation.outcome.result.value;
        return !evaluation.diagnostics.empty() ||
               (value.is(Kind::Logical) ? value.asLogical() : !value.isNull());
    }

    VisitCounter counter_;
    std::vector<std::size_t> visitsBefore_;
    Direction direction_;
    std::vector<std::optional<ScopedFormula>> conditions_;
    bool isInCondition_ = false;
};

class Pauser final : public Walker {
public:
    explicit Pauser(EventNumber target) : target_(target) {}

    std::optional<Pause> pause;

private:
    void meet(const Event& event) override {
        if (event.number == target_) {
            pause = {.event = target_,
                     .phase = event.phase,
                     .stack = stack(),
                     .row = row(),
                     .result = event.outcome ? std::optional(*event.outcome) : std::nullopt,
                     .variables = event.scope.variables()};
            stop();
        }
    }

    EventNumber target_;
};

} // namespace

std::optional<EventNumber> findEvent(const Replay& replay, EventNumber from, Direction direction,
                                     const std::function<bool(const Sighting&)>& accepts) {
    Finder finder(from, direction, accepts);
    replay.run(finder);
    return finder.found;
}

std::optional<EventNumber> findBreak(const Replay& replay, EventNumber from, Direction direction,
                                     std::span<const Breakpoint> breakpoints) {
    if (std::ranges::none_of(breakpoints,
                             [&](const Breakpoint& other) { return replay.runs(other.cell); })) {
        return std::nullopt;
    }
    VisitCounter before(breakpoints);
    findEvent(replay, from, Direction::Backward, [&before](const Sighting& sighting) {
        before.count(sighting.event.phase, sighting.stack, [](Visit) {});
        return false;
    });
    ConditionScout scout(replay, breakpoints, before.counts(), direction);
    replay.run(scout);
    if (!scout.found) {
        return std::nullopt;
    }
    VisitCounter again(breakpoints);
    return findEvent(replay, 0, Direction::Forward, [&](const Sighting& sighting) {
        bool isFound = false;
        again.count(sighting.event.phase, sighting.stack, [&](Visit visit) {
            isFound |=
                visit.breakpoint == scout.found->breakpoint && visit.count == scout.found->count;
        });
        return isFound;
    });
}

std::optional<Pause> pauseAt(const Replay& replay, EventNumber event) {
    Pauser pauser(event);
    Ref<const KeepAlive> keepAlive = replay.run(pauser).keepAlive;
    if (pauser.pause) {
        pauser.pause->keepAlive = std::move(keepAlive);
    }
    return std::move(pauser.pause);
}

} // namespace cascade
