#include "core/text/unicode.h"

#include "core/runtime/cancel_ticker.h"

#include <algorithm>
#include <array>

namespace cascade {
namespace {

constexpr char32_t replacementCharacter = 0xFFFD;

bool isSurrogate(char32_t codePoint) {
    return isHighSurrogate(codePoint) || isLowSurrogate(codePoint);
}

char32_t nextMultiByte(std::string_view text, std::size_t& position) {
    const auto lead = static_cast<unsigned char>(text[position++]);
    if (lead < 0xC2 || lead > 0xF4) {
        return replacementCharacter;
    }
    const int followers = 1 + int{lead >= 0xE0} + int{lead >= 0xF0};
    char32_t codePoint = lead & (0x3FU >> followers);
    for (int read = 0; read < followers; ++read) {
        if (position == text.size() || (text[position] & 0xC0) != 0x80) {
            return replacementCharacter;
        }
        codePoint = codePoint << 6 | (text[position++] & 0x3FU);
    }
    constexpr std::array<char32_t, 4> least{0, 0x80, 0x800, 0x10000};
    const bool valid = codePoint >= least[followers] && codePoint <= 0x10FFFF;
    return valid && !isSurrogate(codePoint) ? codePoint : replacementCharacter;
}

void appendMultiByte(std::string& text, char32_t codePoint) {
    const int followers = 1 + int{codePoint >= 0x800} + int{codePoint >= 0x10000};
    text += static_cast<char>(0xFF80U >> followers | codePoint >> (6 * followers));
    for (int shift = 6 * (followers - 1); shift >= 0; shift -= 6) {
        text += static_cast<char>(0x80U | (codePoint >> shift & 0x3FU));
    }
}

} // namespace

std::u16string toUtf16(std::string_view utf8) {
    const auto isAscii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
    std::u16string result;
    result.reserve(utf8.size());
    CancelTicker ticker;
    for (std::size_t position = 0; position < utf8.size();) {
        const std::string_view piece = utf8.substr(position, CancelTicker::stretch);
        const std::size_t end = position + piece.size();
        ticker.pass(piece.size());
        const std::string_view ascii(piece.begin(), std::ranges::find_if_not(piece, isAscii));
        result.resize(result.size() + ascii.size());
        std::ranges::copy_backward(ascii, result.end());
        for (position += ascii.size(); position < end;) {
            if (isAscii(utf8[position])) {
                result += static_cast<char16_t>(utf8[position++]);
            } else {
                appendCodePoint(result, nextMultiByte(utf8, position));
            }
        }
    }
    return result;
}

std::string toUtf8(std::u16string_view utf16) {
    std::string result;
    result.reserve(utf16.size());
    CancelTicker ticker;
    for (std::size_t position = 0; position < utf16.size();) {
        ticker.pass();
        const char32_t codePoint = nextCodePoint(utf16, position);
        if (codePoint < 0x80) {
            result += static_cast<char>(codePoint);
        } else {
            appendMultiByte(result, isSurrogate(codePoint) ? replacementCharacter : codePoint);
        }
    }
    return result;
}

char32_t nextCodePoint(std::u16string_view text, std::size_t& position) {
    const char32_t first = text[position++];
    if (!isHighSurrogate(first) || position == text.size() || !isLowSurrogate(text[position])) {
        return first;
    }
    return 0x10000 + ((first - 0xD800) << 10) + (text[position++] - 0xDC00);
}

void appendCodePoint(std::u16string& text, char32_t codePoint) {
    if (codePoint < 0x10000) {
        text += static_cast<char16_t>(codePoint);
        return;
    }
    text += static_cast<char16_t>(0xD800 + ((codePoint - 0x10000) >> 10));
    text += static_cast<char16_t>(0xDC00 + (codePoint & 0x3FF));
}

} // namespace cascade
