#include "platform/stacks.h"

#include <pthread.h>

namespace cascade::platform {
namespace {

struct Task {
    void (*work)(void*) noexcept;
    void* argument;
};

void* runTask(void* argument) {
    const auto& task = *static_cast<const Task*>(argument);
    task.work(task.argument);
    return nullptr;
}

} // namespace

StackExtent currentStack() {
    pthread_attr_t attributes;
    void* lowest = nullptr;
    std::size_t size = 0;
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &lowest, &size);
        pthread_attr_destroy(&attributes);
    }
    return {reinterpret_cast<std::uintptr_t>(lowest), size};
}

bool runOnNewStack(std::size_t bytes, void (*work)(void*) noexcept, void* argument) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, bytes);
    Task task{work, argument};
    pthread_t thread{};
    const bool started = pthread_create(&thread, &attributes, runTask, &task) == 0;
    pthread_attr_destroy(&attributes);
    return started && pthread_join(thread, nullptr) == 0;
}

} // namespace cascade::platform
