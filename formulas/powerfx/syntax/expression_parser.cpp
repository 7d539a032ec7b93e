#include "powerfx/syntax/expression_parser.h"

#include "core/runtime/limits.h"
#include "core/runtime/stack.h"
#include "core/text/message.h"
#include "powerfx/syntax/quoting.h"

namespace cascade::powerfx {

/// From the loosest. As in Microsoft's parser, `-2 ^ 2` is -4 and `^` associates to the right.
enum class ExpressionParser::Precedence : std::uint8_t {
    None,
    As,
    Or,
    And,
    In,
    Comparison,
    Concatenation,
    Sum,
    Product,
    Power,
};

namespace {

std::string_view spellingOf(TokenKind closer) {
    switch (closer) {
    case TokenKind::CloseParenthesis:
        return "')'";
    case TokenKind::CloseBracket:
        return "']'";
    default:
        return "'}'";
    }
}

bool endsChain(TokenKind kind) {
    return kind == TokenKind::End || kind == TokenKind::ListSeparator || closesGroup(kind);
}

} // namespace

ExpressionParser::ExpressionParser(TokenReader& tokens, SyntaxTree& tree)
    : tokens_(tokens), tree_(tree) {
    constexpr std::size_t usualNodes = 16;
    tree_.nodes.reserve(usualNodes);
    tree_.children.reserve(usualNodes);
    pending_.reserve(usualNodes);
}

ExpressionParser::Precedence ExpressionParser::precedenceOf(TokenKind kind) {
    switch (kind) {
    case TokenKind::As:
        return Precedence::As;
    case TokenKind::Or:
        return Precedence::Or;
    case TokenKind::And:
        return Precedence::And;
    case TokenKind::In:
    case TokenKind::ExactIn:
        return Precedence::In;
    case TokenKind::Ampersand:
        return Precedence::Concatenation;
    case TokenKind::Plus:
    case TokenKind::Minus:
        return Precedence::Sum;
    case TokenKind::Star:
    case TokenKind::Slash:
        return Precedence::Product;
    case TokenKind::Caret:
        return Precedence::Power;
    default:
        return kind >= TokenKind::Equal && kind <= TokenKind::GreaterOrEqual
                   ? Precedence::Comparison
                   : Precedence::None;
    }
}

SyntaxId ExpressionParser::finish(SyntaxNode node, std::uint32_t start, std::size_t base) {
    node.span = {start, std::max({start, tokens_.previousEnd(), node.mark.end})};
    if (base < pending_.size()) {
        node.span.end = std::max(node.span.end, tree_.nodes[pending_.back()].span.end);
    }
    node.firstChild = static_cast<std::uint32_t>(tree_.children.size());
    node.childCount = static_cast<std::uint32_t>(pending_.size() - base);
    tree_.children.insert(tree_.children.end(),
                          pending_.begin() + static_cast<std::ptrdiff_t>(base), pending_.end());
    pending_.resize(base);
    tree_.nodes.push_back(node);
    return static_cast<SyntaxId>(tree_.nodes.size() - 1);
}

SyntaxId ExpressionParser::finishAround(SyntaxNode node, std::uint32_t start, SyntaxId child) {
    pending_.push_back(child);
    return finish(node, start, pending_.size() - 1);
}

SyntaxId ExpressionParser::parseChain() {
    const SyntaxId first = parseExpression();
    if (!tokens_.at(TokenKind::ChainSeparator)) {
        return first;
    }
    const SyntaxNode chain{.kind = SyntaxKind::Chain, .mark = tokens_.peek().span};
    const std::size_t base = pending_.size();
    pending_.push_back(first);
    while (tokens_.takeIf(TokenKind::ChainSeparator) && !endsChain(tokens_.peek().kind)) {
        pending_.push_back(parseExpression());
    }
    return finish(chain, startOf(first), base);
}

SyntaxId ExpressionParser::parseExpression() {
    return parseNested(Precedence::As);
}

SyntaxId ExpressionParser::parseNested(Precedence weakest) {
    if (nesting_ > limits::nesting) {
        tokens_.abandon(message("This formula nests brackets, calls and signs more than {} deep.",
                                limits::nesting));
    }
    ++nesting_;
    const SyntaxId expression = withStack([&] { return parseOperators(weakest); });
    --nesting_;
    return expression;
}

TokenKind ExpressionParser::peekOperator() const {
    const Token& token = tokens_.peek();
    if (token.kind != TokenKind::Name) {
        return token.kind;
    }
    // After an operand, `And(…)` can only be the operator.
    const std::u16string_view word = textOf(tree_.source, token.span);
    return word == u"And" ? TokenKind::And : word == u"Or" ? TokenKind::Or : token.kind;
}

SyntaxId ExpressionParser::parseOperators(Precedence weakest) {
    SyntaxId left = parsePrefixed();
    while (true) {
        const TokenKind kind = peekOperator();
        const Precedence precedence = precedenceOf(kind);
        if (precedence < weakest) {
            return left;
        }
        SyntaxNode node{.kind = SyntaxKind::Binary, .token = kind, .mark = tokens_.take().span};
        const std::size_t base = pending_.size();
        pending_.push_back(left);
        if (kind == TokenKind::As) {
            node.kind = SyntaxKind::As;
            parseName(node);
        } else if (kind == TokenKind::Caret) {
            pending_.push_back(parseNested(Precedence::Power));
        } else {
            const auto tighter = static_cast<Precedence>(static_cast<int>(precedence) + 1);
            pending_.push_back(parseOperators(tighter));
        }
        left = finish(node, startOf(left), base);
    }
}

SyntaxId ExpressionParser::parsePrefixed() {
    const Token& token = tokens_.peek();
    if (token.kind != TokenKind::Minus && token.kind != TokenKind::Bang &&
        token.kind != TokenKind::Not) {
        return parsePostfixed();
    }
    tokens_.take();
    return finishAround({.kind = SyntaxKind::Prefix, .token = token.kind, .mark = token.span},
                        token.span.start, parseNested(Precedence::Power));
}

SyntaxId ExpressionParser::parsePostfixed() {
    SyntaxId operand = parsePrimary();
    while (true) {
        const SyntaxKind operandKind = tree_.nodes[operand].kind;
        const bool isNamed = operandKind == SyntaxKind::Name || operandKind == SyntaxKind::Member ||
                             operandKind == SyntaxKind::GlobalName;
        const std::size_t base = pending_.size();
        SyntaxNode node{.token = tokens_.peek().kind, .mark = tokens_.peek().span};
        pending_.push_back(operand);
        if (tokens_.takeIf(TokenKind::Percent)) {
            node.kind = SyntaxKind::Percent;
        } else if (operandKind != SyntaxKind::Number && !tokens_.at(TokenKind::Equal, 1) &&
                   (tokens_.takeIf(TokenKind::Dot) || tokens_.takeIf(TokenKind::Bang))) {
            // A number has no members: `1.a` could not be written in both dialects.
            node.kind = SyntaxKind::Member;
            parseName(node);
        } else if (isNamed && tokens_.takeIf(TokenKind::OpenParenthesis)) {
            node.kind = SyntaxKind::Call;
            node.mark = tree_.nodes[operand].span;
            parseList(&ExpressionParser::parseChain, TokenKind::CloseParenthesis);
        } else if (isNamed && tokens_.takeIf(TokenKind::OpenBracketAt)) {
            node.kind = SyntaxKind::ScopedName;
            parseName(node);
            close(TokenKind::CloseBracket, "']'");
        } else {
            pending_.pop_back();
            return operand;
        }
        operand = finish(node, startOf(operand), base);
    }
}

void ExpressionParser::readToken(SyntaxNode& node) {
    const Token& token = tokens_.take();
    node.mark = token.span;
    node.text = textOf(tree_.source, token.span);
    if (token.kind == TokenKind::Text || token.kind == TokenKind::QuotedName ||
        token.kind == TokenKind::InterpolationText) {
        node.text = tree_.unescapedTexts.emplace_front(unquoted(tree_.source, token));
    }
}

void ExpressionParser::parseName(SyntaxNode& node) {
    const Token& token = tokens_.peek();
    if (isName(token.kind)) {
        readToken(node);
        return;
    }
    node.mark = {tokens_.previousEnd(), token.span.start};
    tokens_.reportExpected("a name");
    const bool isWord = token.span.length() > 0 && isAsciiLetter(tree_.source[token.span.start]);
    if (isWord) {
        readToken(node);
    }
}

SyntaxId ExpressionParser::parsePrimary() {
    const Token& token = tokens_.peek();
    const std::size_t base = pending_.size();
    SyntaxNode node{.token = token.kind};
    const auto leaf = [&](SyntaxKind kind) {
        node.kind = kind;
        readToken(node);
        return finish(node, token.span.start, base);
    };
    switch (token.kind) {
    case TokenKind::Number:
        return leaf(SyntaxKind::Number);
    case TokenKind::Text:
        return leaf(SyntaxKind::Text);
    case TokenKind::True:
    case TokenKind::False:
        return leaf(SyntaxKind::Boolean);
    case TokenKind::Name:
    case TokenKind::QuotedName:
        return leaf(SyntaxKind::Name);
    case TokenKind::Parent:
        return leaf(SyntaxKind::Parent);
    case TokenKind::Self:
        return leaf(SyntaxKind::Self);
    case TokenKind::OpenParenthesis:
        return parseGroup();
    case TokenKind::InterpolationStart:
        return parseInterpolation();
    case TokenKind::OpenBrace:
        tokens_.take();
        parseList(&ExpressionParser::parseField, TokenKind::CloseBrace);
        return finish({.kind = SyntaxKind::Record}, token.span.start, base);
    case TokenKind::OpenBracket:
        tokens_.take();
        parseList(&ExpressionParser::parseExpression, TokenKind::CloseBracket);
        return finish({.kind = SyntaxKind::Table}, token.span.start, base);
    case TokenKind::OpenBracketAt:
        tokens_.take();
        node.kind = SyntaxKind::GlobalName;
        parseName(node);
        close(TokenKind::CloseBracket, "']'");
        return finish(node, token.span.start, base);
    default:
        break;
    }
    const bool isLogical = token.kind == TokenKind::And || token.kind == TokenKind::Or;
    if (isLogical && isAsciiLetter(tree_.source[token.span.start]) &&
        tokens_.at(TokenKind::OpenParenthesis, 1)) {
        return leaf(SyntaxKind::Name);
    }
    tokens_.reportExpected("a value");
    if (token.kind == TokenKind::Reserved || token.kind == TokenKind::Invalid) {
        return leaf(SyntaxKind::Missing);
    }
    return finish({.mark = {tokens_.previousEnd(), token.span.start}}, tokens_.previousEnd(), base);
}

SyntaxId ExpressionParser::parseGroup() {
    const std::uint32_t start = tokens_.take().span.start;
    const SyntaxId inner = parseExpression();
    close(TokenKind::CloseParenthesis, "an operator or ')'");
    return finishAround({.kind = SyntaxKind::Group}, start, inner);
}

SyntaxId ExpressionParser::parseField() {
    const std::uint32_t start = tokens_.peek().span.start;
    SyntaxNode field{.kind = SyntaxKind::Field};
    parseName(field);
    tokens_.expect(TokenKind::Colon, "':' after the name");
    return finishAround(field, start, parseExpression());
}

SyntaxId ExpressionParser::parseInterpolation() {
    const std::uint32_t start = tokens_.take().span.start;
    const std::size_t base = pending_.size();
    while (!tokens_.takeIf(TokenKind::InterpolationEnd)) {
        const Token& token = tokens_.peek();
        if (token.kind == TokenKind::End) {
            tokens_.report({start, token.span.end}, "This text has no closing quote (\").");
            break;
        }
        if (token.kind == TokenKind::InterpolationText) {
            SyntaxNode piece{.kind = SyntaxKind::Text, .token = token.kind};
            readToken(piece);
            pending_.push_back(finish(piece, token.span.start, pending_.size()));
        } else if (tokens_.takeIf(TokenKind::IslandStart)) {
            pending_.push_back(parseExpression());
            close(TokenKind::IslandEnd, "an operator or '}'");
        } else {
            tokens_.report(token.span, "This closes nothing. In interpolated text, a brace that "
                                       "is meant as text is written twice.");
            tokens_.take();
        }
    }
    return finish({.kind = SyntaxKind::Interpolation}, start, base);
}

void ExpressionParser::close(TokenKind closer, std::string_view wanted) {
    if (tokens_.expect(closer, wanted)) {
        return;
    }
    do {
        tokens_.skipToDelimiter();
    } while (tokens_.takeIf(TokenKind::ListSeparator) || tokens_.takeIf(TokenKind::ChainSeparator));
    tokens_.takeIf(closer);
}

void ExpressionParser::parseList(SyntaxId (ExpressionParser::*parseItem)(), TokenKind closer) {
    // A table or a record may end with a separator, and arguments may not.
    bool mayClose = true;
    while (!(mayClose && tokens_.takeIf(closer))) {
        pending_.push_back((this->*parseItem)());
        mayClose = closer != TokenKind::CloseParenthesis;
        if (!tokens_.at(TokenKind::ListSeparator) && !tokens_.at(closer)) {
            tokens_.reportExpected(
                message("an operator, {} or {}", tokens_.listSeparator(), spellingOf(closer)));
            tokens_.skipToDelimiter();
        }
        if (!tokens_.takeIf(TokenKind::ListSeparator) &&
            !tokens_.takeIf(TokenKind::ChainSeparator)) {
            tokens_.takeIf(closer);
            return;
        }
    }
}

bool ExpressionParser::seesParameters(std::size_t ahead) const {
    return tokens_.at(TokenKind::OpenParenthesis, ahead) &&
           (isName(tokens_.peek(ahead + 1).kind) ||
            tokens_.at(TokenKind::CloseParenthesis, ahead + 1)) &&
           tokens_.at(TokenKind::Colon, ahead + 2);
}

SyntaxId ExpressionParser::parseFunction() {
    const std::uint32_t start = tokens_.take().span.start;
    const std::size_t base = pending_.size();
    parseList(&ExpressionParser::parseField, TokenKind::CloseParenthesis);
    tokens_.expect(TokenKind::Colon, "':' and the type of the function's result");
    pending_.push_back(parsePostfixed());
    if (!tokens_.at(TokenKind::OpenBrace)) {
        tokens_.expect(TokenKind::Equal, "'=' and the function's formula");
    }
    pending_.push_back(parseBody());
    return finish({.kind = SyntaxKind::Function}, start, base);
}

/// A body may be a chain in braces, which no record can be mistaken for.
SyntaxId ExpressionParser::parseBody() {
    if (!tokens_.at(TokenKind::OpenBrace) || tokens_.at(TokenKind::CloseBrace, 1) ||
        tokens_.at(TokenKind::Colon, 2)) {
        return parseExpression();
    }
    const std::uint32_t start = tokens_.take().span.start;
    const SyntaxId chain = parseChain();
    close(TokenKind::CloseBrace, "an operator or '}'");
    return finishAround({.kind = SyntaxKind::Group}, start, chain);
}

} // namespace cascade::powerfx
