#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace cascade::platform {

/// Asks for large pages under as much of this memory as fills whole ones. The system may refuse.
void adviseLargePages(void* start, std::size_t bytes);

/// In bytes: what the machine has, or the process's control group if that has less.
std::uint64_t availableMemory();
/// The bytes that this process has in memory now. 0 if the system does not say.
std::uint64_t residentMemory();
/// The bytes past which this process's allocations fail. Empty if nothing limits it.
std::optional<std::uint64_t> memoryLimit();
/// Makes allocations fail once the process holds so many bytes, unless they do earlier already.
void lowerMemoryLimit(std::uint64_t bytes);

} // namespace cascade::platform
