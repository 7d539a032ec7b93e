#pragma once

#include "calculation/calculator.h"
#include "core/runtime/function_ref.h"

/// Gets work on many cells past the slow ones, within a bounded time.
///
/// The work runs in rounds, each under a Deadline, and a cell that is caught running at the end of
/// two is given up. Once is no proof, since any quick cell may be running as a round ends, so a
/// very short round follows to tell the two apart. The rounds shorten: 3 have the full time, 10 a
/// tenth of it and 100 a hundredth, which is five times the full time in all.
namespace cascade {

struct ResumableWork {
    /// Carries on from where it was cancelled.
    FunctionRef<void()> resume;
    /// The cells that it was busy with then.
    FunctionRef<std::vector<CellId>()> interrupted;
    FunctionRef<void(CellId)> giveUp;
};

/// Returns false if the rounds ran out first. Throws Cancelled if another than the deadline raises
/// the flag.
bool workInRounds(const ResumableWork& work, CancelFlag& flag, double fullSeconds);

/// Does that for `recalculate`, which recalculates `calculator`. Slow cells get the error `why`.
bool recalculateInRounds(Calculator& calculator, FunctionRef<void()> recalculate, CancelFlag& flag,
                         double fullSeconds, const std::string& why);

} // namespace cascade
