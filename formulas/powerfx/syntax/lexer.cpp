#include "powerfx/syntax/lexer.h"

#include "core/text/unicode.h"
#include "culture/characters.h"

#include <array>
#include <utility>

namespace cascade::powerfx {
namespace {

struct Spelling {
    std::u16string_view text;
    TokenKind kind;
};

constexpr auto words = std::to_array<Spelling>({
    {u"true", TokenKind::True},         {u"false", TokenKind::False},
    {u"Parent", TokenKind::Parent},     {u"Self", TokenKind::Self},
    {u"And", TokenKind::And},           {u"Or", TokenKind::Or},
    {u"Not", TokenKind::Not},           {u"in", TokenKind::In},
    {u"exactin", TokenKind::ExactIn},   {u"As", TokenKind::As},
    {u"blank", TokenKind::Reserved},    {u"null", TokenKind::Reserved},
    {u"empty", TokenKind::Reserved},    {u"none", TokenKind::Reserved},
    {u"nothing", TokenKind::Reserved},  {u"undefined", TokenKind::Reserved},
    {u"Is", TokenKind::Reserved},       {u"This", TokenKind::Reserved},
    {u"Child", TokenKind::Reserved},    {u"Children", TokenKind::Reserved},
    {u"Siblings", TokenKind::Reserved},
});

TokenKind kindOfWord(std::u16string_view word) {
    for (const Spelling& spelling : words) {
        if (spelling.text.front() == word.front() && spelling.text == word) {
            return spelling.kind;
        }
    }
    return TokenKind::Name;
}

bool isSpace(char32_t unit) {
    if (unit < 0x80) {
        return unit == U' ' || (unit >= U'\t' && unit <= U'\r');
    }
    return isWhiteSpace(unit);
}

bool startsName(char32_t codePoint) {
    return codePoint < 0x80 ? isAsciiLetter(codePoint) || codePoint == U'_'
                            : isIdentifierStart(codePoint);
}

bool continuesName(char32_t codePoint) {
    return codePoint < 0x80 ? startsName(codePoint) || isAsciiDigit(codePoint)
                            : isIdentifierPart(codePoint);
}

/// The end of the unquoted name at `position`, or `position` if none starts there.
std::size_t endOfName(std::u16string_view source, std::size_t position) {
    for (bool isFirst = true; position < source.size(); isFirst = false) {
        std::size_t next = position + 1;
        char32_t codePoint = source[position];
        if (isHighSurrogate(codePoint)) {
            next = position;
            codePoint = nextCodePoint(source, next);
        }
        if (!(isFirst ? startsName(codePoint) : continuesName(codePoint))) {
            break;
        }
        position = next;
    }
    return position;
}

class Lexer {
public:
    Lexer(std::u16string_view source, Dialect dialect)
        : source_(source), isComma_(dialect == Dialect::Comma) {}

    std::vector<Token> run() {
        constexpr std::size_t mostReserved = 4096;
        std::vector<Token> tokens;
        tokens.reserve(std::min(source_.size() / 2 + 4, mostReserved));
        do {
            const bool inText = !open_.empty() && open_.back() == TokenKind::InterpolationStart;
            while (!inText && !atEnd() && isSpace(peek())) {
                ++position_;
            }
            const auto start = static_cast<std::uint32_t>(position_);
            const TokenKind kind = atEnd() ? TokenKind::End : inText ? scanInText() : scan();
            tokens.push_back({kind,
                              std::exchange(isUnclosed_, false),
                              {start, static_cast<std::uint32_t>(position_)}});
        } while (tokens.back().kind != TokenKind::End);
        return tokens;
    }

private:
    bool atEnd() const { return position_ >= source_.size(); }
    char16_t peek(std::size_t ahead = 0) const {
        return position_ + ahead < source_.size() ? source_[position_ + ahead] : u'\0';
    }
    bool take(char16_t unit) {
        const bool found = peek() == unit;
        position_ += found ? 1 : 0;
        return found;
    }
    char16_t decimalSeparator() const { return isComma_ ? u',' : u'.'; }

    TokenKind scan() {
        if (isAsciiDigit(peek()) || (peek() == decimalSeparator() && isAsciiDigit(peek(1)))) {
            return scanNumber();
        }
        if (const std::size_t end = endOfName(source_, position_); end != position_) {
            return scanWord(end);
        }
        const char32_t first = nextCodePoint(source_, position_);
        switch (first) {
        case U'"':
            return scanQuoted(u'"', TokenKind::Text);
        case U'\'':
            return scanQuoted(u'\'', TokenKind::QuotedName);
        case U'$':
            return take(u'"') ? open(TokenKind::InterpolationStart) : TokenKind::Invalid;
        case U'/':
            return scanAfterSlash();
        case U'{':
            return open_.empty() ? TokenKind::OpenBrace : open(TokenKind::OpenBrace);
        case U'}':
            return closeBrace();
        case U',':
            return isComma_ ? TokenKind::Invalid : TokenKind::ListSeparator;
        case U';':
            return !isComma_ || take(u';') ? TokenKind::ChainSeparator : TokenKind::ListSeparator;
        default:
            return scanSymbol(first);
        }
    }

