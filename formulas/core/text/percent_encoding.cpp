#include "core/text/percent_encoding.h"

#include "core/runtime/cancel_ticker.h"
#include "core/runtime/limits.h"
#include "core/text/unicode.h"

#include <algorithm>

namespace cascade {

std::string percentEncoded(std::string_view bytes, std::string_view kept) {
    constexpr std::string_view digits = "0123456789ABCDEF";
    CancelTicker ticker;
    const auto isEncoded = [kept, &ticker](char byte) {
        ticker.pass();
        return !isAsciiLetter(byte) && !isAsciiDigit(byte) &&
               std::string_view("-._~").find(byte) == std::string_view::npos &&
               kept.find(byte) == std::string_view::npos;
    };
    limits::checkTextLength(
        static_cast<double>(std::ssize(bytes) + 2 * std::ranges::count_if(bytes, isEncoded)));
    std::string encoded;
    for (const char byte : bytes) {
        const auto code = static_cast<unsigned char>(byte);
        if (isEncoded(byte)) {
            encoded += {'%', digits[code / 16], digits[code % 16]};
        } else {
            encoded += byte;
        }
    }
    return encoded;
}

} // namespace cascade
