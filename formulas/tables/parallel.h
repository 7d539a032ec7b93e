#pragma once

#include "core/runtime/function_ref.h"

#include <cstddef>

namespace cascade {

/// Calls `work` once for each index below `count`, on all cores and in any order. If a call
/// throws, the rest may be skipped, and one of the exceptions is thrown here.
void parallelFor(std::size_t count, FunctionRef<void(std::size_t)> work);

/// Calls `own` on this thread, and meanwhile `aside` on another if one is free. If either throws,
/// the other may be skipped, and one of the exceptions is thrown here.
void sideBySide(FunctionRef<void()> own, FunctionRef<void()> aside);

/// How many threads a parallel loop may use.
std::size_t threadCount();

/// Runs `work` with this many threads for all parallel loops, however many cores there are.
void withThreads(int count, FunctionRef<void()> work);

} // namespace cascade
