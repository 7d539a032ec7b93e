#pragma once

#include "core/runtime/cancel_scope.h"

#include <cstddef>

namespace cascade {

/// Looks at the CancelScope now and then, for a loop over the units of a text or the bytes of a
/// file. Work on a short text, such as making a message, is never interrupted.
class CancelTicker {
public:
    /// The units from one look to the next.
    static constexpr std::size_t stretch = std::size_t{1} << 16;

    /// Throws Cancelled.
    void pass(std::size_t units = 1) {
        passed_ += units;
        if (passed_ > stretch) [[unlikely]] {
            passed_ = 0;
            CancelScope::check();
        }
    }

private:
    std::size_t passed_ = 0;
};

} // namespace cascade
