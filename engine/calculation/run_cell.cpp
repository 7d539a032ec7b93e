// The part of Recalculation that runs one cell and passes on what changed.

#include "calculation/recalculation.h"
#include "core/values/settled.h"
#include "tables/parallel.h"
#include "tables/table.h"

#include <algorithm>
#include <chrono>

namespace cascade {
namespace {

/// A run this long repays a thread.
constexpr float heavySeconds = 2e-3F;
constexpr std::size_t heavyRows = 50'000;
/// Each wait for heavy cells costs a pass. A long chain of them gains nothing by it.
constexpr std::size_t mostParallelPasses = 16;
constexpr std::size_t mostHeavyJobs = 64;

template <typename Work>
double secondsFor(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

bool isLargeTable(const Value& value) {
    return value.is(Kind::Table) &&
           (!value.as<Table>().isHeld() || value.as<Table>().rowCount() >= heavyRows);
}

/// What a cell without a Program is worth: its first diagnostic, or nothing for an action.
Value valueWithoutProgram(CellId id, std::span<const Diagnostic> diagnostics) {
    if (diagnostics.empty()) {
        return {};
    }
    return withOrigin(makeError(u"Expression.Error", diagnostics.front().message),
                      {.cell = id, .span = diagnostics.front().span});
}

} // namespace

/// Returns false if the cell has to wait for an input that it found while running.
bool Recalculation::run(CellId id) {
    CalculationState& cell = state(id);
    if (cell.isGivenUp()) {
        cell.rare->verdict.result.type = cell.type;
        publish(id, cell.rare->verdict, 0);
        return true;
    }
    if (!cell.program) {
        publish(id, {{valueWithoutProgram(id, calculator_.diagnostics(id))}}, 0);
        return true;
    }
    try {
        // Adopting an input calculates its lazy parts.
        gather(id, inputs_);
    } catch (const Cancelled&) {
        return interruptRun(id);
    }
    if (isWorthAThread(id, inputs_)) {
        auto context = make<Context>(calculator_.environment_, momentFor(id));
        heavyJobs_.push_back({id, std::move(context), std::exchange(inputs_, {})});
        if (heavyJobs_.size() == mostHeavyJobs) {
            runHeavyJobs();
        }
        return true;
    }
    return runHere(id);
}

bool Recalculation::runHere(CellId id) {
    const CalculationState& cell = state(id);
    Outcome outcome;
    double seconds = cell.seconds;
    context_->restart(momentFor(id));
    const auto work = [&] { outcome = runProgram(*cell.program, *context_, inputs_, id); };
    try {
        if (listener_ || cell.seconds == 0 || cell.seconds > CalculationState::lightSeconds) {
            seconds = secondsFor(work);
        } else {
            work();
        }
    } catch (const CellNotReady& early) {
        context_ = calculator_.makeContext();
        demand(id, early.cell);
        return false;
    } catch (const Cancelled&) {
        return interruptRun(id);
    }
    inputs_.waitToken = nullptr;
    outcome.result.type = cell.type;
    publish(id, std::move(outcome), seconds);
    return true;
}

/// See `interrupt`. The error of a cell that it gives up is published.
bool Recalculation::interruptRun(CellId id) {
    inputs_.waitToken = nullptr;
    keepFilesRead(id, std::exchange(context_, calculator_.makeContext()));
    interrupt(id);
    return run(id);
}

/// Of several cancelled runs, the one that got furthest counts.
void Recalculation::keepFilesRead(CellId id, Ref<Context> context) {
    const auto count = [](const Context& reader) { return reader.outsideReads().paths.size(); };
    if (count(*context) == 0) {
        return;
    }
    Ref<const Lease>& kept = state(id).ensureRare().verdict.lease;
    if (!kept || count(*context) >= count(kept->context())) {
        kept = make<Lease>(std::move(context), std::vector<Ref<const Lease>>());
    }
}

void Recalculation::gather(CellId id, Inputs& inputs) {
    const CalculationState& cell = state(id);
    inputs.values.clear();
    inputs.leases.clear();
    if (!cell.rare || cell.rare->inputs.empty()) {
        for (const auto link : calculator_.graph_.inputs(nodeOf(id))) {
            const CalculationState& input = state(cellOf(link.node));
            if (input.language == cell.language && !input.outcome.lease) [[likely]] {
                inputs.values.push_back(input.outcome.result.value);
            } else {
                inputs.addCell(calculator_, *cell.language, {cellOf(link.node)});
            }
        }
        return;
    }
    inputs.waitToken = std::make_shared<CellId>(id);
    for (const InputSource& source : cell.rare->inputs) {
        inputs.add(calculator_, *cell.language, placeOf(id), source);
    }
}

bool Recalculation::isWorthAThread(CellId id, const Inputs& inputs) {
    const CalculationState& cell = state(id);
    const bool isHeavy = cell.seconds >= heavySeconds ||
                         (cell.seconds == 0 && std::ranges::any_of(inputs.values, isLargeTable));
    return isHeavy && passes_ < mostParallelPasses && !cell.readsAllCells && !givingUp_ &&
           allSettled(inputs.values);
}

void Recalculation::runHeavyJobs() {
    std::vector<Job> jobs = std::exchange(heavyJobs_, {});
    const auto work = [this](Job& job) {
        const Program& program = *state(job.cell).program;
        if (job.context->environment().cancel->isRequested()) {
            return;
        }
        try {
            job.seconds = secondsFor(
                [&] { job.outcome = runProgram(program, *job.context, job.inputs, job.cell); });
            job.progress = Job::Progress::Finished;
        } catch (const Cancelled&) {
            job.progress = Job::Progress::Interrupted;
        }
    };
    parallelFor(jobs.size(), [&](std::size_t index) { work(jobs[index]); });
    for (Job& job : jobs) {
        if (job.progress == Job::Progress::Finished) {
            job.outcome.result.type = state(job.cell).type;
            publish(job.cell, std::move(job.outcome), job.seconds);
        } else if (job.progress == Job::Progress::Interrupted) {
            keepFilesRead(job.cell, job.context);
            calculator_.interrupted_.push_back(job.cell);
        }
    }
    if (std::ranges::any_of(
            jobs, [](const Job& job) { return job.progress != Job::Progress::Finished; })) {
        throw Cancelled();
    }
}

/// Gives the cell an edge to an input that it asked for by name while running.
void Recalculation::demand(CellId id, CellId input) {
    inputs_.waitToken = nullptr;
    state(id).rare->demanded.push_back(input);
    bind(id);
    turn_.reset();
}

void Recalculation::publish(CellId id, Outcome outcome, double seconds) {
    CalculationState& cell = state(id);
    if (outcome.result.value.isError() && cell.bindsTypes) [[unlikely]] {
        outcome.result.value = claimedBy(id, outcome.result.value);
    }
    if (outcome.lease && &outcome.lease->context() == context_.get()) {
        context_ = calculator_.makeContext();
    }
    std::swap(cell.outcome, outcome);
    const Outcome& before = outcome;
    const Result& result = cell.outcome.result;
    const bool typeChanged =
        cell.changedLanguage || !sameType(before.result.type.get(), result.type.get());
    const bool changed = typeChanged || !certainlySame(before.result.value, result.value);

    if (cell.outcome.lease) {
        calculator_.leaseholders_.insert(id);
    } else if (before.lease) {
        calculator_.leaseholders_.erase(id);
    }
    if (cell.rare) {
        cell.rare->views.clear();
        cell.rare->verdict = {};
    }
    if (changed) {
        cell.changedIn = calculator_.revision_;
    }
    if (typeChanged) {
        for (const auto link : calculator_.graph_.readers(nodeOf(id))) {
            CalculationState& reader = state(cellOf(link.node));
            reader.needsBinding = reader.needsBinding || reader.bindsTypes;
        }
    }
    cell.seconds = static_cast<float>(seconds);
    cell.changedLanguage = false;
    settle(cell);
    calculator_.ran_.push_back(id);
    if (listener_) {
        listener_->ran({id, before, changed, seconds});
    }
}

void Recalculation::spare(CellId id) {
    settle(state(id));
    if (listener_) {
        listener_->spared(id);
    }
}

} // namespace cascade
