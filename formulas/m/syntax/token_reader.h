#pragma once

#include "core/runtime/function_ref.h"
#include "m/syntax/tree.h"

#include <string_view>

namespace cascade::m {

/// The parser's place among the tokens, and its record of faults. It reports one fault for each
/// token at most, so that a mistake does not set off a row of others.
class TokenReader {
public:
    /// Comments and diagnostics go to `tree`.
    TokenReader(std::u16string_view source, SyntaxTree& tree);

    const Token& peek(std::size_t ahead = 0) const;
    bool at(TokenKind kind, std::size_t ahead = 0) const { return peek(ahead).kind == kind; }
    /// For words such as `nullable`, which are keywords only in their place.
    bool atWord(std::u16string_view word, std::size_t ahead = 0) const;
    std::u16string_view text(Span span) const { return source_.substr(span.start, span.length()); }
    /// Where the last token that was taken ends.
    std::uint32_t end() const { return position_ == 0 ? 0 : tokens_[position_ - 1].span.end; }

    Token take();
    /// Takes a word as a keyword.
    void takeWord();
    bool accept(TokenKind kind);
    bool acceptWord(std::u16string_view word);
    /// Takes the token or reports its absence. `purpose` may say more: `after the condition`.
    bool expect(TokenKind kind, std::string_view purpose = {});

    /// Each takes a name and gives it to `node`, or reports what was `expected`.
    void readIdentifier(Syntax& node, std::string_view expected);
    void readFieldName(Syntax& node);
    /// How many tokens the field name that starts so far ahead has.
    std::size_t fieldNameLength(std::size_t ahead) const;
    /// Takes a Text, QuotedIdentifier or Verbatim.
    Text readQuoted();
    Value readNumber();

    /// Reads items between commas, and the token that closes them. After a fault it goes on at
    /// the next comma.
    void readSequence(TokenKind closer, FunctionRef<void()> readItem);
    /// Passes over whole brackets until a comma, a semicolon, a closing bracket or `stop`.
    void skipTo(TokenKind stop);

    /// Reports that the next token is not what was expected.
    void reportExpected(std::string_view expected);
    void report(Span span, std::string message);
    /// Reports a fault after which nothing more is read.
    void abandon(std::string message);

private:
    std::string complaintAbout(const Token& token, std::string_view expected) const;

    std::u16string_view source_;
    SyntaxTree& tree_;
    std::vector<Token> tokens_;
    std::size_t position_ = 0;
    std::size_t lastFault_ = SIZE_MAX;
};

} // namespace cascade::m
