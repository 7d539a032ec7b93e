#include "powerfx/syntax/token_reader.h"

#include "core/text/message.h"

namespace cascade::powerfx {
namespace {

constexpr std::size_t mostDiagnostics = 50;

std::string unclosedMessage(TokenKind kind) {
    switch (kind) {
    case TokenKind::Text:
        return "This text has no closing quote (\").";
    case TokenKind::QuotedName:
        return "This name has no closing quote (').";
    default:
        return "This comment has no closing '*/'.";
    }
}

std::string describe(std::u16string_view source, const Token& token) {
    constexpr std::size_t longest = 24;
    const std::u16string_view text = textOf(source, token.span);
    if (token.kind == TokenKind::End) {
        return "the end of the formula";
    }
    if (token.kind == TokenKind::Invalid && (text[0] < u' ' || text[0] > u'~')) {
        std::size_t position = 0;
        const auto codePoint = static_cast<std::uint32_t>(nextCodePoint(text, position));
        return codePoint < 0xA0 ? message("the character U+{:04X}", codePoint)
                                : message("'{}' (U+{:04X})", text, codePoint);
    }
    const bool hasQuotes = token.kind == TokenKind::Text || token.kind == TokenKind::QuotedName;
    return message(hasQuotes ? "{}{}" : "'{}{}'", text.substr(0, longest),
                   text.size() > longest ? "…" : "");
}

} // namespace

TokenReader::TokenReader(std::u16string_view source, Dialect dialect)
    : source_(source), dialect_(dialect), tokens_(tokenize(source, dialect)) {
    std::erase_if(tokens_, [this](const Token& token) {
        const bool isComment = token.kind == TokenKind::Comment && !token.isUnclosed;
        if (isComment) {
            comments_.push_back(token.span);
        }
        return isComment;
    });
}

const Token& TokenReader::take() {
    const Token& token = peek();
    if (token.isUnclosed) {
        report(token.span, unclosedMessage(token.kind));
        quietUntil_ = SIZE_MAX;
    } else if (token.kind == TokenKind::QuotedName && token.span.length() == 2) {
        report(token.span, "A name cannot be empty. Text goes between double quotes.");
    }
    if (token.kind != TokenKind::End) {
        ++position_;
    }
    return token;
}

bool TokenReader::expect(TokenKind kind, std::string_view wanted) {
    if (takeIf(kind)) {
        return true;
    }
    reportExpected(wanted);
    return false;
}

void TokenReader::skipToDelimiter() {
    for (std::size_t depth = 0; !at(TokenKind::End); take()) {
        const TokenKind kind = peek().kind;
        const bool separates =
            kind == TokenKind::ListSeparator || kind == TokenKind::ChainSeparator;
        if (depth == 0 && (separates || closesGroup(kind))) {
            return;
        }
        depth += opensGroup(kind) ? 1 : 0;
        depth -= closesGroup(kind) ? 1 : 0;
    }
}

void TokenReader::reportExpected(std::string_view wanted) {
    const Token& token = peek();
    report(token.span, token.kind == TokenKind::Comment
                           ? unclosedMessage(token.kind)
                           : message("Expected {}, but found {}.{}", wanted,
                                     describe(source_, token), adviceOnCurrent()));
}

/// For the habits of other languages.
std::string TokenReader::adviceOnCurrent() const {
    const std::u16string_view text = textOf(source_, peek().span);
    const bool followsEqual = position_ > 0 && tokens_[position_ - 1].kind == TokenKind::Equal;
    if (at(TokenKind::Reserved)) {
        return " It is a reserved word, so as a name it needs single quotes.";
    }
    if (at(TokenKind::Equal) && followsEqual) {
        return " One '=' compares two values.";
    }
    if (at(TokenKind::Equal) && position_ == 0) {
        return " A formula needs no '=' before it.";
    }
    if (at(TokenKind::Bang) && at(TokenKind::Equal, 1)) {
        return " \"Not equal\" is written '<>'.";
    }
    if (at(TokenKind::Greater) && followsEqual) {
        return " \"At least\" is written '>='.";
    }
    if (at(TokenKind::OpenBracket) && position_ > 0 && peek().span.start == previousEnd()) {
        return " Index(table, position) gives a row, and a dot gives a field.";
    }
    if (text == u"mod" || (position_ > 0 && tokens_[position_ - 1].kind == TokenKind::Percent &&
                           (at(TokenKind::Number) || at(TokenKind::Name)))) {
        return " The function Mod gives a remainder.";
    }
    if (text == u"and" || text == u"AND" || text == u"or" || text == u"OR") {
        return " The operators are written 'And' and 'Or'.";
    }
    return text == u"“" || text == u"”" || text == u"„" ? " Text needs straight quotes (\")." : "";
}

void TokenReader::report(Span span, std::string text) {
    if (position_ >= quietUntil_ && diagnostics_.size() < mostDiagnostics) {
        diagnostics_.push_back({DiagnosticKind::Syntax, span, std::move(text)});
    }
    quietUntil_ = std::max(quietUntil_, position_ + 2);
}

void TokenReader::abandon(std::string text) {
    quietUntil_ = std::min(quietUntil_, position_);
    report(peek().span, std::move(text));
    quietUntil_ = SIZE_MAX;
    position_ = tokens_.size() - 1;
}

} // namespace cascade::powerfx
