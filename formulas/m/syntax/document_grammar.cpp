#include "core/runtime/stack.h"
#include "m/syntax/grammar.h"

namespace cascade::m {

const Syntax& Grammar::document() {
    return atSection() ? section() : expressionDocument();
}

/// Looks past any attributes for `section`.
bool Grammar::atSection() const {
    std::size_t ahead = 0;
    for (std::size_t depth = 0; !reader_.at(TokenKind::End, ahead); ++ahead) {
        if (depth == 0 && (ahead > 0 || !reader_.at(TokenKind::OpenBracket))) {
            break;
        }
        depth += reader_.at(TokenKind::OpenBracket, ahead) ? 1 : 0;
        depth -= reader_.at(TokenKind::CloseBracket, ahead) ? 1 : 0;
    }
    return reader_.at(TokenKind::Section, ahead);
}

const Syntax& Grammar::section() {
    Syntax& node = open(SyntaxKind::Section);
    node.literal = attributes();
    reader_.expect(TokenKind::Section);
    reader_.readIdentifier(node, "the section's name");
    reader_.expect(TokenKind::Semicolon, "after the section's name");
    while (!reader_.at(TokenKind::End)) {
        if (reader_.at(TokenKind::Section)) {
            reader_.abandon("A document holds one section.");
        } else {
            node.children.push_back(&member());
        }
    }
    requireDistinct(node.children, "member");
    return close(node);
}

const Syntax& Grammar::member() {
    Syntax& node = open(SyntaxKind::Member);
    node.literal = attributes();
    reader_.accept(TokenKind::Shared);
    reader_.readIdentifier(node, "a member's name");
    reader_.expect(TokenKind::Equal, "after the name");
    node.children.push_back(&expression());
    if (!reader_.expect(TokenKind::Semicolon, "after the member")) {
        while (!reader_.at(TokenKind::End) && !reader_.at(TokenKind::Shared) &&
               !reader_.accept(TokenKind::Semicolon)) {
            reader_.take();
        }
    }
    return close(node);
}

Value Grammar::attributes() {
    return reader_.at(TokenKind::OpenBracket) ? literalValue(record()) : Value();
}

Value Grammar::literalValue(const Syntax& syntax) {
    if (syntax.kind == SyntaxKind::Literal || syntax.kind == SyntaxKind::Missing) {
        return syntax.literal;
    }
    if (syntax.kind != SyntaxKind::Record && syntax.kind != SyntaxKind::List) {
        reader_.report(syntax.span, "Expected a literal: attributes are not calculated.");
        return {};
    }
    std::vector<Text> names;
    std::vector<Value> values;
    for (const Syntax* child : syntax.children) {
        names.push_back(child->name);
        const Syntax& item = child->kind == SyntaxKind::Binding ? child->last() : *child;
        values.push_back(withStack([&] { return literalValue(item); }));
    }
    if (syntax.kind == SyntaxKind::List) {
        return makeList(std::move(values));
    }
    return firstRepeated(names) ? Value() : makeRecord(makeNames(names), std::move(values));
}

} // namespace cascade::m
