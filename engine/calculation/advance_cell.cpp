// The part of Scheduler that takes one cell from due to settled. Each cell that runs goes through
// `advance`, `runCell` and `finishRun`, whether at once or beside others.
//
// A recalculation of many quick cells spends half of its time here, so `sweep` takes the
// functions on that way inline (`flatten`), and the rare cases are kept out of it (`noinline`).

#include "calculation/budgets.h"
#include "calculation/early_cutoff.h"
#include "calculation/scheduler.h"
#include "tables/parallel.h"
#include "tables/table.h"

#include <algorithm>

namespace cascade {
namespace {

/// Reading the clock would be a large part of a run this short.
constexpr float quickSeconds = 20e-6F;
/// A run this long repays a thread.
constexpr float heavySeconds = 2e-3F;
constexpr std::size_t heavyRows = 50'000;
/// Each wait for heavy cells costs a pass. A long chain of them gains nothing by it.
constexpr std::size_t mostParallelPasses = 16;
constexpr std::size_t mostQueued = 64;

bool isLargeTable(const Value& value) {
    return value.is(Kind::Table) && value.as<Table>().isHeld() &&
           value.as<Table>().rowCount() >= heavyRows;
}

/// What a cell without a Program is worth: its first diagnostic, or nothing for an action.
Value valueWithoutProgram(CellId id, std::span<const Diagnostic> diagnostics) {
    if (diagnostics.empty()) {
        return {};
    }
    return withOrigin(makeError(u"Expression.Error", diagnostics.front().message),
                      {.cell = id, .span = diagnostics.front().span});
}

/// Of several cancelled runs, the one that got furthest counts.
void keepFilesRead(CellRecord& cell, Ref<Context> context) {
    const auto count = [](const Context& reader) { return reader.outsideReads().paths.size(); };
    if (count(*context) == 0) {
        return;
    }
    Ref<const KeepAlive>& kept = cell.ensureRare().cancelledRun;
    if (!kept || count(*context) >= count(kept->context())) {
        kept = make<KeepAlive>(std::move(context), std::vector<Ref<const KeepAlive>>());
    }
}

} // namespace

/// Takes up a part of the order. Returns where it stopped, which after a cycle may be past `end`.
[[gnu::flatten]] std::size_t Scheduler::sweep(const Order& order, std::size_t start,
                                              std::size_t end) {
    auto cycle = std::ranges::lower_bound(order.cycles, start, {}, &Order::Cycle::start);
    std::size_t index = start;
    while (index < end) {
        if (!request_.givingUp) {
            run_.context->checkCancelled();
        }
        if (cycle != order.cycles.end() && cycle->start == index) [[unlikely]] {
            settleCycle(std::span(order.nodes).subspan(index, cycle->size));
            index += cycle++->size;
            continue;
        }
        position_ = index++;
        const CellId id = cellOf(order.nodes[position_]);
        const bool wasUnbound = store_.state(id) == CellState::Unbound;
        if (!advance(id) && wasUnbound) [[unlikely]] {
            advanceBehindInputs(id);
        }
    }
    return index;
}

/// For a cell that turns out to read ahead. Settling those inputs now, where they need nothing
/// more, saves their other readers from being bound twice: think of a rate at the end of a file.
[[gnu::noinline]] void Scheduler::advanceBehindInputs(CellId id) {
    const DependencyGraph& graph = store_.graph();
    for (std::size_t index = 0; index < graph.inputs(nodeOf(id)).size(); ++index) {
        const CellId input = cellOf(graph.inputs(nodeOf(id))[index].node);
        if (store_.state(input) == CellState::Unbound) {
            advance(input);
        }
    }
    advance(id);
}

/// Settles the cell, or queues it for a thread. Returns false if it has to wait for other cells.
bool Scheduler::advance(CellId id) {
    CellState state = store_.state(id);
    if (!isDue(state)) [[unlikely]] {
        return true;
    }
    CellRecord& cell = store_.record(id);
    // One look at each input serves for the cut-off and, as a rule, for its value.
    std::vector<Value>& values = run_.inputs.values;
    values.clear();
    bool hasValues = true;
    for (const auto link : store_.graph().inputs(nodeOf(id))) {
        if (store_.isPending(cellOf(link.node))) [[unlikely]] {
            return false;
        }
        const CellRecord& input = store_.record(cellOf(link.node));
        state = raisedByInput(store_, state, cell, input);
        hasValues = hasValues && input.language == cell.language && !input.outcome.keepAlive;
        values.push_back(input.outcome.result.value);
    }
    if (state == CellState::Suspect) {
        spare(id);
        return true;
    }
    store_.setState(id, state);
    if (needsBinding(state) || !hasValues || cell.rare || !cell.program) [[unlikely]] {
        if (const Readiness readiness = getReady(id); readiness != Readiness::Ready) {
            return readiness == Readiness::Settled;
        }
    }

    run_.cell = id;
    run_.program = cell.program.get();
    run_.keepsWork = request_.keepsSteps;
    bool mayLeaveThread = true;
    if (cell.rare && cell.rare->keptWork) [[unlikely]] {
        resumeKeptWork(cell);
        // Its kept steps may hold lazy values of a cell that it no longer waits for.
        mayLeaveThread = !needsBinding(state);
    }
    run_.context->restart(momentFor(id, cell));
    const bool isQuick = cell.seconds > 0 && cell.seconds <= quickSeconds;
    run_.isTimed = !isQuick || ran_.size() < request_.runsToTime;
    const bool mayBeQueued = !isQuick || request_.parallelCells == ParallelCells::All;
    if (mayBeQueued && mayLeaveThread && isWorthAThread(run_)) [[unlikely]] {
        queueRun();
        return true;
    }
    runCell(run_);
    return finishRun(run_, cell);
}

void Scheduler::spare(CellId id) {
    store_.setState(id, CellState::Current);
    ++settledInPass_;
    if (request_.listener) {
        request_.listener->spared(id);
    }
}

/// Does all else that can come before a run: binding, waiting for its turn, adopting its inputs.
[[gnu::noinline]] Scheduler::Readiness Scheduler::getReady(CellId id) {
    if (needsBinding(store_.state(id))) {
        bind(id);
        if (store_.hasPendingInput(id)) {
            return Readiness::Waiting;
        }
    }
    if (binder_.readsAllCells(id) && mustWaitForTurn(id)) {
        return Readiness::Waiting;
    }
    if (const CellRecord& cell = store_.record(id); !cell.program || cell.hasSubstitute()) {
        publishWithoutRun(id);
        return Readiness::Settled;
    }
    try {
        gatherInputsOf(id);
        return Readiness::Ready;
    } catch (const Cancelled&) {
        // Adopting an input calculates its lazy parts.
        run_.cell = id;
        run_.ending = CellRun::Ending::Cancelled;
        abandonRun(run_);
        return Readiness::Settled;
    }
}

/// Each cell has its own random numbers, so they do not depend on the order of the runs. Seeds are
/// mixed twice, so that neither near cells nor near seeds give related numbers.
Moment Scheduler::momentFor(CellId id, const CellRecord& cell) const {
    if (cell.rare && cell.rare->fixedMoment) [[unlikely]] {
        return *cell.rare->fixedMoment;
    }
    return {store_.moment().nowUtc, scrambled(mixedSeed_, nodeOf(id) + 1)};
}

void Scheduler::gatherInputsOf(CellId id) {
    const CellRecord& cell = store_.record(id);
    Inputs& inputs = run_.inputs;
    inputs.clear();
    if (cell.rare && !cell.rare->inputs.empty()) {
        inputs.waitToken = std::make_shared<CellId>(id);
        for (const InputSource& source : cell.rare->inputs) {
            inputs.add(store_, *cell.language, store_.placeOf(id), source);
        }
        return;
    }
    for (const auto link : store_.graph().inputs(nodeOf(id))) {
        const CellRecord& input = store_.record(cellOf(link.node));
        if (input.language == cell.language && !input.outcome.keepAlive) [[likely]] {
            inputs.values.push_back(input.outcome.result.value);
        } else {
            inputs.addCell(store_, *cell.language, {cellOf(link.node)});
        }
    }
}

/// Lets the run take over what the cell's last one left, and with it that one's Context.
[[gnu::noinline]] void Scheduler::resumeKeptWork(CellRecord& cell) {
    Ref<Object> work = std::exchange(cell.rare->keptWork, nullptr);
    const KeepAlive& last = *cell.outcome.keepAlive;
    if (request_.keepsSteps && &last.context().environment() == store_.environment().get() &&
        last.context().canResume()) {
        run_.context = last.handOver();
        run_.context->resume(run_.earlier);
        run_.earlier.work = std::move(work);
    }
}

[[gnu::noinline]] bool Scheduler::isWorthAThread(const CellRun& run) const {
    if (request_.parallelCells == ParallelCells::Heavy) {
        const float seconds = store_.record(run.cell).seconds;
        const bool isHeavy = seconds == 0 ? std::ranges::any_of(run.inputs.values, isLargeTable)
                                          : seconds >= heavySeconds;
        if (!isHeavy || passes_ >= mostParallelPasses) {
            return false;
        }
    }
    // A lazy value belongs to one thread.
    return !request_.givingUp && !binder_.readsAllCells(run.cell) && allSettled(run.inputs.values);
}

[[gnu::noinline]] void Scheduler::queueRun() {
    run_.ending = CellRun::Ending::NotStarted;
    queued_.push_back(std::exchange(run_, {.context = store_.makeContext()}));
    store_.setState(queued_.back().cell, CellState::Queued);
    if (queued_.size() == mostQueued) {
        runQueued();
    }
}

[[gnu::noinline]] void Scheduler::runQueued() {
    std::vector<CellRun> runs = std::exchange(queued_, {});
    for (const CellRun& run : runs) {
        assert(store_.state(run.cell) == CellState::Queued);
        store_.setState(run.cell, CellState::NeedsRun);
    }
    parallelFor(runs.size(), [&runs](std::size_t index) {
        if (!runs[index].context->environment().cancel->isRequested()) {
            runCell(runs[index]);
        }
    });
    bool wereAllFinished = true;
    for (CellRun& run : runs) {
        assert(run.ending != CellRun::Ending::MissedInput);
        wereAllFinished = wereAllFinished && run.ending == CellRun::Ending::Finished;
        if (run.ending == CellRun::Ending::Finished) {
            finishRun(run, store_.record(run.cell));
        } else if (run.ending == CellRun::Ending::Cancelled) {
            keepFilesRead(store_.record(run.cell), run.context);
            interrupted_.push_back(run.cell);
        }
    }
    if (!wereAllFinished) {
        throw Cancelled();
    }
}

/// Returns whether the cell is settled.
bool Scheduler::finishRun(CellRun& run, CellRecord& cell) {
    if (run.ending != CellRun::Ending::Finished) [[unlikely]] {
        return abandonRun(run);
    }
    if (run.inputs.waitToken) [[unlikely]] {
        run.inputs.waitToken = nullptr;
    }
    if (run.isTimed) {
        cell.seconds = run.seconds;
    }
    if (run.outcome.keepAlive || run.earlier.workLeft) [[unlikely]] {
        publishWithWork(run, cell);
    } else {
        publish(run.cell, cell, run.outcome, CellState::Current);
    }
    return true;
}

/// For a run that leaves more than a value. Its Context stays with that.
[[gnu::noinline]] void Scheduler::publishWithWork(CellRun& run, CellRecord& cell) {
    const Ref<Context> context = std::exchange(run.context, store_.makeContext());
    Ref<Object> work = std::exchange(run.earlier, {}).workLeft;
    if (!run.outcome.keepAlive) {
        run.outcome.keepAlive = make<KeepAlive>(context, std::vector<Ref<const KeepAlive>>());
    }
    const bool mayHoldMuch = work || !context->outsideReads().paths.empty();
    publish(run.cell, cell, run.outcome, CellState::Current);
    if (work) {
        cell.ensureRare().keptWork = std::move(work);
    }
    if (mayHoldMuch && cell.seconds >= heavySeconds && isMemoryShort()) {
        store_.dropKeptWork();
    }
}

/// For a run that gave no result. Returns whether the cell is settled, by being given up.
[[gnu::noinline]] bool Scheduler::abandonRun(CellRun& run) {
    run.inputs.clear();
    run.inputs.waitToken = nullptr;
    run.earlier = {};
    Ref<Context> used = std::exchange(run.context, store_.makeContext());
    if (run.ending == CellRun::Ending::MissedInput) {
        noteBinding(run.cell, binder_.bindWithDemand(run.cell, run.missedInput));
        turn_.reset();
        return false;
    }
    keepFilesRead(store_.record(run.cell), std::move(used));
    interrupt(run.cell);
    publishWithoutRun(run.cell);
    return true;
}

[[gnu::noinline]] void Scheduler::publishWithoutRun(CellId id) {
    CellRecord& cell = store_.record(id);
    Outcome outcome = cell.hasSubstitute()
                          ? Outcome{{*cell.rare->substitute}, cell.rare->cancelledRun}
                          : Outcome{{valueWithoutProgram(id, store_.diagnostics(id))}};
    assert(isDue(store_.state(id)));
    cell.seconds = 0;
    publish(id, cell, outcome,
            needsBinding(store_.state(id)) ? CellState::Provisional : CellState::Current);
}

/// Every result is stored through here. Leaves `outcome` empty.
void Scheduler::publish(CellId id, CellRecord& cell, Outcome& outcome, CellState settled) {
    if (outcome.result.value.isError() && cell.bindsTypes()) [[unlikely]] {
        outcome.result.value = claimedBy(id, outcome.result.value);
    }
    const Change change = changeOf(cell, outcome.result.value);
    store_.exchangeOutcome(id, cell, outcome);
    store_.setState(id, settled);
    passOnChange(store_, id, cell, change);
    ++settledInPass_;
    ran_.push_back(id);
    if (request_.listener) {
        const bool hasDiagnostics = cell.rare && !cell.rare->diagnostics.empty();
        request_.listener->ran({id, outcome, cell.outcome, change, hasDiagnostics});
    }
    outcome.result.value = Value();
    if (outcome.keepAlive) [[unlikely]] {
        outcome.keepAlive = nullptr;
    }
}

} // namespace cascade
