#include "m/tokens/lexer.h"

#include "core/runtime/cancel_scope.h"
#include "core/text/unicode.h"
#include "culture/characters.h"

#include <algorithm>

namespace cascade::m {
namespace {

struct Spelling {
    std::u16string_view text;
    TokenKind kind;
};

constexpr Spelling keywords[] = {
    {u"and", TokenKind::And},
    {u"as", TokenKind::As},
    {u"each", TokenKind::Each},
    {u"else", TokenKind::Else},
    {u"error", TokenKind::Error},
    {u"false", TokenKind::False},
    {u"if", TokenKind::If},
    {u"in", TokenKind::In},
    {u"is", TokenKind::Is},
    {u"let", TokenKind::Let},
    {u"meta", TokenKind::Meta},
    {u"not", TokenKind::Not},
    {u"null", TokenKind::Null},
    {u"or", TokenKind::Or},
    {u"otherwise", TokenKind::Otherwise},
    {u"section", TokenKind::Section},
    {u"shared", TokenKind::Shared},
    {u"then", TokenKind::Then},
    {u"true", TokenKind::True},
    {u"try", TokenKind::Try},
    {u"type", TokenKind::Type},
};

/// Each comes before those that are a prefix of it.
constexpr Spelling punctuators[] = {
    {u",", TokenKind::Comma},
    {u"(", TokenKind::OpenParenthesis},
    {u")", TokenKind::CloseParenthesis},
    {u"[", TokenKind::OpenBracket},
    {u"]", TokenKind::CloseBracket},
    {u"{", TokenKind::OpenBrace},
    {u"}", TokenKind::CloseBrace},
    {u"=>", TokenKind::Arrow},
    {u"=", TokenKind::Equal},
    {u"+", TokenKind::Plus},
    {u"-", TokenKind::Minus},
    {u"*", TokenKind::Star},
    {u"/", TokenKind::Slash},
    {u"&", TokenKind::Ampersand},
    {u"<>", TokenKind::NotEqual},
    {u"<=", TokenKind::LessOrEqual},
    {u"<", TokenKind::Less},
    {u">=", TokenKind::GreaterOrEqual},
    {u">", TokenKind::Greater},
    {u";", TokenKind::Semicolon},
    {u"@", TokenKind::At},
    {u"!", TokenKind::Bang},
    {u"??", TokenKind::Coalesce},
    {u"?", TokenKind::Question},
    {u"...", TokenKind::Ellipsis},
    {u"..", TokenKind::DotDot},
    {u".", TokenKind::Dot},
};

constexpr std::u16string_view hashWords[] = {
    u"#binary", u"#date",     u"#datetime", u"#datetimezone", u"#duration", u"#infinity",
    u"#nan",    u"#sections", u"#shared",   u"#table",        u"#time",
};

constexpr char16_t controlZ = 0x1A;
constexpr char16_t byteOrderMark = 0xFEFF;

bool isHexDigit(char32_t character) {
    return isAsciiDigit(character) || (character >= U'a' && character <= U'f') ||
           (character >= U'A' && character <= U'F');
}

class Lexer {
public:
    explicit Lexer(std::u16string_view source)
        : source_(source.ends_with(controlZ) ? source.substr(0, source.size() - 1) : source),
          position_(source.starts_with(byteOrderMark) ? 1 : 0) {}

    Token next() {
        skipWhile(isWhiteSpace);
        const auto start = static_cast<std::uint32_t>(position_);
        const TokenKind kind = position_ == source_.size() ? TokenKind::End : scan();
        return {kind, {start, static_cast<std::uint32_t>(position_)}};
    }

private:
    /// The code point that starts so many units ahead, or 0 past the end.
    char32_t peek(std::size_t ahead = 0) const {
        CancelScope::check();
        std::size_t position = position_ + ahead;
        return position < source_.size() ? nextCodePoint(source_, position) : 0;
    }

    void skipWhile(bool (*matches)(char32_t)) {
        while (position_ < source_.size() && matches(peek())) {
            nextCodePoint(source_, position_);
        }
    }

