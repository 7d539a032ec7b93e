#include "powerfx/library/regex/character_sets.h"

#include "core/text/message.h"
#include "powerfx/values/hexadecimal.h"

#include <algorithm>
#include <array>
#include <cstdint>

namespace cascade::powerfx {
namespace {

enum class Place : std::uint8_t { Alone, InClass };

/// One character, or several.
struct Member {
    std::string source; ///< For the inside of one of PCRE2's classes.
    std::optional<char32_t> character;
    bool isComplement = false;
};

struct Shorthand {
    std::u16string_view letter;
    std::string_view members;
    bool isComplement = false;
};

/// PCRE2's own shorthands have other members than .NET's.
constexpr auto shorthands = std::to_array<Shorthand>({
    {u"d", R"(\p{Nd})"},
    {u"D", R"(\P{Nd})", true},
    {u"s", R"(\t-\r\x{85}\p{Z})"},
    {u"S", R"(\x00-\x08\x0E-\x1F\x21-\x84\x86-\x9F\p{L}\p{M}\p{N}\p{P}\p{S}\p{Cf}\p{Co}\p{Cn})",
     true},
    {u"w", wordCharacters},
    {u"W", R"(\p{Z}\p{Po}\p{Pd}\p{Ps}\p{Pe}\p{Pi}\p{Pf}\p{S}\p{C}\p{Mc}\p{Me}\p{Nl}\p{No})", true},
});

constexpr std::u16string_view categories = u" L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe "
                                           u"Pi Pf Po S Sm Sc Sk So Z Zs Zl Zp Cc Cf ";

constexpr char32_t lastOfBasicPlane = 0xFFFF;
constexpr char32_t lastCodePoint = 0x10FFFF;

bool isSurrogate(char32_t character) {
    return isHighSurrogate(character) || isLowSurrogate(character);
}

bool isLetterOrDigit(char32_t character) {
    return isAsciiLetter(character) || isAsciiDigit(character);
}

class SetReader {
public:
    SetReader(PatternReader& reader, bool ignoresCase)
        : reader_(reader), ignoresCase_(ignoresCase) {}

    std::string read() {
        if (reader_.isAtOneOf(u"[")) {
            return readClass();
        }
        const Member member = readMember(Place::Alone);
        return member.character ? member.source : '[' + member.source + ']';
    }

private:
    std::string readClass() {
        const std::size_t start = reader_.position();
        reader_.take(u"[");
        const bool isNegated = reader_.take(u"^");
        std::string members;
        while (!reader_.take(u"]")) {
            if (reader_.atEnd()) {
                reader_.refuse(start, "lacks its closing ]");
            }
            members += readRange(isNegated);
        }
        if (members.empty()) {
            reader_.refuse(start, R"(is an empty class. Write \] for the bracket itself)");
        }
        return (isNegated ? "[^" : "[") + members + ']';
    }

    std::string readRange(bool isNegated) {
        const std::size_t start = reader_.position();
        const Member first = readMember(Place::InClass);
        if (isNegated && first.isComplement) {
            reader_.refuse(start, "cannot stand in a class that begins with ^");
        }
        if (!reader_.take(u"-")) {
            return first.source;
        }
        const bool hasLast = !reader_.atEnd() && !reader_.isAtOneOf(u"]");
        const Member last = hasLast ? readMember(Place::InClass) : Member();
        if (!first.character || !last.character) {
            reader_.refuse(start, R"(needs one character on each side. Write \- for a hyphen)");
        }
        if (*first.character > *last.character) {
            reader_.refuse(start, "runs backwards");
        }
        return first.source + '-' + last.source;
    }

    Member readMember(Place place) {
        start_ = reader_.position();
        Member member = reader_.take(u"\\") ? readEscape(place) : single(readPlain(place));
        if (place == Place::InClass && member.character.value_or(0) > lastOfBasicPlane) {
            reader_.refuse(start_, "is beyond U+FFFF, and so cannot stand in a class. Use |");
        }
        return member;
    }

    char32_t readPlain(Place place) {
        const bool isInClass = place == Place::InClass;
        const bool needsEscape = reader_.isAtOneOf(isInClass ? u"[(){}^-/|" : u"]}");
        // JavaScript keeps these pairs for operations on sets.
        const bool mayNotRepeat = isInClass && reader_.isAtOneOf(u"&!#$%*+,.:;<=>?@`~");
        const char32_t character = reader_.takeCharacter();
        const std::u16string unit(1, static_cast<char16_t>(character));
        if (needsEscape) {
            reader_.refuse(start_, message(R"(must be written \{} here)", unit));
        }
        if (mayNotRepeat && reader_.take(unit)) {
            reader_.refuse(start_, "cannot stand twice in a row in a class");
        }
        return character;
    }

