#include "core/runtime/stack.h"
#include "m/syntax/grammar.h"

#include <algorithm>
#include <limits>

namespace cascade::m {
namespace {

struct Infix {
    TokenKind token;
    int precedence;
    SyntaxKind kind;
    BinaryOperator operation = BinaryOperator::Add;
};

/// All associate to the left.
constexpr Infix infixes[] = {
    {TokenKind::Coalesce, 0, SyntaxKind::Coalesce},
    {TokenKind::Or, 1, SyntaxKind::Or},
    {TokenKind::And, 2, SyntaxKind::And},
    {TokenKind::Is, 3, SyntaxKind::Is},
    {TokenKind::As, 4, SyntaxKind::As},
    {TokenKind::Equal, 5, SyntaxKind::Binary, BinaryOperator::Equal},
    {TokenKind::NotEqual, 5, SyntaxKind::Binary, BinaryOperator::NotEqual},
    {TokenKind::Less, 6, SyntaxKind::Binary, BinaryOperator::Less},
    {TokenKind::LessOrEqual, 6, SyntaxKind::Binary, BinaryOperator::LessOrEqual},
    {TokenKind::Greater, 6, SyntaxKind::Binary, BinaryOperator::Greater},
    {TokenKind::GreaterOrEqual, 6, SyntaxKind::Binary, BinaryOperator::GreaterOrEqual},
    {TokenKind::Plus, 7, SyntaxKind::Binary, BinaryOperator::Add},
    {TokenKind::Minus, 7, SyntaxKind::Binary, BinaryOperator::Subtract},
    {TokenKind::Ampersand, 7, SyntaxKind::Binary, BinaryOperator::Combine},
    {TokenKind::Star, 8, SyntaxKind::Binary, BinaryOperator::Multiply},
    {TokenKind::Slash, 8, SyntaxKind::Binary, BinaryOperator::Divide},
    {TokenKind::Meta, 9, SyntaxKind::Binary, BinaryOperator::Meta},
};

} // namespace

const Syntax& Grammar::expressionDocument() {
    const Syntax& root = expression();
    if (!reader_.at(TokenKind::End)) {
        reader_.reportExpected("an operator or the end of the formula");
    }
    return root;
}

const Syntax& Grammar::expression() {
    return nested(&Grammar::loosestOperation);
}

const Syntax& Grammar::operation(int lowestPrecedence) {
    const Syntax* left = &operand();
    while (true) {
        const auto* infix = std::ranges::find(infixes, reader_.peek().kind, &Infix::token);
        if (infix == std::end(infixes) || infix->precedence < lowestPrecedence) {
            return *left;
        }
        Syntax& node = open(infix->kind, *left);
        node.binary = infix->operation;
        reader_.take();
        if (infix->kind == SyntaxKind::Is || infix->kind == SyntaxKind::As) {
            node.type = nullablePrimitiveType();
        } else {
            node.children.push_back(&operation(infix->precedence + 1));
        }
        left = &close(node);
    }
}

/// The grammar has `if`, `let` and the like only as whole expressions, but Microsoft's M takes
/// them as the last operand too: `x ?? error "none"`.
const Syntax& Grammar::operand() {
    switch (reader_.peek().kind) {
    case TokenKind::Plus:
        return unary(UnaryOperator::Plus);
    case TokenKind::Minus:
        return unary(UnaryOperator::Minus);
    case TokenKind::Not:
        return unary(UnaryOperator::Not);
    case TokenKind::Type:
        return typeExpression();
    case TokenKind::Let:
        return let();
    case TokenKind::If:
        return conditional();
    case TokenKind::Try:
        return attempt();
    case TokenKind::Each:
        return each();
    case TokenKind::Error: {
        Syntax& node = open(SyntaxKind::Raise);
        reader_.take();
        node.children.push_back(&expression());
        return close(node);
    }
    default:
        return atFunction() ? function() : postfix();
    }
}

const Syntax& Grammar::unary(UnaryOperator operation) {
    Syntax& node = open(SyntaxKind::Unary);
    node.unary = operation;
    reader_.take();
    node.children.push_back(&nested(&Grammar::operand));
    return close(node);
}

const Syntax& Grammar::postfix() {
    const Syntax* target = &primary();
    while (true) {
        if (reader_.at(TokenKind::OpenBracket)) {
            target = &selection(*target);
        } else if (reader_.accept(TokenKind::OpenParenthesis)) {
            Syntax& call = open(SyntaxKind::Call, *target);
            reader_.readSequence(TokenKind::CloseParenthesis,
                                 [&] { call.children.push_back(&expression()); });
            target = &close(call);
        } else if (reader_.accept(TokenKind::OpenBrace)) {
            Syntax& item = open(SyntaxKind::Item, *target);
            item.children.push_back(&expression());
            reader_.expect(TokenKind::CloseBrace);
            item.isOptional = reader_.accept(TokenKind::Question);
            target = &close(item);
        } else {
            return *target;
        }
    }
}

const Syntax& Grammar::primary() {
    switch (reader_.peek().kind) {
    case TokenKind::Number:
    case TokenKind::Text:
    case TokenKind::Verbatim:
    case TokenKind::True:
    case TokenKind::False:
    case TokenKind::Null:
    case TokenKind::HashKeyword:
    case TokenKind::Ellipsis:
        return literal();
    case TokenKind::Identifier:
    case TokenKind::QuotedIdentifier:
    case TokenKind::At:
        return name();
    case TokenKind::OpenParenthesis:
        return parenthesized();
    case TokenKind::OpenBrace:
        return list();
    case TokenKind::OpenBracket:
        return atRecord() ? record() : selection(implicitName(SyntaxKind::Name));
    default:
        return missing("an expression");
    }
}

/// Any expression of one token that is not an identifier.
const Syntax& Grammar::literal() {
    Syntax& node = open(SyntaxKind::Literal);
    const Token token = reader_.peek();
    if (token.kind == TokenKind::Number) {
        node.literal = reader_.readNumber();
        return close(node);
    }
    if (token.kind == TokenKind::Text || token.kind == TokenKind::Verbatim) {
        node.kind = token.kind == TokenKind::Text ? SyntaxKind::Literal : SyntaxKind::Verbatim;
        node.literal = reader_.readQuoted();
        return close(node);
    }
    const std::u16string_view word = reader_.text(reader_.take().span);
    if (token.kind == TokenKind::True || token.kind == TokenKind::False) {
        node.literal = token.kind == TokenKind::True;
    } else if (token.kind == TokenKind::Ellipsis) {
        node.kind = SyntaxKind::NotImplemented;
    } else if (word == u"#nan") {
        node.literal = std::numeric_limits<double>::quiet_NaN();
    } else if (word == u"#infinity") {
        node.literal = std::numeric_limits<double>::infinity();
    } else if (token.kind == TokenKind::HashKeyword) {
        node.kind = SyntaxKind::Intrinsic;
        node.name = Text(word);
        node.nameSpan = token.span;
    }
    return close(node);
}

const Syntax& Grammar::name() {
    Syntax& node = open(SyntaxKind::Name);
    node.isInclusive = reader_.accept(TokenKind::At);
    reader_.readIdentifier(node, "a name after '@'");
    close(node);
    if (node.isInclusive || !reader_.accept(TokenKind::Bang)) {
        return node;
    }
    node.kind = SyntaxKind::Label;
    Syntax& access = open(SyntaxKind::SectionAccess, node);
    reader_.readIdentifier(access, reader_.at(TokenKind::Equal)
                                       ? "a cell's name after '!' (M writes 'not equal' as <>)"
                                       : "a cell's name after '!'");
    return close(access);
}

const Syntax& Grammar::parenthesized() {
    Syntax& node = open(SyntaxKind::Parenthesized);
    reader_.take();
    node.children.push_back(&expression());
    if (!reader_.expect(TokenKind::CloseParenthesis)) {
        reader_.skipTo(TokenKind::CloseParenthesis);
        reader_.accept(TokenKind::CloseParenthesis);
    }
    return close(node);
}

const Syntax& Grammar::list() {
    Syntax& node = open(SyntaxKind::List);
    reader_.take();
    reader_.readSequence(TokenKind::CloseBrace, [&] {
        const Syntax* item = &expression();
        if (reader_.accept(TokenKind::DotDot)) {
            Syntax& range = open(SyntaxKind::Range, *item);
            range.children.push_back(&expression());
            item = &close(range);
        }
        node.children.push_back(item);
    });
    return close(node);
}

bool Grammar::atRecord() const {
    return reader_.at(TokenKind::CloseBracket, 1) ||
           reader_.at(TokenKind::Equal, 1 + reader_.fieldNameLength(1));
}

const Syntax& Grammar::record() {
    Syntax& node = open(SyntaxKind::Record);
    reader_.take();
    reader_.readSequence(TokenKind::CloseBracket, [&] { node.children.push_back(&binding(true)); });
    requireDistinct(node.children, "field");
    return close(node);
}

const Syntax& Grammar::binding(bool isField) {
    Syntax& node = open(SyntaxKind::Binding);
    if (isField) {
        reader_.readFieldName(node);
    } else {
        reader_.readIdentifier(node, "a step's name");
    }
    const bool hasValue = reader_.expect(TokenKind::Equal, "after the name");
    node.children.push_back(hasValue ? &expression() : &close(open(SyntaxKind::Missing)));
    return close(node);
}

const Syntax& Grammar::selection(const Syntax& target) {
    Syntax& node = open(SyntaxKind::Field, target);
    reader_.take();
    if (reader_.at(TokenKind::OpenBracket)) {
        node.kind = SyntaxKind::Projection;
        reader_.readSequence(TokenKind::CloseBracket, [&] {
            Syntax& label = open(SyntaxKind::Label);
            reader_.expect(TokenKind::OpenBracket, "before each field's name");
            reader_.readFieldName(label);
            reader_.expect(TokenKind::CloseBracket);
            node.children.push_back(&close(label));
        });
        requireDistinct(std::span(node.children).subspan(1), "field");
    } else {
        reader_.readFieldName(node);
        if (!reader_.expect(TokenKind::CloseBracket,
                            "(a name with symbols is written [#\"a-b\"])")) {
            reader_.skipTo(TokenKind::CloseBracket);
            reader_.accept(TokenKind::CloseBracket);
        }
    }
    node.isOptional = reader_.accept(TokenKind::Question);
    return close(node);
}

const Syntax& Grammar::let() {
    Syntax& node = open(SyntaxKind::Let);
    reader_.take();
    if (reader_.at(TokenKind::In)) {
        reader_.reportExpected("a step's name");
    }
    reader_.readSequence(TokenKind::In, [&] {
        node.children.push_back(&binding(false));
        // The commonest slip of all is a forgotten comma between two steps.
        while (isIdentifier(reader_.peek().kind) && reader_.at(TokenKind::Equal, 1)) {
            reader_.reportExpected("',' before the next step");
            node.children.push_back(&binding(false));
        }
    });
    requireDistinct(node.children, "step");
    node.children.push_back(&expression());
    return close(node);
}

const Syntax& Grammar::conditional() {
    Syntax& node = open(SyntaxKind::If);
    reader_.take();
    node.children.push_back(&expression());
    reader_.expect(TokenKind::Then, "after the condition");
    node.children.push_back(&expression());
    reader_.expect(TokenKind::Else, "(every 'if' has one)");
    // A chain of `else if` reads as flat, so it does not count as nesting.
    node.children.push_back(reader_.at(TokenKind::If) ? withStack([&] { return &conditional(); })
                                                      : &expression());
    return close(node);
}

const Syntax& Grammar::attempt() {
    Syntax& node = open(SyntaxKind::Try);
    reader_.take();
    node.children.push_back(&expression());
    if (reader_.accept(TokenKind::Otherwise)) {
        node.kind = SyntaxKind::TryOtherwise;
        node.children.push_back(&expression());
    } else if (reader_.acceptWord(u"catch")) {
        node.kind = SyntaxKind::TryCatch;
        const Syntax& handler = atFunction() ? function() : missing("a function: (e) => ...");
        const auto isPlain = [](const Syntax* part) {
            return !part->isOptional && part->type.kind == TypeKind::Any;
        };
        if (handler.kind == SyntaxKind::Function &&
            (handler.declared().size() > 1 || !isPlain(&handler) ||
             !std::ranges::all_of(handler.declared(), isPlain))) {
            reader_.report(handler.span,
                           "The function after 'catch' has one parameter or none, and no types.");
        }
        node.children.push_back(&handler);
    }
    return close(node);
}

const Syntax& Grammar::each() {
    Syntax& node = open(SyntaxKind::Function, implicitName(SyntaxKind::Parameter));
    node.isImplicit = true;
    reader_.take();
    node.children.push_back(&expression());
    return close(node);
}

/// Looks past what could be parameters and a result type for the `=>`.
bool Grammar::atFunction() const {
    if (!reader_.at(TokenKind::OpenParenthesis)) {
        return false;
    }
    std::size_t ahead = 1;
    const auto skipWords = [&](bool andCommas) {
        for (;; ++ahead) {
            const TokenKind kind = reader_.peek(ahead).kind;
            if (!isIdentifier(kind) && kind != TokenKind::As && kind != TokenKind::Null &&
                kind != TokenKind::Type && (!andCommas || kind != TokenKind::Comma)) {
                return;
            }
        }
    };
    skipWords(true);
    if (!reader_.at(TokenKind::CloseParenthesis, ahead++)) {
        return false;
    }
    skipWords(false);
    return reader_.at(TokenKind::Arrow, ahead);
}

const Syntax& Grammar::function() {
    Syntax& node = open(SyntaxKind::Function);
    reader_.take();
    reader_.readSequence(TokenKind::CloseParenthesis,
                         [&] { node.children.push_back(&parameter()); });
    requireDistinct(node.children, "parameter");
    requireOptionalLast(node.children);
    if (reader_.accept(TokenKind::As)) {
        node.type = nullablePrimitiveType();
    }
    reader_.expect(TokenKind::Arrow);
    node.children.push_back(&expression());
    return close(node);
}

const Syntax& Grammar::parameter() {
    Syntax& node = open(SyntaxKind::Parameter);
    node.isOptional = isIdentifier(reader_.peek(1).kind) && reader_.acceptWord(u"optional");
    reader_.readIdentifier(node, "a parameter's name");
    if (reader_.accept(TokenKind::As)) {
        node.type = nullablePrimitiveType();
    }
    return close(node);
}

} // namespace cascade::m
