#include "tables/parallel.h"

#include "core/cancel_scope.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#ifdef CASCADE_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace cascade {
namespace {

/// ThreadSanitizer cannot see how oneTBB hands work from thread to thread, so it is told: all that
/// came before a `publish` comes before what follows a later `receive`.
struct Handover {
#ifdef CASCADE_THREAD_SANITIZER
    void publish() { __tsan_release(this); }
    void receive() { __tsan_acquire(this); }
#else
    void publish() {}
    void receive() {}
#endif
};

template <typename Work>
struct AtExit {
    explicit AtExit(Work work) : work(work) {}
    ~AtExit() { work(); }

    Work work;
};

} // namespace

void parallelFor(std::size_t count, FunctionRef<void(std::size_t)> work) {
    if (count <= 1) {
        if (count == 1) {
            work(0);
        }
        return;
    }
    Handover start;
    Handover end;
    const CancelFlag* const cancel = CancelScope::flag();
    const auto step = [&](std::size_t index) {
        start.receive();
        const CancelScope scope(cancel);
        const AtExit done([&end] { end.publish(); });
        work(index);
    };
    start.publish();
    const AtExit joined([&end] { end.receive(); });
    // A thread that waits here must not take up another cell in the middle of its own, and the
    // loop must not stop short because a loop around it was cancelled.
    tbb::this_task_arena::isolate([&] {
        tbb::task_group_context group(tbb::task_group_context::isolated);
        tbb::parallel_for(std::size_t{0}, count, step, group);
    });
}

std::size_t threadCount() {
    return static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
}

void withThreads(int count, FunctionRef<void()> work) {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism,
                                    static_cast<std::size_t>(count));
    tbb::task_arena(count).execute(work);
}

} // namespace cascade
