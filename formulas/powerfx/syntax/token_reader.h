#pragma once

#include "core/language/diagnostic.h"
#include "powerfx/syntax/lexer.h"

#include <string>

namespace cascade::powerfx {

/// The parser's place among the tokens, and its report of what it did not expect there.
class TokenReader {
public:
    TokenReader(std::u16string_view source, Dialect dialect);

    /// Comments are left out. Past the end there is End.
    const Token& peek(std::size_t ahead = 0) const {
        return tokens_[std::min(position_ + ahead, tokens_.size() - 1)];
    }
    bool at(TokenKind kind, std::size_t ahead = 0) const { return peek(ahead).kind == kind; }
    /// The end of the last token taken.
    std::uint32_t previousEnd() const { return position_ ? tokens_[position_ - 1].span.end : 0; }
    const std::vector<Span>& comments() const { return comments_; }

    const Token& take();
    bool takeIf(TokenKind kind) {
        const bool found = at(kind);
        if (found) {
            take();
        }
        return found;
    }
    /// Takes the token, or reports that `wanted` was expected.
    bool expect(TokenKind kind, std::string_view wanted);
    /// Skips to the next separator or closing bracket that is not inside further brackets.
    void skipToDelimiter();

    /// Reports the current token. A fault that follows from the last one is not reported.
    void reportExpected(std::string_view wanted);
    void report(Span span, std::string text);
    /// Reports a fault, and skips everything else in silence.
    void abandon(std::string text);
    Diagnostics takeDiagnostics() { return std::move(diagnostics_); }

    /// With quotes, for messages.
    std::string_view listSeparator() const { return dialect_ == Dialect::Dot ? "','" : "';'"; }
    std::string_view chainSeparator() const { return dialect_ == Dialect::Dot ? "';'" : "';;'"; }

private:
    std::string adviceOnCurrent() const;

    std::u16string_view source_;
    Dialect dialect_;
    std::vector<Token> tokens_;
    std::vector<Span> comments_;
    std::size_t position_ = 0;
    std::size_t quietUntil_ = 0; ///< No fault is reported at a token before this one.
    Diagnostics diagnostics_;
};

} // namespace cascade::powerfx
