#pragma once

#include "core/runtime/span.h"

#include <string_view>

/// What the lexical grammars of Power Fx and M agree on.
namespace cascade {

inline std::u16string_view textOf(std::u16string_view source, Span span) {
    return source.substr(span.start, span.length());
}

constexpr bool isNewLine(char32_t character) {
    return character == U'\n' || character == U'\r' || character == 0x85 || character == 0x2028 ||
           character == 0x2029;
}

/// Without the white space, byte-order mark and Control-Z at its ends.
Span trimmed(std::u16string_view source, Span span);
/// What a closed comment of either kind says, trimmed.
std::u16string_view commentText(std::u16string_view source, Span comment);

} // namespace cascade
