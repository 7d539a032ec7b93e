#pragma once

#include "foreign/power_bi/decoding/damage.h"

#include <boost/endian/conversion.hpp>

#include <array>
#include <cstdint>
#include <cstring>

namespace cascade::foreign::power_bi::xpress9 {

/// Takes bits from each byte lowest first. A look past the end sees zeros, so that the last word of
/// a code needs no care. Looking again once those were taken refuses the model.
class BitReader {
public:
    explicit BitReader(std::string_view bytes) : bytes_(bytes) {}

    /// The number of bits that were taken.
    std::size_t position() const { return position_; }

    /// The next 32 bits, which stay to be taken.
    std::uint32_t peek() const {
        const std::size_t offset = position_ / 8;
        std::array<unsigned char, sizeof(std::uint64_t)> word{};
        if (offset + word.size() <= bytes_.size()) [[likely]] {
            std::memcpy(word.data(), bytes_.data() + offset, word.size());
        } else if (offset <= bytes_.size()) {
            std::memcpy(word.data(), bytes_.data() + offset, bytes_.size() - offset);
        } else {
            refuseDamaged("a compressed block ends too soon");
        }
        return static_cast<std::uint32_t>(boost::endian::load_little_u64(word.data()) >>
                                          position_ % 8);
    }

    void skip(unsigned count) { position_ += count; }

    /// A number of fewer than 32 bits.
    std::uint32_t field(unsigned width) {
        const std::uint32_t number = peek() & ((1U << width) - 1);
        skip(width);
        return number;
    }

    /// A number whose highest bit is left out, because the width implies it.
    std::uint32_t scaled(unsigned width) { return (1U << width) + field(width); }

private:
    std::string_view bytes_;
    std::size_t position_ = 0;
};

} // namespace cascade::foreign::power_bi::xpress9
