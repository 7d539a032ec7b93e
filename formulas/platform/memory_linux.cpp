#include "platform/memory.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <memory>

namespace cascade::platform {
namespace {

rlimit limitOf(int resource) {
    rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
    ::getrlimit(resource, &limit);
    return limit;
}

} // namespace

void adviseLargePages(void* start, std::size_t bytes) {
    constexpr std::size_t pageSize = std::size_t{2} << 20;
    if (std::align(pageSize, pageSize, start, bytes)) {
        ::madvise(start, bytes / pageSize * pageSize, MADV_HUGEPAGE);
    }
}

std::uint64_t availableMemory() {
    auto bytes = static_cast<std::uint64_t>(::sysconf(_SC_PHYS_PAGES) * ::sysconf(_SC_PAGESIZE));
    if (std::uint64_t allowed = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> allowed) {
        bytes = std::min(bytes, allowed);
    }
    return bytes;
}

std::uint64_t residentMemory() {
    std::uint64_t mappedPages = 0;
    std::uint64_t residentPages = 0;
    std::ifstream("/proc/self/statm") >> mappedPages >> residentPages;
    return residentPages * static_cast<std::uint64_t>(::sysconf(_SC_PAGESIZE));
}

std::optional<std::uint64_t> memoryLimit() {
    const rlim_t limit = std::min(limitOf(RLIMIT_DATA).rlim_cur, limitOf(RLIMIT_AS).rlim_cur);
    return limit == RLIM_INFINITY ? std::nullopt : std::optional<std::uint64_t>(limit);
}

void lowerMemoryLimit(std::uint64_t bytes) {
    rlimit limit = limitOf(RLIMIT_DATA);
    limit.rlim_cur = std::min<rlim_t>(limit.rlim_cur, bytes);
    ::setrlimit(RLIMIT_DATA, &limit);
}

} // namespace cascade::platform
