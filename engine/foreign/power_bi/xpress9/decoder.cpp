#include "foreign/power_bi/xpress9/decoder.h"

#include "core/runtime/cancel_scope.h"
#include "foreign/power_bi/decoding/damage.h"
#include "foreign/power_bi/xpress9/block.h"

namespace cascade::foreign::power_bi::xpress9 {

std::string_view Decoder::decode(std::string_view blocks) {
    if (const BlockHeader first = BlockHeader::read(blocks); first.number == 0) {
        stream_ = first.stream;
        nextNumber_ = 0;
        output_.clear();
    }
    forgetDistantOutput();
    const std::size_t start = output_.size();
    while (!blocks.empty()) {
        CancelScope::check();
        const BlockHeader header = BlockHeader::read(blocks);
        blocks.remove_prefix(BlockHeader::size);
        const std::size_t bodySize = (header.bodyBits + 7) / 8;
        if (header.stream != stream_ || header.number != nextNumber_++) {
            refuseDamaged("a compressed block is missing or out of place");
        }
        if (bodySize > blocks.size()) {
            refuseDamaged("a compressed block is cut short");
        }
        if (output_.size() - start + header.decodedSize > largestOutput) {
            refuseDamaged("a compressed block is too large");
        }
        decodeBlock(header, blocks.substr(0, bodySize), output_);
        blocks.remove_prefix(bodySize);
    }
    return std::string_view(output_).substr(start);
}

void Decoder::forgetDistantOutput() {
    // Waiting for twice the window moves each byte at most once, however small the blocks are.
    const std::size_t window = std::size_t{1} << stream_.windowBits;
    if (output_.size() >= 2 * window) {
        output_.erase(0, output_.size() - window);
    }
}

} // namespace cascade::foreign::power_bi::xpress9
