#include "culture/casing.h"

#include "core/runtime/cancel_ticker.h"
#include "core/text/text_search.h"
#include "core/text/unicode.h"
#include "culture/characters.h"
#include "culture/culture.h"

#include <unicode/uchar.h>
#include <unicode/utf16.h>

#include <algorithm>
#include <utility>

namespace cascade {
namespace {

constexpr char32_t asciiCaseBit = 0x20;
constexpr char32_t firstBeyondAscii = 0x80;

/// The letters on which cultures disagree.
class CaseRules {
public:
    explicit CaseRules(const Culture& culture) : isInvariant_(culture.tag().empty()) {
        const std::string_view tag = culture.tag();
        const std::string_view language = tag.substr(0, tag.find('-'));
        isTurkic_ = language == "tr" || language == "az";
    }

    char32_t upper(char32_t character) const {
        if (character == U'i' && isTurkic_) {
            return U'İ';
        }
        return character == U'ı' && !isInvariant_ ? U'I' : toUpper(character);
    }
    char32_t lower(char32_t character) const {
        if (character == U'I' && isTurkic_) {
            return U'ı';
        }
        return character == U'İ' && !isInvariant_ ? U'i' : toLower(character);
    }

private:
    bool isInvariant_;
    bool isTurkic_ = false;
};

template <typename Map>
std::u16string mapped(std::u16string_view text, Map map) {
    std::u16string result(text);
    CancelTicker ticker;
    for (std::size_t position = 0; position < text.size();) {
        ticker.pass();
        const std::size_t start = position;
        const char32_t character =
            isHighSurrogate(text[start]) ? nextCodePoint(text, position) : text[position++];
        const char32_t replacement = map(character);
        if (position == start + 1) {
            result[start] = static_cast<char16_t>(replacement);
        } else {
            result[start] = U16_LEAD(replacement);
            result[start + 1] = U16_TRAIL(replacement);
        }
    }
    return result;
}

/// The unit at `position` of the text in upper case. The two cases of a letter outside the basic
/// plane always share their high surrogate.
char16_t foldedAt(std::u16string_view text, std::size_t position) {
    const char16_t unit = text[position];
    if (isLowSurrogate(unit) && position > 0 && isHighSurrogate(text[position - 1])) [[unlikely]] {
        return U16_TRAIL(toUpper(U16_GET_SUPPLEMENTARY(text[position - 1], unit)));
    }
    return static_cast<char16_t>(toUpper(unit));
}

} // namespace

char32_t toUpper(char32_t character) {
    if (character < firstBeyondAscii) {
        return isAsciiLetter(character) ? character & ~asciiCaseBit : character;
    }
    // .NET's invariant casing never takes these two into ASCII.
    if (character == U'ı' || character == U'ſ') {
        return character;
    }
    return static_cast<char32_t>(u_toupper(static_cast<UChar32>(character)));
}

char32_t toLower(char32_t character) {
    if (character < firstBeyondAscii) {
        return isAsciiLetter(character) ? character | asciiCaseBit : character;
    }
    return character == U'İ' ? character
                             : static_cast<char32_t>(u_tolower(static_cast<UChar32>(character)));
}

std::u16string toUpper(std::u16string_view text, const Culture& culture) {
    return mapped(text, [rules = CaseRules(culture)](char32_t each) { return rules.upper(each); });
}

std::u16string toLower(std::u16string_view text, const Culture& culture) {
    return mapped(text, [rules = CaseRules(culture)](char32_t each) { return rules.lower(each); });
}

std::u16string toProper(std::u16string_view text, const Culture& culture) {
    const CaseRules rules(culture);
    bool isInWord = false;
    return mapped(text, [&](char32_t character) {
        if (isLetter(character)) {
            return std::exchange(isInWord, true) ? rules.lower(character) : rules.upper(character);
        }
        // Digits and marks carry a word on, but only a letter begins one.
        const bool separates =
            character != U'\'' && character != U'’' &&
            (U_GET_GC_MASK(static_cast<UChar32>(character)) & (U_GC_N_MASK | U_GC_M_MASK)) == 0;
        isInWord = isInWord && !separates;
        return character;
    });
}

std::u16string foldCase(std::u16string_view text) {
    return mapped(text, [](char32_t character) { return toUpper(character); });
}

std::weak_ordering compareIgnoringCase(std::u16string_view left, std::u16string_view right) {
    const std::size_t common = std::min(left.size(), right.size());
    CancelTicker ticker;
    for (std::size_t position = 0; position < common; ++position) {
        if (left[position] == right[position]) {
            continue;
        }
        ticker.pass();
        if (const auto order = foldedAt(left, position) <=> foldedAt(right, position); order != 0) {
            return order;
        }
    }
    return left.size() <=> right.size();
}

bool equalsIgnoringCase(std::u16string_view left, std::u16string_view right) {
    return left.size() == right.size() && compareIgnoringCase(left, right) == 0;
}

bool startsWithIgnoringCase(std::u16string_view text, std::u16string_view prefix) {
    return equalsIgnoringCase(text.substr(0, prefix.size()), prefix);
}

bool endsWithIgnoringCase(std::u16string_view text, std::u16string_view suffix) {
    return text.size() >= suffix.size() &&
           equalsIgnoringCase(text.substr(text.size() - suffix.size()), suffix);
}

std::size_t findIgnoringCase(std::u16string_view text, std::u16string_view sought,
                             std::size_t from) {
    if (sought.empty() || sought.size() > text.size()) {
        return sought.empty() && from <= text.size() ? from : std::u16string_view::npos;
    }
    // Trying each start takes the product of the two lengths.
    constexpr std::size_t mostPlainWork = std::size_t{1} << 20;
    if (text.size() * sought.size() > mostPlainWork) {
        return findText(foldCase(text), foldCase(sought), from);
    }
    const char16_t first = foldedAt(sought, 0);
    for (std::size_t start = from; start <= text.size() - sought.size(); ++start) {
        if (foldedAt(text, start) == first && startsWithIgnoringCase(text.substr(start), sought)) {
            return start;
        }
    }
    return std::u16string_view::npos;
}

std::u16string_view trimWhiteSpace(std::u16string_view text) {
    CancelTicker ticker;
    for (; !text.empty() && isWhiteSpace(text.front()); ticker.pass()) {
        text.remove_prefix(1);
    }
    for (; !text.empty() && isWhiteSpace(text.back()); ticker.pass()) {
        text.remove_suffix(1);
    }
    return text;
}

} // namespace cascade
