#include "m/syntax/grammar.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/limits.h"
#include "core/runtime/stack.h"
#include "core/text/message.h"
#include "m/syntax/parser.h"

#include <unordered_set>

namespace cascade::m {

SyntaxTree parseExpression(std::u16string_view source) {
    SyntaxTree tree;
    tree.root = &Grammar(source, tree).expressionDocument();
    return tree;
}

SyntaxTree parseDocument(std::u16string_view source) {
    SyntaxTree tree;
    tree.root = &Grammar(source, tree).document();
    return tree;
}

Syntax& Grammar::open(SyntaxKind kind) {
    CancelScope::check();
    const std::uint32_t start = reader_.peek().span.start;
    const auto id = static_cast<std::uint32_t>(tree_.nodes.size());
    return tree_.nodes.emplace_back(Syntax{.kind = kind, .id = id, .span = {start, start}});
}

Syntax& Grammar::open(SyntaxKind kind, const Syntax& firstChild) {
    Syntax& node = open(kind);
    node.span = firstChild.span;
    node.children.push_back(&firstChild);
    return node;
}

const Syntax& Grammar::close(Syntax& node) {
    node.span = {std::min(node.span.start, reader_.end()), reader_.end()};
    return node;
}

const Syntax& Grammar::missing(std::string_view expected) {
    reader_.reportExpected(expected);
    Syntax& node = open(SyntaxKind::Missing);
    if (!reader_.accept(TokenKind::Invalid)) {
        reader_.accept(TokenKind::UnclosedQuote);
    }
    return close(node);
}

const Syntax& Grammar::implicitName(SyntaxKind kind) {
    Syntax& node = open(kind);
    node.name = u"_";
    node.nameSpan = node.span;
    node.isImplicit = true;
    return node;
}

const Syntax& Grammar::nested(const Syntax& (Grammar::*production)()) {
    if (nesting_ > limits::nesting) {
        reader_.abandon(message("The formula is nested more than {} deep.", limits::nesting));
        return close(open(SyntaxKind::Missing));
    }
    ++nesting_;
    const Syntax* node = withStack([&] { return &(this->*production)(); });
    --nesting_;
    return *node;
}

void Grammar::requireDistinct(std::span<const Syntax* const> named, std::string_view what) {
    std::unordered_set<std::u16string_view> seen;
    for (const Syntax* node : named) {
        if (node->nameSpan.length() > 0 && !seen.insert(node->name).second) {
            reader_.report(node->nameSpan,
                           message("The {} '{}' is defined more than once.", what, node->name));
        }
    }
}

void Grammar::requireOptionalLast(std::span<const Syntax* const> parameters) {
    for (std::size_t index = 1; index < parameters.size(); ++index) {
        if (parameters[index - 1]->isOptional && !parameters[index]->isOptional) {
            reader_.report(parameters[index]->span,
                           "Expected 'optional': this parameter follows an optional one.");
        }
    }
}

} // namespace cascade::m
