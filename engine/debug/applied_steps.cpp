#include "debug/applied_steps.h"

#include "plans/reading.h"

#include <algorithm>
#include <chrono>

namespace cascade {
namespace {

/// Charges time to the step in whose text the evaluator is. A lazy column runs long after its
/// step has finished, inside whichever step reads it, and is still charged to its own.
class StepTimer final : public Walker {
public:
    StepTimer(CellId cell, std::vector<AppliedStep>& steps) : cell_(cell), steps_(steps) {}

private:
    using Clock = std::chrono::steady_clock;

    void meet(const Event& event) override {
        const Site& site = stack().back().site;
        AppliedStep* const running = owners_.back();
        if (event.phase == Phase::Before) {
            owners_.push_back(site.cell == cell_ ? stepAround(site.span) : running);
        } else {
            owners_.pop_back();
            if (running && site.cell == cell_ && site.span == running->span) {
                running->result = *event.outcome;
                running->after = event.number;
            }
        }
        if (owners_.back() != running) {
            const Clock::time_point now = Clock::now();
            const std::chrono::duration<double> spent = now - std::exchange(since_, now);
            if (running) {
                running->seconds += spent.count();
            }
        }
    }

    AppliedStep* stepAround(Span span) const {
        const auto step = std::ranges::partition_point(
            steps_, [span](const AppliedStep& other) { return other.span.end < span.end; });
        return step != steps_.end() && step->span.contains(span) ? &*step : nullptr;
    }

    CellId cell_;
    std::vector<AppliedStep>& steps_;
    std::vector<AppliedStep*> owners_{nullptr};
    Clock::time_point since_ = Clock::now();
};

std::vector<AppliedStep> stepsOf(const Replay& replay) {
    std::vector<AppliedStep> steps;
    for (const SiteMap::Entry& entry : replay.sitesOf(replay.subject().cell).entries()) {
        if (entry.parent == 0 && !entry.step.empty()) {
            steps.push_back({entry.step, entry.span});
        }
    }
    return steps;
}

} // namespace

bool hasAppliedSteps(const Replay& replay) {
    return !stepsOf(replay).empty();
}

AppliedSteps listAppliedSteps(const Replay& replay) {
    AppliedSteps applied{stepsOf(replay)};
    if (applied.steps.empty()) {
        return applied;
    }
    StepTimer timer(replay.subject().cell, applied.steps);
    applied.outcome = replay.run(timer);
    for (AppliedStep& step : applied.steps) {
        if (step.result && step.result->value.is(Kind::Table)) {
            step.rowCount = plans::knownRowCount(step.result->value.as<Table>());
        }
    }
    return applied;
}

} // namespace cascade
