#pragma once

#include "core/text/unicode.h"

#include <string>

/// Letter case for the keywords of formats and protocols, which no culture affects.
namespace cascade::m {

inline std::string asciiLower(std::string text) {
    for (char& character : text) {
        character = isAsciiLetter(character) ? static_cast<char>(character | 0x20) : character;
    }
    return text;
}

inline std::string asciiUpper(std::string text) {
    for (char& character : text) {
        character = isAsciiLetter(character) ? static_cast<char>(character & ~0x20) : character;
    }
    return text;
}

} // namespace cascade::m
