#pragma once

#include "calculation/inputs.h"
#include "core/values/kinds.h"

#include <chrono>

namespace cascade {

/// One run of a cell's Program, with all that it needs, so that any thread can do it.
struct CellRun {
    enum class Ending : std::uint8_t {
        NotStarted,
        Finished, ///< Perhaps with an error as its value.
        Cancelled,
        MissedInput, ///< It asked a catalog for a cell that is still pending.
    };

    CellId cell = CellId::None;
    const Program* program = nullptr;
    Ref<Context> context;
    Inputs inputs; ///< A run that finishes takes their KeepAlives.
    bool isTimed = false;
    bool keepsWork = false;
    EarlierRun earlier;

    Ending ending = Ending::NotStarted;
    Outcome outcome; ///< Empty before the run. It gets no type.
    float seconds = 0;
    CellId missedInput = CellId::None;
};

/// Runs a Program into an empty Outcome. Failures become its value, with their origin in `cell`.
/// The Outcome has a KeepAlive only if it needs one, and then `context` must not be used again.
inline void runProgramInto(Outcome& outcome, const Program& program, Context& context,
                           Inputs& inputs, CellId cell) {
    Value& value = outcome.result.value;
    try {
        value = valueOrFailure([&] { return program.run(context, inputs.values); });
    } catch (...) {
        context.cutKnots(); // No KeepAlive will.
        throw;
    }
    if (isScalar(value.kind()) && !value.isAnnotated()) {
        // A scalar holds nothing of the evaluation or of its inputs.
        inputs.keepAlives.clear();
        if (context.hasKnots()) {
            context.cutKnots();
        }
    } else if (value.isError()) {
        value = withOrigin(value, {.cell = cell});
    }
    if (context.isShared() || context.hasKnots() || context.hasNotes() ||
        !inputs.keepAlives.empty()) [[unlikely]] {
        outcome.keepAlive = make<KeepAlive>(share(context), std::exchange(inputs.keepAlives, {}));
    }
}

inline Outcome runProgram(const Program& program, Context& context, Inputs& inputs, CellId cell) {
    Outcome outcome;
    runProgramInto(outcome, program, context, inputs, cell);
    return outcome;
}

/// Runs a cell. It touches nothing but `run`, and so neither the workbook nor any other cell.
inline void runCell(CellRun& run) {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point start = run.isTimed ? Clock::now() : Clock::time_point();
    run.context->setEarlierRun(run.keepsWork ? &run.earlier : nullptr);
    try {
        runProgramInto(run.outcome, *run.program, *run.context, run.inputs, run.cell);
        run.ending = CellRun::Ending::Finished;
    } catch (const CellNotReady& early) {
        run.missedInput = early.cell;
        run.ending = CellRun::Ending::MissedInput;
    } catch (const Cancelled&) {
        run.ending = CellRun::Ending::Cancelled;
    }
    run.context->setEarlierRun(nullptr);
    if (run.isTimed) {
        run.seconds = std::chrono::duration<float>(Clock::now() - start).count();
    }
}

} // namespace cascade
