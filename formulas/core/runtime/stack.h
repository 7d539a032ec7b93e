#pragma once

#include "core/runtime/function_ref.h"

#include <cstdint>
#include <optional>
#include <type_traits>

namespace cascade {
namespace detail {

/// The address below which this thread's stack is nearly spent. It starts above every address,
/// so that a thread's first check takes the slow path, which measures the stack.
inline thread_local constinit std::uintptr_t stackFloor = UINTPTR_MAX;

void runWithMoreStack(FunctionRef<void()> work);

} // namespace detail

inline bool hasStackRoom() noexcept {
    return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) > detail::stackFloor;
}

/// Runs one level of a recursion whose depth the user's formula or data decides.
///
/// When the stack is nearly spent the work continues on a fresh one, so any thread may evaluate
/// anything. Throws LimitExceeded past `limits::stackBytes`.
template <typename Work>
std::invoke_result_t<Work> withStack(const Work& work) {
    if (hasStackRoom()) [[likely]] {
        return work();
    }
    if constexpr (std::is_void_v<std::invoke_result_t<Work>>) {
        detail::runWithMoreStack(work);
    } else {
        std::optional<std::invoke_result_t<Work>> result;
        detail::runWithMoreStack([&] { result.emplace(work()); });
        return std::move(*result);
    }
}

} // namespace cascade
