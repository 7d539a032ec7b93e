#include "core/values/binary.h"

#include "core/runtime/large_arrays.h"

#include <algorithm>

namespace cascade {

std::string Binary::read(std::uint64_t offset, std::uint64_t count) const {
    offset = std::min(offset, size_);
    count = std::min(count, size_ - offset);
    if (isHeld()) {
        return bytes_.substr(offset, count);
    }
    limits::checkBinaryLength(static_cast<double>(count));
    auto bytes = largeArray<std::string>(count);
    source_->read(offset, bytes);
    return bytes;
}

void Binary::hold() const {
    const std::scoped_lock lock(holding_);
    if (!isHeld()) {
        bytes_ = read(0, size_);
        isHeld_.store(true, std::memory_order_release);
    }
}

} // namespace cascade
