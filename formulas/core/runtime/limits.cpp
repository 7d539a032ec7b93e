#include "core/runtime/limits.h"

#include "core/runtime/cancel_scope.h"

#include <fmt/core.h>

namespace cascade::limits {
namespace {

void check(double size, std::size_t limit, std::string_view what, std::string_view unit) {
    CancelScope::check();
    if (size > static_cast<double>(limit)) {
        throw LimitExceeded(
            fmt::format("{} of {:.0f} {} is over the limit of {}.", what, size, unit, limit));
    }
}

} // namespace

void checkTextLength(double units) {
    check(units, textLength, "A text", "characters");
}

void checkItemCount(double items) {
    check(items, itemCount, "A list or table", "items");
}

void checkBinaryLength(double bytes) {
    check(bytes, binaryLength, "A binary value", "bytes");
}

} // namespace cascade::limits
