#pragma once

#include "core/evaluation/environment.h"

#include <QThread>

#include <condition_variable>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>

namespace cascade::gui {

enum class JobNumber : std::uint64_t { None };

/// A thread that runs jobs one at a time, in the order in which they were posted.
class Worker {
public:
    Worker();
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker();

    /// The job is given its own number, and must not throw.
    JobNumber post(std::function<void(JobNumber)> job);
    /// A job that waits never runs. One that runs finds `cancelFlag` raised.
    void withdraw(JobNumber number);
    /// Cancels the running job, drops the others, and waits for the thread to end.
    void stop();

    /// Lowered before each job.
    const std::shared_ptr<CancelFlag>& cancelFlag() const { return cancel_; }

private:
    struct Job {
        JobNumber number = JobNumber::None;
        std::function<void(JobNumber)> work;
    };

    /// Waits for a job. It has no work once the thread is to end.
    Job takeNext();

    std::shared_ptr<CancelFlag> cancel_ = std::make_shared<CancelFlag>();
    std::mutex mutex_;
    std::condition_variable posted_;
    std::deque<Job> waiting_;
    JobNumber running_ = JobNumber::None;
    std::uint64_t postedCount_ = 0;
    bool isStopping_ = false;
    std::unique_ptr<QThread> thread_;
};

} // namespace cascade::gui