    TokenKind scanSymbol(char32_t first) {
        switch (first) {
        case U'(':
            return TokenKind::OpenParenthesis;
        case U')':
            return TokenKind::CloseParenthesis;
        case U'[':
            return take(u'@') ? TokenKind::OpenBracketAt : TokenKind::OpenBracket;
        case U']':
            return TokenKind::CloseBracket;
        case U':':
            return take(u'=') ? TokenKind::ColonEqual : TokenKind::Colon;
        case U'.':
            return TokenKind::Dot;
        case U'!':
            return TokenKind::Bang;
        case U'%':
            return TokenKind::Percent;
        case U'+':
            return TokenKind::Plus;
        case U'-':
            return TokenKind::Minus;
        case U'*':
            return TokenKind::Star;
        case U'^':
            return TokenKind::Caret;
        case U'=':
            return TokenKind::Equal;
        case U'&':
            return take(u'&') ? TokenKind::And : TokenKind::Ampersand;
        case U'|':
            return take(u'|') ? TokenKind::Or : TokenKind::Invalid;
        case U'<':
            if (take(u'>')) {
                return TokenKind::NotEqual;
            }
            return take(u'=') ? TokenKind::LessOrEqual : TokenKind::Less;
        case U'>':
            return take(u'=') ? TokenKind::GreaterOrEqual : TokenKind::Greater;
        default:
            return TokenKind::Invalid;
        }
    }

    void skipDigits() {
        while (isAsciiDigit(peek())) {
            ++position_;
        }
    }

    TokenKind scanNumber() {
        skipDigits();
        if (take(decimalSeparator())) {
            skipDigits();
        }
        const std::size_t firstDigit = peek(1) == u'+' || peek(1) == u'-' ? 2 : 1;
        if ((peek() == u'e' || peek() == u'E') && isAsciiDigit(peek(firstDigit))) {
            position_ += firstDigit;
            skipDigits();
        }
        return TokenKind::Number;
    }

    TokenKind scanWord(std::size_t end) {
        const TokenKind kind = kindOfWord(source_.substr(position_, end - position_));
        position_ = end;
        // `And(a, b)` calls the function: only white space makes these words operators.
        const bool isLogical =
            kind == TokenKind::And || kind == TokenKind::Or || kind == TokenKind::Not;
        return isLogical && !isSpace(peek()) ? TokenKind::Name : kind;
    }

    TokenKind scanQuoted(char16_t quote, TokenKind kind) {
        do {
            skipPast(std::u16string_view(&quote, 1));
        } while (!isUnclosed_ && take(quote));
        return kind;
    }

    void skipPast(std::u16string_view closer) {
        const std::size_t found = source_.find(closer, position_);
        isUnclosed_ = found == std::u16string_view::npos;
        position_ = isUnclosed_ ? source_.size() : found + closer.size();
    }

    TokenKind scanAfterSlash() {
        if (take(u'*')) {
            skipPast(u"*/");
            return TokenKind::Comment;
        }
        if (!take(u'/')) {
            return TokenKind::Slash;
        }
        while (!atEnd() && !isNewLine(peek())) {
            ++position_;
        }
        return TokenKind::Comment;
    }

    TokenKind scanInText() {
        const std::size_t start = position_;
        while (!atEnd()) {
            const bool isSpecial = peek() == u'"' || peek() == u'{' || peek() == u'}';
            if (isSpecial && peek(1) != peek()) {
                break;
            }
            position_ += isSpecial ? 2 : 1;
        }
        if (position_ != start) {
            return TokenKind::InterpolationText;
        }
        switch (source_[position_++]) {
        case u'"':
            open_.pop_back();
            return TokenKind::InterpolationEnd;
        case u'{':
            return open(TokenKind::IslandStart);
        default:
            return TokenKind::Invalid;
        }
    }

    TokenKind open(TokenKind kind) {
        open_.push_back(kind);
        return kind;
    }

    TokenKind closeBrace() {
        if (open_.empty()) {
            return TokenKind::CloseBrace;
        }
        const TokenKind opener = open_.back();
        open_.pop_back();
        return opener == TokenKind::IslandStart ? TokenKind::IslandEnd : TokenKind::CloseBrace;
    }

    std::u16string_view source_;
    bool isComma_;
    std::size_t position_ = 0;
    bool isUnclosed_ = false;
    /// The interpolated texts around the position, and the braces that are open inside them.
    std::vector<TokenKind> open_;
};

} // namespace

std::vector<Token> tokenize(std::u16string_view source, Dialect dialect) {
    return Lexer(source, dialect).run();
}

bool isPlainName(std::u16string_view text) {
    return !text.empty() && endOfName(text, 0) == text.size() &&
           kindOfWord(text) == TokenKind::Name;
}

} // namespace cascade::powerfx