    Member readEscape(Place place) {
        for (const Shorthand& shorthand : shorthands) {
            if (reader_.take(shorthand.letter)) {
                return {std::string(shorthand.members), std::nullopt, shorthand.isComplement};
            }
        }
        if (reader_.isAtOneOf(u"pP")) {
            return readCategory();
        }
        return single(readEscapedCharacter(place));
    }

    char32_t readEscapedCharacter(Place place) {
        if (reader_.atEnd()) {
            reader_.refuse(start_, R"(ends the pattern. Write \\ for a backslash)");
        }
        if (reader_.isAtOneOf(uR"(^$\.*+?()[]{}|/# )") ||
            (place == Place::InClass && reader_.isAtOneOf(u"-&!%,:;<=>@`~"))) {
            return reader_.takeCharacter();
        }
        switch (const char32_t letter = reader_.takeCharacter()) {
        case U'f':
            return U'\f';
        case U'n':
            return U'\n';
        case U'r':
            return U'\r';
        case U't':
            return U'\t';
        case U'x':
            return readDigits(2);
        case U'u':
            return reader_.take(u"{") ? readCodePoint() : readUnits();
        default:
            reader_.refuse(start_, isLetterOrDigit(letter)
                                       ? "is not an escape that Power Fx has here"
                                       : "must be written without the backslash");
        }
    }

    char32_t readDigits(std::size_t count) {
        const std::u16string_view digits = reader_.rest().substr(0, count);
        const std::optional<std::uint64_t> number = readHexadecimal(digits);
        reader_.take(digits);
        if (!number || digits.size() < count) {
            reader_.refuse(start_, message("needs {} hexadecimal digits", count));
        }
        return static_cast<char32_t>(*number);
    }

    /// `\uXXXX`, or two of them that are a surrogate pair.
    char32_t readUnits() {
        std::u16string units(1, static_cast<char16_t>(readDigits(4)));
        if (isHighSurrogate(units[0]) && reader_.take(u"\\u")) {
            units += static_cast<char16_t>(readDigits(4));
        }
        std::size_t position = 0;
        return nextCodePoint(units, position);
    }

    char32_t readCodePoint() {
        constexpr std::size_t mostDigits = 8;
        const std::u16string_view digits = takeWord();
        const std::optional<std::uint64_t> number = readHexadecimal(digits);
        if (!reader_.take(u"}") || !number || digits.size() > mostDigits ||
            *number > lastCodePoint) {
            reader_.refuse(start_, "needs one to eight hexadecimal digits, up to 10FFFF");
        }
        return static_cast<char32_t>(*number);
    }

    Member readCategory() {
        const bool isComplement = reader_.takeCharacter() == U'P';
        const bool isOpened = reader_.take(u"{");
        const std::u16string name(takeWord());
        if (!isOpened || !reader_.take(u"}") ||
            categories.find(u' ' + name + u' ') == std::u16string_view::npos) {
            reader_.refuse(start_, message(R"(needs a category, as in \p{{Lu}}: one of{})",
                                           categories.substr(0, categories.size() - 1)));
        }
        const bool isAnyCase = ignoresCase_ && (name == u"Lu" || name == u"Ll" || name == u"Lt");
        return {message(R"(\{}{{{}}})", isComplement ? 'P' : 'p', isAnyCase ? u"L&" : name),
                std::nullopt, isComplement};
    }

    std::u16string_view takeWord() {
        return reader_.takeWhile([](char32_t unit) { return isLetterOrDigit(unit); });
    }

    Member single(char32_t character) const {
        if (isSurrogate(character)) {
            reader_.refuse(start_, "is only half of a surrogate pair");
        }
        return {message(R"(\x{{{:X}}})", std::uint32_t{character}), character};
    }

    PatternReader& reader_;
    bool ignoresCase_;
    std::size_t start_ = 0; ///< Of the member being read.
};

} // namespace

std::string translateCharacterSet(PatternReader& reader, bool ignoresCase) {
    return SetReader(reader, ignoresCase).read();
}

} // namespace cascade::powerfx
