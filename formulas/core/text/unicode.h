#pragma once

#include <string>
#include <string_view>

namespace cascade {

/// Source and values are UTF-16, as in .NET. Files, terminals and messages are UTF-8.
/// A malformed sequence or a lone surrogate becomes U+FFFD.
std::u16string toUtf16(std::string_view utf8);
std::string toUtf8(std::u16string_view utf16);

/// Reads the code point at `position` and moves past it. A lone surrogate stands for itself.
char32_t nextCodePoint(std::u16string_view text, std::size_t& position);
void appendCodePoint(std::u16string& text, char32_t codePoint);

constexpr bool isHighSurrogate(char32_t unit) {
    return unit >= 0xD800 && unit <= 0xDBFF;
}

constexpr bool isLowSurrogate(char32_t unit) {
    return unit >= 0xDC00 && unit <= 0xDFFF;
}

constexpr bool isAsciiDigit(char32_t unit) {
    return unit >= U'0' && unit <= U'9';
}

constexpr bool isAsciiLetter(char32_t unit) {
    return (unit >= U'a' && unit <= U'z') || (unit >= U'A' && unit <= U'Z');
}

} // namespace cascade
