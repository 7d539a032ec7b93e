#include "core/runtime/stack.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/limits.h"
#include "core/runtime/random_scope.h"
#include "platform/stacks.h"

#include <algorithm>
#include <exception>

namespace cascade::detail {
namespace {

#ifdef CASCADE_THREAD_SANITIZER
/// ThreadSanitizer follows only 65,536 calls on a thread.
constexpr std::size_t segmentBytes = std::size_t{3} << 20;
#else
constexpr std::size_t segmentBytes = std::size_t{32} << 20;
#endif
/// Left free for what runs between two checks: a library function, ICU, an unwinding exception.
constexpr std::size_t reserveBytes = std::size_t{256} << 10;

/// How many full segments wait beneath this thread.
thread_local std::size_t segmentsBelow = 0;

void measureStack() {
    const auto [lowest, size] = platform::currentStack();
    const std::size_t unused = size - std::min(size, segmentBytes);
    stackFloor = lowest + unused + reserveBytes;
}

/// A segment is a thread that its parent waits for. Sanitizers and debuggers understand that,
/// where they lose track of a switched stack.
struct Segment {
    FunctionRef<void()> work;
    std::size_t depth = 0;
    const CancelFlag* cancel = nullptr;
    RandomScope* random = nullptr;
    std::exception_ptr thrown;
};

void runSegment(void* argument) noexcept {
    auto& segment = *static_cast<Segment*>(argument);
    segmentsBelow = segment.depth;
    measureStack();
    const CancelScope scope(segment.cancel);
    RandomScope::innermost() = segment.random;
    try {
        segment.work();
    } catch (...) {
        segment.thrown = std::current_exception();
    }
}

} // namespace

void runWithMoreStack(FunctionRef<void()> work) {
    if (stackFloor == UINTPTR_MAX) {
        measureStack();
        if (hasStackRoom()) {
            work();
            return;
        }
    }
    Segment segment{work, segmentsBelow + 1, CancelScope::flag(), RandomScope::innermost()};
    if (segment.depth * segmentBytes > limits::stackBytes) {
        throw LimitExceeded("The calculation is nested too deeply, and ran out of stack.");
    }
    if (!platform::runOnNewStack(segmentBytes, runSegment, &segment)) {
        throw std::bad_alloc();
    }
    if (segment.thrown) {
        std::rethrow_exception(segment.thrown);
    }
}

} // namespace cascade::detail
