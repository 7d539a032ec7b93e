#include "m/syntax/token_reader.h"

#include "core/text/message.h"
#include "core/values/json.h"
#include "m/tokens/lexer.h"
#include "m/tokens/quoting.h"
#include "m/values/literal.h"

#include <charconv>
#include <limits>

namespace cascade::m {
namespace {

constexpr std::size_t mostDiagnostics = 100;

/// Microsoft's M takes more than its grammar says: `[1]`, `[2020 Sales]`, `[No.]`.
bool isFieldNamePart(TokenKind kind) {
    return kind == TokenKind::Identifier || isKeyword(kind) || kind == TokenKind::Number ||
           kind == TokenKind::Dot;
}

Value hexadecimalValue(std::string_view digits) {
    double number = std::numeric_limits<double>::infinity();
    std::from_chars(digits.begin(), digits.end(), number, std::chars_format::hex);
    std::uint64_t whole = 0;
    const bool fits = std::from_chars(digits.begin(), digits.end(), whole, 16).ec == std::errc();
    return fits && number >= 0x1p53 ? Value(Decimal(whole, 0, 0, false)) : Value(number);
}

/// A literal with more digits than a double shows keeps them, for `Precision.Decimal` and
/// `Int64.From`.
Value decimalValue(const std::string& digits) {
    const double number = jsonNumberAsDouble(digits).asNumber();
    if (digits.size() <= std::numeric_limits<double>::digits10) {
        return number;
    }
    const std::optional<Decimal> exact = Decimal::parse(digits);
    const bool keepsMore =
        exact && exact->toDouble() == number && exact != Decimal::parse(numberLiteral(number));
    return keepsMore ? Value(*exact) : Value(number);
}

std::string_view adviceOn(std::u16string_view invalid) {
    if (invalid == u"'" || invalid == u"\u201C" || invalid == u"\u201D") {
        return " Text goes in straight double quotes.";
    }
    if (invalid == u"^") {
        return " Use Number.Power.";
    }
    if (invalid == u"%") {
        return " Use Number.Mod, or divide by 100.";
    }
    return invalid == u"|" ? " Use 'or'." : "";
}

} // namespace

TokenReader::TokenReader(std::u16string_view source, SyntaxTree& tree)
    : source_(source), tree_(tree), tokens_(tokenize(source)) {
    std::erase_if(tokens_, [&](const Token& token) {
        if (token.kind == TokenKind::Comment) {
            tree.comments.push_back(token);
        }
        return token.kind == TokenKind::Comment;
    });
}

const Token& TokenReader::peek(std::size_t ahead) const {
    return tokens_[std::min(position_ + ahead, tokens_.size() - 1)];
}

bool TokenReader::atWord(std::u16string_view word, std::size_t ahead) const {
    return at(TokenKind::Identifier, ahead) && text(peek(ahead).span) == word;
}

Token TokenReader::take() {
    return at(TokenKind::End) ? peek() : tokens_[position_++];
}

void TokenReader::takeWord() {
    tree_.contextualKeywords.push_back(take().span);
}

bool TokenReader::accept(TokenKind kind) {
    return at(kind) && take().kind == kind;
}

bool TokenReader::acceptWord(std::u16string_view word) {
    const bool found = atWord(word);
    if (found) {
        takeWord();
    }
    return found;
}

bool TokenReader::expect(TokenKind kind, std::string_view purpose) {
    if (accept(kind)) {
        return true;
    }
    reportExpected(message("'{}'{}{}", spellingOf(kind), purpose.empty() ? "" : " ", purpose));
    return false;
}

void TokenReader::readIdentifier(Syntax& node, std::string_view expected) {
    node.nameSpan = peek().span;
    if (at(TokenKind::QuotedIdentifier)) {
        node.name = readQuoted();
    } else if (at(TokenKind::Identifier)) {
        node.name = Text(text(take().span));
    } else {
        node.nameSpan = {end(), end()};
        reportExpected(expected);
    }
}

std::size_t TokenReader::fieldNameLength(std::size_t ahead) const {
    if (!isFieldNamePart(peek(ahead).kind)) {
        return at(TokenKind::QuotedIdentifier, ahead) ? 1 : 0;
    }
    std::size_t next = ahead + 1;
    for (; isFieldNamePart(peek(next).kind); ++next) {
        const std::u16string_view gap = text({peek(next - 1).span.end, peek(next).span.start});
        if (gap.find_first_not_of(u' ') != std::u16string_view::npos) {
            break;
        }
    }
    return next - ahead;
}

void TokenReader::readFieldName(Syntax& node) {
    if (!isFieldNamePart(peek().kind)) {
        readIdentifier(node, "a field's name");
        return;
    }
    node.nameSpan.start = peek().span.start;
    position_ += fieldNameLength(0);
    node.nameSpan.end = end();
    node.name = Text(text(node.nameSpan));
}

Text TokenReader::readQuoted() {
    return unquote(source_, take().span, tree_.diagnostics);
}

Value TokenReader::readNumber() {
    const std::string digits = toUtf8(text(take().span));
    const bool isHexadecimal = digits.starts_with("0x") || digits.starts_with("0X");
    return isHexadecimal ? hexadecimalValue(std::string_view(digits).substr(2))
                         : decimalValue(digits);
}

void TokenReader::readSequence(TokenKind closer, FunctionRef<void()> readItem) {
    if (accept(closer)) {
        return;
    }
    do {
        if (at(closer)) {
            report(tokens_[position_ - 1].span,
                   message("A comma cannot come right before '{}'.", spellingOf(closer)));
            break;
        }
        readItem();
        if (!at(TokenKind::Comma) && !at(closer)) {
            reportExpected(message("',' or '{}'", spellingOf(closer)));
            skipTo(closer);
        }
    } while (accept(TokenKind::Comma));
    accept(closer);
}

void TokenReader::skipTo(TokenKind stop) {
    for (std::size_t depth = 0; !at(TokenKind::End) && !at(TokenKind::Semicolon); take()) {
        const TokenKind kind = peek().kind;
        if (depth == 0 && (kind == stop || kind == TokenKind::Comma || isCloser(kind))) {
            break;
        }
        depth += isOpener(kind) ? 1 : 0;
        depth -= isCloser(kind) ? 1 : 0;
    }
    lastFault_ = position_;
}

std::string TokenReader::complaintAbout(const Token& token, std::string_view expected) const {
    constexpr std::size_t longest = 30;
    const std::u16string_view found = text(token.span);
    switch (token.kind) {
    case TokenKind::End:
        if (position_ == 0) {
            return message("Expected {}, but the formula {}. For no value, write null.", expected,
                           tree_.comments.empty() ? "is empty" : "is only a comment");
        }
        return message("Expected {}, but the formula ends.", expected);
    case TokenKind::UnclosedComment:
        return "This comment is never closed. Expected '*/'.";
    case TokenKind::UnclosedQuote:
        return "This quotation is never closed. Expected '\"'.";
    case TokenKind::Invalid:
        return message("'{}' has no meaning in M.{}", found.substr(0, longest), adviceOn(found));
    default:
        return message("Expected {}, but found '{}{}'.", expected, found.substr(0, longest),
                       found.size() > longest ? "..." : "");
    }
}

void TokenReader::reportExpected(std::string_view expected) {
    if (lastFault_ != position_) {
        lastFault_ = position_;
        report(at(TokenKind::End) ? Span{end(), end()} : peek().span,
               complaintAbout(peek(), expected));
    }
}

void TokenReader::report(Span span, std::string message) {
    if (tree_.diagnostics.size() < mostDiagnostics) {
        tree_.diagnostics.push_back({.span = span, .message = std::move(message)});
    }
}

void TokenReader::abandon(std::string message) {
    if (lastFault_ != position_) {
        report(peek().span, std::move(message));
    }
    position_ = lastFault_ = tokens_.size() - 1;
}

} // namespace cascade::m
