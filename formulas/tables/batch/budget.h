#pragma once

#include "core/runtime/stack.h"
#include "tables/batch/operation.h"

namespace cascade::batch {

/// Keeps a lowering, and so its result, small enough to evaluate by plain recursion. A formula that
/// is deeper or, with its functions and names written out, longer goes row by row.
class Budget {
public:
    /// What `lower` gives for one part of the formula, or null if there is no room for it.
    template <typename Lower>
    std::invoke_result_t<Lower> spend(const Lower& lower) {
        if (depth_ == deepest || parts_ == mostParts) {
            return nullptr;
        }
        ++parts_;
        ++depth_;
        auto expression = withStack(lower);
        --depth_;
        return expression;
    }

private:
    static constexpr std::size_t deepest = 64;
    static constexpr std::size_t mostParts = 2'000;

    std::size_t depth_ = 0;
    std::size_t parts_ = 0;
};

} // namespace cascade::batch
