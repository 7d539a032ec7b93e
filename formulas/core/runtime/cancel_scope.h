#pragma once

#include "core/runtime/cancel_flag.h"

#include <utility>

namespace cascade {

/// While one lasts, this thread can be cancelled in loops that have no Context, such as those of
/// `=` and of copying a list. Each check of a size against `limits` looks at it.
class CancelScope {
public:
    explicit CancelScope(const CancelFlag* flag) : outer_(std::exchange(innermost(), flag)) {}
    CancelScope(const CancelScope&) = delete;
    CancelScope& operator=(const CancelScope&) = delete;
    ~CancelScope() { innermost() = outer_; }

    /// Null outside any scope.
    static const CancelFlag* flag() { return innermost(); }

    /// Throws Cancelled.
    static void check() {
        if (flag()) {
            flag()->check();
        }
    }

private:
    static const CancelFlag*& innermost() {
        thread_local constinit const CancelFlag* flag = nullptr;
        return flag;
    }

    const CancelFlag* outer_;
};

} // namespace cascade
