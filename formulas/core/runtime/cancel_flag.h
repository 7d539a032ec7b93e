#pragma once

#include <atomic>
#include <exception>

namespace cascade {

/// Unwinds a calculation that was asked to stop. No formula can catch it.
class Cancelled : public std::exception {
public:
    const char* what() const noexcept override { return "The calculation was cancelled."; }
};

/// Asks a calculation to stop, from any thread or from a signal handler.
class CancelFlag {
public:
    void request() noexcept { requested_.store(true, std::memory_order_relaxed); }
    void clear() noexcept { requested_.store(false, std::memory_order_relaxed); }
    bool isRequested() const noexcept { return requested_.load(std::memory_order_relaxed); }

    void check() const {
        if (isRequested()) [[unlikely]] {
            throw Cancelled();
        }
    }

private:
    std::atomic<bool> requested_ = false;
};

} // namespace cascade
