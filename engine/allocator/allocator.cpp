// Linked into the two programs, but not into the library: an embedder chooses its own allocator.
#include "core/runtime/large_arrays.h"

#include <mimalloc.h>

#include <array>
#include <new>

namespace {

/// On small pages, page faults and address translation take half the time of opening a large model.
[[gnu::constructor]] void useLargePages() {
    mi_option_enable(mi_option_large_os_pages);
    mi_option_set(mi_option_eager_commit_delay, 0);
    // The heap's first 32 MiB were mapped before this ran. Advice on a block outlives the block.
    constexpr std::size_t blockBytes = std::size_t{14} << 20;
    const std::array blocks{mi_malloc(blockBytes), mi_malloc(blockBytes)};
    for (void* const block : blocks) {
        cascade::adviseLargePages(block, block ? blockBytes : 0);
        mi_free(block);
    }
}

void* orThrow(void* memory) {
    return memory ? memory : throw std::bad_alloc();
}

} // namespace

// mimalloc's own operators abort when memory runs out, where the budget needs an exception.

void* operator new(std::size_t bytes) {
    return orThrow(mi_malloc(bytes));
}

void* operator new[](std::size_t bytes) {
    return orThrow(mi_malloc(bytes));
}

void* operator new(std::size_t bytes, std::align_val_t alignment) {
    return orThrow(mi_malloc_aligned(bytes, static_cast<std::size_t>(alignment)));
}

void* operator new[](std::size_t bytes, std::align_val_t alignment) {
    return orThrow(mi_malloc_aligned(bytes, static_cast<std::size_t>(alignment)));
}
