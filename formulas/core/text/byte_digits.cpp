#include "core/text/byte_digits.h"

#include "core/runtime/cancel_ticker.h"

#include <array>
#include <cstdint>

namespace cascade {
namespace {

/// A way to write bytes with a fixed number of bits to a digit.
struct Radix {
    std::string_view digits;
    unsigned bits = 0;
    std::array<std::uint8_t, 128> values{}; ///< Of each ASCII character plus one, or 0.

    /// `otherDigits` are read but not written.
    constexpr Radix(std::string_view digits, unsigned bits, std::string_view otherDigits = {})
        : digits(digits), bits(bits) {
        for (const std::string_view spelling : {digits, otherDigits}) {
            for (std::size_t value = 0; value < spelling.size(); ++value) {
                values[spelling[value]] = value + 1;
            }
        }
    }

    std::string write(std::string_view bytes) const {
        const unsigned mask = (1U << bits) - 1;
        std::string text;
        unsigned pending = 0;
        unsigned pendingBits = 0;
        CancelTicker ticker;
        for (const unsigned char byte : bytes) {
            ticker.pass();
            pending = pending << 8 | byte;
            for (pendingBits += 8; pendingBits >= bits; pendingBits -= bits) {
                text += digits[pending >> (pendingBits - bits) & mask];
            }
        }
        if (pendingBits > 0) {
            text += digits[pending << (bits - pendingBits) & mask];
        }
        return text;
    }

    std::optional<std::string> read(std::u16string_view text) const {
        std::string bytes;
        unsigned pending = 0;
        unsigned pendingBits = 0;
        CancelTicker ticker;
        for (const char16_t unit : text) {
            ticker.pass();
            if (unit < values.size() && values[unit] != 0) {
                pending = pending << bits | (values[unit] - 1U);
                pendingBits += bits;
            } else if (std::u16string_view(u" \t\r\n").find(unit) == std::u16string_view::npos) {
                return std::nullopt;
            }
            if (pendingBits >= 8) {
                pendingBits -= 8;
                bytes += static_cast<char>(pending >> pendingBits);
            }
        }
        return pendingBits < bits ? std::optional(std::move(bytes)) : std::nullopt;
    }
};

constexpr Radix base64("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", 6);
constexpr Radix hexadecimal("0123456789abcdef", 4, "0123456789ABCDEF");

} // namespace

std::string toBase64(std::string_view bytes) {
    return base64.write(bytes).append((3 - bytes.size() % 3) % 3, '=');
}

std::optional<std::string> fromBase64(std::u16string_view text) {
    const std::size_t end = text.find_last_not_of(u"= \t\r\n") + 1;
    std::optional<std::string> bytes = base64.read(text.substr(0, end));
    std::size_t padding = 0;
    for (const char16_t unit : text.substr(end)) {
        padding += unit == u'=' ? 1 : 0;
    }
    return bytes && padding == (3 - bytes->size() % 3) % 3 ? std::move(bytes) : std::nullopt;
}

std::string toHexadecimal(std::string_view bytes) {
    return hexadecimal.write(bytes);
}

std::optional<std::string> fromHexadecimal(std::u16string_view text) {
    return hexadecimal.read(text);
}

} // namespace cascade
