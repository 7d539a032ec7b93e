#include "foreign/power_bi/xpress9/block_header.h"

#include "foreign/power_bi/decoding/damage.h"
#include "foreign/reading/byte_reader.h"

#include <boost/crc.hpp>

namespace cascade::foreign::power_bi::xpress9 {
namespace {

constexpr std::uint32_t signature = 0x4E86'D72A;

std::uint32_t crc32c(std::string_view bytes) {
    return boost::crc<32, 0x1EDC'6F41, 0xFFFF'FFFF, 0xFFFF'FFFF, true, true>(bytes.data(),
                                                                             bytes.size());
}

} // namespace

BlockHeader BlockHeader::read(std::string_view bytes) {
    static const std::string complaint = damageMessage("a compressed block is cut short");
    ByteReader reader(bytes, complaint);
    const auto word = [&reader] { return reader.number<std::uint32_t>(); };
    const std::uint32_t start = word();
    const std::uint32_t decodedSize = word();
    const std::uint32_t blockBits = word();
    const std::uint32_t fields = word();
    const std::uint32_t reserved = word();
    const std::uint32_t mark = word();
    const std::uint32_t number = word();
    if (start != signature || word() != crc32c(bytes.substr(0, size - sizeof(std::uint32_t)))) {
        refuseDamaged("a compressed block has a wrong header");
    }

    const auto field = [fields](unsigned first, unsigned width) {
        return fields >> first & ((1U << width) - 1);
    };
    const Stream stream{.mark = mark,
                        .windowBits = 16 + field(13, 3),
                        .recentCount = 2 * field(16, 2),
                        .shortestMatch = 3 + field(18, 1),
                        .shortestRepeat = 2 + field(19, 1)};
    if (reserved != 0 || field(20, 12) != 0 || stream.recentCount > 4 || decodedSize == 0 ||
        blockBits < size * 8) {
        refuseDamaged("a compressed block is of an unknown kind");
    }
    return {.stream = stream,
            .number = number,
            .decodedSize = decodedSize,
            .bodyBits = blockBits - size * 8,
            .preambleBits = field(0, 13)};
}

} // namespace cascade::foreign::power_bi::xpress9
