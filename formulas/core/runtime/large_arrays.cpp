#include "core/runtime/large_arrays.h"

#include "platform/memory.h"

namespace cascade {

void adviseLargePages(void* start, std::size_t bytes) {
    platform::adviseLargePages(start, bytes);
}

} // namespace cascade
