#include "foreign/power_bi/decoding/plain_lz77.h"

#include "foreign/power_bi/decoding/copy_match.h"
#include "foreign/power_bi/decoding/damage.h"
#include "foreign/reading/byte_reader.h"

namespace cascade::foreign::power_bi {
namespace {

/// A length goes on in ever wider fields, for as long as each has its largest value.
class LengthReader {
public:
    std::size_t read(unsigned firstField, ByteReader& reader) {
        constexpr std::size_t shortest = 3;
        if (firstField < 7) {
            return shortest + firstField;
        }
        if (const unsigned half = readHalfByte(reader); half < 15) {
            return shortest + 7 + half;
        }
        if (const auto byte = reader.number<std::uint8_t>(); byte < 255) {
            return shortest + 7 + 15 + byte;
        }
        const auto whole = reader.number<std::uint16_t>();
        return shortest + (whole == 0 ? reader.number<std::uint32_t>() : whole);
    }

private:
    /// Two matches share a byte, the first having its lower half.
    unsigned readHalfByte(ByteReader& reader) {
        halves_ = halfCount_++ % 2 == 0 ? reader.number<std::uint8_t>() : halves_ >> 4U;
        return halves_ & 0xFU;
    }

    unsigned halves_ = 0;
    std::size_t halfCount_ = 0;
};

} // namespace

std::string decodePlainLz77(std::string_view packed, std::size_t size) {
    static const std::string complaint = damageMessage("its database cannot be unpacked");
    ByteReader reader(packed, complaint);
    LengthReader lengths;
    std::string bytes(size, '\0');
    std::uint32_t matchFlags = 0; // For 32 tokens, the highest bit first.
    for (std::size_t filled = 0, token = 0; filled < size; ++token) {
        matchFlags = token % 32 == 0 ? reader.number<std::uint32_t>() : matchFlags << 1U;
        if (matchFlags >> 31U == 0) {
            bytes[filled++] = reader.take(1).front();
            continue;
        }
        const unsigned match = reader.number<std::uint16_t>();
        const std::size_t distance = (match >> 3U) + 1;
        const std::size_t length = lengths.read(match & 7U, reader);
        if (distance > filled || length > size - filled) {
            throw FileError(complaint);
        }
        copyMatch(&bytes[filled], distance, length);
        filled += length;
    }
    return bytes;
}

} // namespace cascade::foreign::power_bi
