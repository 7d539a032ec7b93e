#pragma once

#include "core/runtime/span.h"

#include <cstdint>

namespace cascade::m {

enum class TokenKind : std::uint8_t {
    End,
    Invalid, ///< A character that begins no token, or an unknown `#word`.
    Comment,
    UnclosedComment,
    Number,
    Text,
    Verbatim,
    QuotedIdentifier,
    UnclosedQuote, ///< Any of the last three, to the end of the source.
    Identifier,

    And,
    As,
    Each,
    Else,
    Error,
    False,
    If,
    In,
    Is,
    Let,
    Meta,
    Not,
    Null,
    Or,
    Otherwise,
    Section,
    Shared,
    Then,
    True,
    Try,
    Type,
    HashKeyword, ///< `#date`, `#nan`, `#shared` and the like.

    Comma,
    Semicolon,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Plus,
    Minus,
    Star,
    Slash,
    Ampersand,
    At,
    Bang,
    Question,
    Coalesce,
    Arrow,
    Dot, ///< Has a place only in a generalized identifier: `[No.]`.
    DotDot,
    Ellipsis,
    OpenParenthesis,
    CloseParenthesis,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
};

struct Token {
    TokenKind kind = TokenKind::End;
    Span span;
};

/// A keyword that is spelled like an identifier.
constexpr bool isKeyword(TokenKind kind) {
    return kind >= TokenKind::And && kind <= TokenKind::Type;
}

constexpr bool isIdentifier(TokenKind kind) {
    return kind == TokenKind::Identifier || kind == TokenKind::QuotedIdentifier;
}

constexpr bool isOpener(TokenKind kind) {
    return kind == TokenKind::OpenParenthesis || kind == TokenKind::OpenBracket ||
           kind == TokenKind::OpenBrace;
}

constexpr bool isCloser(TokenKind kind) {
    return kind == TokenKind::CloseParenthesis || kind == TokenKind::CloseBracket ||
           kind == TokenKind::CloseBrace;
}

} // namespace cascade::m
