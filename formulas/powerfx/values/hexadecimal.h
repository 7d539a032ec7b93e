#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace cascade::powerfx {

/// Reads one to sixteen hexadecimal digits of either case, and nothing else.
std::optional<std::uint64_t> readHexadecimal(std::u16string_view digits);

} // namespace cascade::powerfx
