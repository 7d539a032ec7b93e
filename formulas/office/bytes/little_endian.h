#pragma once

#include <concepts>
#include <cstdint>
#include <string_view>

namespace cascade::office {

/// The number whose bytes these are, the lowest first. There are at most eight.
template <std::unsigned_integral Number>
Number littleEndian(std::string_view bytes) {
    std::uint64_t number = 0;
    unsigned shift = 0;
    for (const char byte : bytes) {
        number |= std::uint64_t{static_cast<unsigned char>(byte)} << shift;
        shift += 8;
    }
    return static_cast<Number>(number);
}

} // namespace cascade::office
