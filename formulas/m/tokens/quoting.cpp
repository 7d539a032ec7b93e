#include "m/tokens/quoting.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/limits.h"
#include "core/text/message.h"
#include "m/tokens/lexer.h"

#include <algorithm>
#include <charconv>
#include <optional>

namespace cascade::m {
namespace {

struct Escape {
    std::u16string_view code;
    char32_t character;
};

constexpr Escape namedEscapes[] = {{u"cr", U'\r'}, {u"lf", U'\n'}, {u"tab", U'\t'}, {u"#", U'#'}};

std::optional<char32_t> escapedCharacter(std::u16string_view code) {
    if (const auto* named = std::ranges::find(namedEscapes, code, &Escape::code);
        named != std::end(namedEscapes)) {
        return named->character;
    }
    const std::string digits = toUtf8(code);
    const char* end = digits.data() + digits.size();
    std::uint32_t value = 0;
    const bool isValid = (digits.size() == 4 || digits.size() == 8) &&
                         std::from_chars(digits.data(), end, value, 16).ptr == end &&
                         value <= 0x10FFFF;
    return isValid ? std::optional<char32_t>(value) : std::nullopt;
}

/// The characters of the list between `#(` and `)`.
std::optional<std::u16string> escapedText(std::u16string_view codes) {
    std::u16string text;
    for (std::size_t start = 0; start <= codes.size();) {
        const std::size_t end = std::min(codes.find(u',', start), codes.size());
        const std::optional<char32_t> character =
            escapedCharacter(codes.substr(start, end - start));
        if (!character) {
            return std::nullopt;
        }
        appendCodePoint(text, *character);
        start = end + 1;
    }
    return text;
}

bool isInvisible(char32_t character) {
    return character < 0x20 || (character >= 0x7F && character < 0xA0) || isNewLine(character) ||
           isHighSurrogate(character) || isLowSurrogate(character);
}

/// Whether the name is words that single blanks separate, each of which `isWord`.
bool isWords(std::u16string_view name, bool (*isWord)(TokenKind)) {
    std::size_t expected = 0;
    for (const Token& token : tokenize(name)) {
        if (token.kind == TokenKind::End) {
            break;
        }
        if (!isWord(token.kind) || token.span.start != expected ||
            (expected > 0 && name[expected - 1] != u' ')) {
            return false;
        }
        expected = token.span.end + 1;
    }
    return expected == name.size() + 1;
}

} // namespace

std::u16string quoteText(std::u16string_view text) {
    std::u16string quoted = u"\"";
    for (std::size_t position = 0; position < text.size();) {
        limits::checkTextLength(static_cast<double>(quoted.size()));
        const char32_t character = nextCodePoint(text, position);
        if (character == U'"') {
            quoted += u"\"\"";
        } else if (isInvisible(character) ||
                   (character == U'#' && text.substr(position).starts_with(u'('))) {
            const auto* named = std::ranges::find(namedEscapes, character, &Escape::character);
            quoted += toUtf16(named != std::end(namedEscapes)
                                  ? message("#({})", named->code)
                                  : message("#({:04X})", static_cast<std::uint32_t>(character)));
        } else {
            appendCodePoint(quoted, character);
        }
    }
    return quoted += u'"';
}

std::u16string quoteName(std::u16string_view name) {
    const bool isPlain =
        name.find(u' ') == std::u16string_view::npos &&
        isWords(name, [](TokenKind kind) { return kind == TokenKind::Identifier; });
    return isPlain ? std::u16string(name) : u'#' + quoteText(name);
}

std::u16string quoteFieldName(std::u16string_view name) {
    const bool isPlain = isWords(
        name, [](TokenKind kind) { return kind == TokenKind::Identifier || isKeyword(kind); });
    return isPlain ? std::u16string(name) : u'#' + quoteText(name);
}

std::u16string unquote(std::u16string_view source, Span token, Diagnostics& diagnostics) {
    const std::u16string_view body = source.substr(0, token.end - 1);
    std::u16string text;
    bool hasFault = false;
    for (std::size_t position = source.find(u'"', token.start) + 1; position < body.size();) {
        CancelScope::check();
        if (!hasFault && body.substr(position).starts_with(u"#(")) {
            const std::size_t close = body.find(u')', position);
            const bool isClosed = close != std::u16string_view::npos;
            if (const std::optional<std::u16string> escaped =
                    isClosed ? escapedText(body.substr(position + 2, close - position - 2))
                             : std::nullopt) {
                text += *escaped;
                position = close + 1;
                continue;
            }
            hasFault = true;
            diagnostics.push_back(
                {.span = {static_cast<std::uint32_t>(position),
                          static_cast<std::uint32_t>(isClosed ? close + 1 : position + 2)},
                 .message = "An escape is cr, lf, tab, or 4 or 8 hexadecimal digits, as in #(lf). "
                            "For the characters '#(' themselves, write #(#)(."});
        }
        text += body[position];
        position += body[position] == u'"' ? 2 : 1;
    }
    return text;
}

} // namespace cascade::m
