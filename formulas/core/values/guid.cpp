#include "core/values/guid.h"

namespace cascade {
namespace {

constexpr std::u16string_view hexDigits = u"0123456789abcdef";

bool hyphenPrecedes(std::size_t byte) {
    return byte == 4 || byte == 6 || byte == 8 || byte == 10;
}

std::size_t hexValue(char16_t digit) {
    const bool upper = digit >= u'A' && digit <= u'F';
    return hexDigits.find(upper ? static_cast<char16_t>(digit - u'A' + u'a') : digit);
}

} // namespace

Ref<const Guid> Guid::parse(std::u16string_view text) {
    if (text.size() == 38 && ((text.front() == u'{' && text.back() == u'}') ||
                              (text.front() == u'(' && text.back() == u')'))) {
        text = text.substr(1, 36);
    }
    const bool hyphenated = text.size() == 36;
    if (!hyphenated && text.size() != 32) {
        return nullptr;
    }
    Bytes bytes{};
    std::size_t position = 0;
    for (std::size_t byte = 0; byte < bytes.size(); ++byte) {
        if (hyphenated && hyphenPrecedes(byte) && text[position++] != u'-') {
            return nullptr;
        }
        const std::size_t high = hexValue(text[position++]);
        const std::size_t low = hexValue(text[position++]);
        if (high >= hexDigits.size() || low >= hexDigits.size()) {
            return nullptr;
        }
        bytes[byte] = static_cast<std::uint8_t>(high << 4 | low);
    }
    return make<Guid>(bytes);
}

Ref<const Guid> Guid::fromRandomBits(std::uint64_t high, std::uint64_t low) {
    auto bytes = std::bit_cast<Bytes>(std::array{high, low});
    bytes[6] = (bytes[6] & 0x0FU) | 0x40U; // The version.
    bytes[8] = (bytes[8] & 0x3FU) | 0x80U; // The variant.
    return make<Guid>(bytes);
}

std::u16string Guid::toText() const {
    std::u16string text;
    for (std::size_t byte = 0; byte < bytes_.size(); ++byte) {
        if (hyphenPrecedes(byte)) {
            text += u'-';
        }
        text += hexDigits[bytes_[byte] >> 4];
        text += hexDigits[bytes_[byte] & 0x0FU];
    }
    return text;
}

} // namespace cascade
