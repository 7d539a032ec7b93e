#include "calculation/budgets.h"

#include "core/text/message.h"
#include "platform/memory.h"

#include <algorithm>
#include <chrono>

namespace cascade {
namespace {

constexpr double mebibyte = 1 << 20;

/// The budget is the whole process's. It is 0 where the engine is another program's library.
std::atomic<std::uint64_t>& budgetBytes() {
    static std::atomic<std::uint64_t> bytes = 0;
    return bytes;
}

std::uint64_t defaultBudgetBytes() {
    static const std::uint64_t bytes = platform::availableMemory() / 4 * 3;
    return bytes;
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
    budgetBytes() = mebibytes
                        ? static_cast<std::uint64_t>(std::clamp(*mebibytes * mebibyte, 1.0, 1e18))
                        : defaultBudgetBytes();
    // A sanitizer maps terabytes for its own use.
#ifndef CASCADE_SANITIZED
    platform::lowerMemoryLimit(budgetBytes());
#endif
}

std::uint64_t memoryBudget() {
    const std::uint64_t budget = budgetBytes() == 0 ? defaultBudgetBytes() : budgetBytes().load();
    return std::min(budget, platform::memoryLimit().value_or(budget));
}

bool isMemoryShort() {
    return platform::residentMemory() > memoryBudget() / 2;
}

std::string describeLackOfMemory() {
    const auto shown = [](std::uint64_t bytes) { return static_cast<double>(bytes) / mebibyte; };
    const std::uint64_t budget = budgetBytes();
    const std::optional<std::uint64_t> limit = platform::memoryLimit();
    if (budget != 0 && budget <= limit.value_or(budget)) {
        return message("The calculation needs more memory than it may use: the budget is {:.0f} "
                       "MiB. To raise it, start Cascade with --memory MIB.",
                       shown(budget));
    }
    if (limit) {
        return message("The calculation needs more memory than it may use: the system limits this "
                       "program to {:.0f} MiB.",
                       shown(*limit));
    }
    return "The calculation needs more memory than the system has.";
}

} // namespace cascade
