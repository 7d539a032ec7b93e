#include "calculation/budgets.h"

#include "core/text/message.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <fstream>

namespace cascade {
namespace {

constexpr double mebibyte = 1 << 20;

/// The budget is the whole process's. It is 0 where the engine is another program's library.
std::atomic<rlim_t>& budgetBytes() {
    static std::atomic<rlim_t> bytes = 0;
    return bytes;
}

rlim_t defaultBudgetBytes() {
    auto bytes = static_cast<rlim_t>(::sysconf(_SC_PHYS_PAGES) * ::sysconf(_SC_PAGESIZE));
    if (rlim_t allowed = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> allowed) {
        bytes = std::min(bytes, allowed);
    }
    return bytes / 4 * 3;
}

rlimit limitOf(int resource) {
    rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
    ::getrlimit(resource, &limit);
    return limit;
}

} // namespace

Deadline::Deadline(CancelFlag& flag, double seconds) : flag_(flag) {
    try {
        watchdog_ = std::thread(&Deadline::watch, this, seconds);
    } catch (const std::system_error&) {
        throw std::bad_alloc(); // A thread's stack counts against the budget.
    }
}

Deadline::~Deadline() {
    {
        const std::scoped_lock lock(mutex_);
        hasEnded_ = true;
    }
    ended_.notify_one();
    watchdog_.join();
    if (hasPassed_) {
        flag_.clear();
    }
}

/// It must not allocate: the budget may be used up, and nobody could catch the failure.
void Deadline::watch(double seconds) {
    constexpr double aYear = 365 * 24 * 3600;
    const std::chrono::duration<double> wait(std::min(seconds, aYear));
    std::unique_lock lock(mutex_);
    if (!ended_.wait_for(lock, wait, [this] { return hasEnded_; })) {
        hasPassed_ = true;
        flag_.request();
    }
}

void limitProcessMemory(std::optional<double> mebibytes) {
    budgetBytes() = mebibytes ? static_cast<rlim_t>(std::clamp(*mebibytes * mebibyte, 1.0, 1e18))
                              : defaultBudgetBytes();
    // A sanitizer maps terabytes for its own use.
#ifndef CASCADE_SANITIZED
    rlimit limit = limitOf(RLIMIT_DATA);
    limit.rlim_cur = std::min(limit.rlim_cur, budgetBytes().load());
    ::setrlimit(RLIMIT_DATA, &limit);
#endif
}

std::string describeLackOfMemory() {
    const auto shown = [](rlim_t bytes) { return static_cast<double>(bytes) / mebibyte; };
    const rlim_t budget = budgetBytes();
    const rlim_t limit = std::min(limitOf(RLIMIT_DATA).rlim_cur, limitOf(RLIMIT_AS).rlim_cur);
    if (budget != 0 && budget <= limit) {
        return message("The calculation needs more memory than it may use: the budget is {:.0f} "
                       "MiB. To raise it, start Cascade with --memory MIB.",
                       shown(budget));
    }
    if (limit != RLIM_INFINITY) {
        return message("The calculation needs more memory than it may use: the system limits this "
                       "program to {:.0f} MiB.",
                       shown(limit));
    }
    return "The calculation needs more memory than the system has.";
}

} // namespace cascade
