#include "core/runtime/large_arrays.h"

#include <sys/mman.h>

#include <memory>

namespace cascade {

void adviseLargePages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t pageSize = std::size_t{2} << 20;
    if (std::align(pageSize, pageSize, start, bytes)) {
        // It is only advice: a system that refuses it uses small pages.
        ::madvise(start, bytes / pageSize * pageSize, MADV_HUGEPAGE);
    }
#endif
}

} // namespace cascade
