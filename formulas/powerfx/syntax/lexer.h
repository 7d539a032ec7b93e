#pragma once

#include "core/language/dialect.h"
#include "core/text/source_text.h"

#include <string_view>
#include <vector>

namespace cascade::powerfx {

enum class TokenKind : std::uint8_t {
    End,
    Invalid,
    Comment,

    Number,
    Text,
    Name,
    QuotedName,
    Reserved, ///< A word that is kept for the future, and is a name only in quotes.
    True,
    False,
    Parent,
    Self,

    InterpolationStart, ///< `$"`
    InterpolationText,
    IslandStart, ///< The `{` before an expression in interpolated text.
    IslandEnd,
    InterpolationEnd,

    OpenParenthesis,
    CloseParenthesis,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    OpenBracketAt, ///< `[@`
    CloseBracket,
    ListSeparator,
    ChainSeparator,
    Colon,
    ColonEqual,

    Dot,
    Bang,
    Percent,
    Plus,
    Minus,
    Star,
    Slash,
    Caret,
    Ampersand,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And, ///< `&&`, or the word before white space.
    Or,
    Not,
    In,
    ExactIn,
    As,
};

struct Token {
    TokenKind kind = TokenKind::End;
    bool isUnclosed = false; ///< Text, a quoted name or a comment that runs to the end.
    Span span;
};

/// Every token and comment, and then End. Anything can be split: faults become Invalid tokens.
std::vector<Token> tokenize(std::u16string_view source, Dialect dialect);

constexpr bool opensGroup(TokenKind kind) {
    return kind == TokenKind::OpenParenthesis || kind == TokenKind::OpenBrace ||
           kind == TokenKind::OpenBracket || kind == TokenKind::OpenBracketAt ||
           kind == TokenKind::IslandStart;
}

constexpr bool closesGroup(TokenKind kind) {
    return kind == TokenKind::CloseParenthesis || kind == TokenKind::CloseBrace ||
           kind == TokenKind::CloseBracket || kind == TokenKind::IslandEnd;
}

constexpr bool isName(TokenKind kind) {
    return kind == TokenKind::Name || kind == TokenKind::QuotedName;
}

/// Whether the text is a name as it stands, without quotes.
bool isPlainName(std::u16string_view text);

} // namespace cascade::powerfx
