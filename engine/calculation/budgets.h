#pragma once

#include "core/evaluation/environment.h"

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

/// Limits on time and memory, which a program sets for the calculations that it runs.
namespace cascade {

/// Requests cancellation if it still exists after the given time. The request ends with it.
class Deadline {
public:
    Deadline(CancelFlag& flag, double seconds);
    Deadline(const Deadline&) = delete;
    Deadline& operator=(const Deadline&) = delete;
    ~Deadline();

    bool hasPassed() const { return hasPassed_; }

private:
    void watch(double seconds);

    CancelFlag& flag_;
    std::atomic<bool> hasPassed_ = false;
    std::mutex mutex_;
    std::condition_variable ended_;
    bool hasEnded_ = false;
    std::thread watchdog_;
};

/// Makes allocations fail once the whole process holds so many MiB: by default, three quarters of
/// what the machine or the process's control group has. The cell that asked then gets an error,
/// where otherwise the system would swap or kill the process. For a program that takes `--memory`.
void limitProcessMemory(std::optional<double> mebibytes);

/// That budget in bytes, or what it would be by default where the program has set none.
std::uint64_t memoryBudget();
/// Whether the process holds more than half of it, so that what is only kept to save time must go.
bool isMemoryShort();

/// Says that an allocation failed, under which budget, and what can be done.
std::string describeLackOfMemory();

} // namespace cascade
