#include "tables/parallel.h"

#include "core/runtime/cancel_scope.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <stdexcept>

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

/// Has `schedule` give the steps of `work` to oneTBB, and wait for them.
template <typename Schedule>
void forkAndJoin(FunctionRef<void(std::size_t)> work, const Schedule& schedule) {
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
    try {
        tbb::this_task_arena::isolate([&] {
            tbb::task_group_context context(tbb::task_group_context::isolated);
            schedule(step, context);
        });
    } catch (const std::runtime_error& error) {
        // So oneTBB says that there was no memory for a thread's stack.
        if (std::string_view(error.what()).starts_with("pthread_create")) {
            throw std::bad_alloc();
        }
        throw;
    }
}

} // namespace

void parallelFor(std::size_t count, FunctionRef<void(std::size_t)> work) {
    if (count == 1) {
        work(0);
    } else if (count > 1) {
        forkAndJoin(work, [count](const auto& step, tbb::task_group_context& context) {
            tbb::parallel_for(std::size_t{0}, count, step, context);
        });
    }
}

void sideBySide(FunctionRef<void()> own, FunctionRef<void()> aside) {
    forkAndJoin([&](std::size_t task) { task == 0 ? own() : aside(); },
                [](const auto& step, tbb::task_group_context& context) {
                    tbb::task_group group(context);
                    group.run([&step] { step(1); });
                    group.run_and_wait([&step] { step(0); });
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
