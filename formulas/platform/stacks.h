#pragma once

#include <cstddef>
#include <cstdint>

namespace cascade::platform {

/// A thread's stack, which grows down towards `lowest`.
struct StackExtent {
    std::uintptr_t lowest = 0;
    std::size_t size = 0;
};

/// The calling thread's. All zero if the system does not tell.
StackExtent currentStack();

/// Runs `work(argument)` on a new thread with a stack of that size, and waits for it. Returns false
/// if the thread cannot be started.
bool runOnNewStack(std::size_t bytes, void (*work)(void*) noexcept, void* argument);

} // namespace cascade::platform
