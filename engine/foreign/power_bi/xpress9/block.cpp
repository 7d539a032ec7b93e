#include "foreign/power_bi/xpress9/block.h"

#include "foreign/power_bi/decoding/copy_match.h"
#include "foreign/power_bi/xpress9/code_lengths.h"

namespace cascade::foreign::power_bi::xpress9 {
namespace {

constexpr std::size_t tokenSymbolCount = 704;
constexpr std::size_t lengthSymbolCount = 256;
constexpr unsigned literalCount = 256;
constexpr unsigned symbolsPerSlot = 16;
/// The symbols of the length code that stand for themselves. The others give a width.
constexpr unsigned plainLengthCount = 232;

/// The distances of the latest matches, the latest first.
class RecentDistances {
public:
    RecentDistances(BitReader& bits, const Stream& stream) : count_(stream.recentCount) {
        followsMatch_ = count_ > 0 && bits.field(1) != 0;
        for (unsigned index = 0; index < count_; ++index) {
            const unsigned width = bits.field(5);
            if (width >= stream.windowBits) {
                refuseDamaged("a compressed block begins with too long a distance");
            }
            distances_[index] = bits.scaled(width);
        }
    }

    void noteLiteral() { followsMatch_ = false; }

    std::uint32_t add(std::uint32_t distance) { return putFirst(distance, distances_.size() - 1); }

    std::uint32_t reuse(unsigned slot) {
        // Directly after a match its distance would only have made it longer, so it has no slot.
        const unsigned index = followsMatch_ ? slot + 1 : slot;
        if (index >= count_) {
            refuseDamaged("a compressed block repeats a distance that it has not kept");
        }
        return putFirst(distances_[index], index);
    }

private:
    std::uint32_t putFirst(std::uint32_t distance, std::size_t dropped) {
        for (std::size_t index = distances_.size() - 1; index > 0; --index) {
            distances_[index] = distances_[index <= dropped ? index - 1 : index];
        }
        distances_[0] = distance;
        followsMatch_ = true;
        return distance;
    }

    std::array<std::uint32_t, 4> distances_{};
    unsigned count_;
    bool followsMatch_ = false;
};

/// How much longer a match is than the shortest of its kind.
std::size_t readExcess(unsigned inToken, const HuffmanCode& lengthCode, BitReader& bits) {
    if (inToken < symbolsPerSlot - 1) {
        return inToken;
    }
    const unsigned symbol = lengthCode.read(bits);
    return inToken + (symbol < plainLengthCount
                          ? symbol
                          : plainLengthCount - 1 + bits.scaled(symbol - plainLengthCount));
}

void requirePosition(const BitReader& bits, std::size_t position) {
    if (bits.position() != position) {
        refuseDamaged("a compressed block is not as long as it says");
    }
}

} // namespace

void decodeBlock(const BlockHeader& header, std::string_view body, std::string& output) {
    const Stream stream = header.stream;
    BitReader bits(body);
    RecentDistances recent(bits, stream);
    const HuffmanCode tokenCode = readCode(bits, tokenSymbolCount);
    const HuffmanCode lengthCode = readCode(bits, lengthSymbolCount);
    requirePosition(bits, header.preambleBits);

    std::size_t filled = output.size();
    output.resize(filled + header.decodedSize);
    const std::span<char> bytes(output);
    while (filled < bytes.size()) {
        const unsigned symbol = tokenCode.read(bits);
        if (symbol < literalCount) {
            bytes[filled++] = static_cast<char>(symbol);
            recent.noteLiteral();
            continue;
        }
        const unsigned slot = (symbol - literalCount) / symbolsPerSlot;
        const bool isRepeat = slot < stream.recentCount;
        const std::size_t length = readExcess(symbol % symbolsPerSlot, lengthCode, bits) +
                                   (isRepeat ? stream.shortestRepeat : stream.shortestMatch);
        const std::size_t distance =
            isRepeat ? recent.reuse(slot) : recent.add(bits.scaled(slot - stream.recentCount));
        if (distance > filled || length > bytes.size() - filled) {
            refuseDamaged("a compressed block copies bytes from or to outside itself");
        }
        copyMatch(&bytes[filled], distance, length);
        filled += length;
    }
    requirePosition(bits, header.bodyBits);
}

} // namespace cascade::foreign::power_bi::xpress9
