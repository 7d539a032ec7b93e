#include "culture/characters.h"

#include "core/text/unicode.h"

#include <unicode/uchar.h>

namespace cascade {
namespace {

constexpr char32_t firstBeyondAscii = 0x80;

static_assert(static_cast<int>(CharacterCategory::SpaceSeparator) == U_SPACE_SEPARATOR &&
              static_cast<int>(CharacterCategory::FinalPunctuation) == U_FINAL_PUNCTUATION);

bool isIn(std::uint32_t categories, char32_t character) {
    return (U_GET_GC_MASK(static_cast<UChar32>(character)) & categories) != 0;
}

} // namespace

CharacterCategory categoryOf(char32_t character) {
    return static_cast<CharacterCategory>(u_charType(static_cast<UChar32>(character)));
}

bool isLetter(char32_t character) {
    return character < firstBeyondAscii ? isAsciiLetter(character) : isIn(U_GC_L_MASK, character);
}

bool isDecimalDigit(char32_t character) {
    return character < firstBeyondAscii ? isAsciiDigit(character) : isIn(U_GC_ND_MASK, character);
}

bool isWhiteSpace(char32_t character) {
    if (character < firstBeyondAscii) {
        return character == U' ' || (character >= U'\t' && character <= U'\r');
    }
    return character == U'\x85' || isIn(U_GC_Z_MASK, character);
}

bool isIdentifierStart(char32_t character) {
    if (character < firstBeyondAscii) {
        return isAsciiLetter(character) || character == U'_';
    }
    return isIn(U_GC_L_MASK | U_GC_NL_MASK, character);
}

bool isIdentifierPart(char32_t character) {
    if (character < firstBeyondAscii) {
        return isIdentifierStart(character) || isAsciiDigit(character);
    }
    return isIn(U_GC_L_MASK | U_GC_NL_MASK | U_GC_ND_MASK | U_GC_PC_MASK | U_GC_MN_MASK |
                    U_GC_MC_MASK | U_GC_CF_MASK,
                character);
}

int displayWidth(char32_t character) {
    if (isIn(U_GC_MN_MASK | U_GC_ME_MASK | U_GC_CF_MASK | U_GC_CC_MASK, character)) {
        return 0;
    }
    const int width =
        u_getIntPropertyValue(static_cast<UChar32>(character), UCHAR_EAST_ASIAN_WIDTH);
    return width == U_EA_WIDE || width == U_EA_FULLWIDTH ? 2 : 1;
}

} // namespace cascade