    bool accept(std::u16string_view text) {
        const bool found = source_.substr(position_).starts_with(text);
        position_ += found ? text.size() : 0;
        return found;
    }

    TokenKind scan() {
        const char32_t first = peek();
        if (isIdentifierStart(first)) {
            const auto* keyword = std::ranges::find(keywords, word(), &Spelling::text);
            return keyword == std::end(keywords) ? TokenKind::Identifier : keyword->kind;
        }
        if (isAsciiDigit(first) || (first == U'.' && isAsciiDigit(peek(1)))) {
            return number();
        }
        if (accept(u"\"")) {
            return restOfQuoted(TokenKind::Text);
        }
        if (first == U'#') {
            return hashToken();
        }
        if (accept(u"//")) {
            skipWhile([](char32_t character) { return !isNewLine(character); });
            return TokenKind::Comment;
        }
        if (accept(u"/*")) {
            const std::size_t close = source_.find(u"*/", position_);
            position_ = close == std::u16string_view::npos ? source_.size() : close + 2;
            return close == std::u16string_view::npos ? TokenKind::UnclosedComment
                                                      : TokenKind::Comment;
        }
        for (const Spelling& punctuator : punctuators) {
            if (punctuator.text[0] == first && accept(punctuator.text)) {
                return punctuator.kind;
            }
        }
        nextCodePoint(source_, position_);
        return TokenKind::Invalid;
    }

    /// A part after a dot may start with a digit, as in `BinaryFormat.7BitEncodedSignedInteger`.
    std::u16string_view word() {
        const std::size_t start = position_;
        do {
            skipWhile(isIdentifierPart);
        } while (isIdentifierPart(peek(1)) && accept(u"."));
        return source_.substr(start, position_ - start);
    }

    TokenKind number() {
        if (isHexDigit(peek(2)) && (accept(u"0x") || accept(u"0X"))) {
            skipWhile(isHexDigit);
            return TokenKind::Number;
        }
        skipWhile(isAsciiDigit);
        if (isAsciiDigit(peek(1)) && accept(u".")) {
            skipWhile(isAsciiDigit);
        }
        const std::size_t sign = peek(1) == U'+' || peek(1) == U'-' ? 1 : 0;
        if ((peek() == U'e' || peek() == U'E') && isAsciiDigit(peek(1 + sign))) {
            position_ += 1 + sign;
            skipWhile(isAsciiDigit);
        }
        return TokenKind::Number;
    }

    TokenKind hashToken() {
        if (accept(u"#\"")) {
            return restOfQuoted(TokenKind::QuotedIdentifier);
        }
        if (accept(u"#!\"")) {
            return restOfQuoted(TokenKind::Verbatim);
        }
        const std::size_t start = position_++;
        skipWhile(isIdentifierPart);
        const std::u16string_view text = source_.substr(start, position_ - start);
        return std::ranges::count(hashWords, text) > 0 ? TokenKind::HashKeyword
                                                       : TokenKind::Invalid;
    }

    TokenKind restOfQuoted(TokenKind kind) {
        do {
            const std::size_t quote = source_.find(u'"', position_);
            if (quote == std::u16string_view::npos) {
                position_ = source_.size();
                return TokenKind::UnclosedQuote;
            }
            position_ = quote + 1;
        } while (accept(u"\""));
        return kind;
    }

    std::u16string_view source_;
    std::size_t position_;
};

} // namespace

std::vector<Token> tokenize(std::u16string_view source) {
    Lexer lexer(source);
    std::vector<Token> tokens;
    do {
        tokens.push_back(lexer.next());
    } while (tokens.back().kind != TokenKind::End);
    return tokens;
}

std::u16string_view spellingOf(TokenKind kind) {
    const std::span<const Spelling> spellings =
        isKeyword(kind) ? std::span<const Spelling>(keywords) : punctuators;
    const auto found = std::ranges::find(spellings, kind, &Spelling::kind);
    return found == spellings.end() ? std::u16string_view() : found->text;
}

} // namespace cascade::m
