#include "m/analysis/resolved_source.h"

#include "m/syntax/parser.h"
#include "m/tokens/lexer.h"

namespace cascade::m {
namespace {

/// Only a quoted token can hold a tab or a line break, and there an escape stands for it.
void appendEscaped(std::u16string& line, std::u16string_view token) {
    for (const char16_t unit : token) {
        if (unit == u'\t' || unit == u'\r' || unit == u'\n') {
            line += unit == u'\t' ? u"#(tab)" : unit == u'\r' ? u"#(cr)" : u"#(lf)";
        } else {
            line += unit;
        }
    }
}

} // namespace

ResolvedSource::ResolvedSource(std::u16string text)
    : text_(std::move(text)), tree_(parseExpression(text_)), parents_(tree_.nodes.size()) {
    if (parses()) {
        NoCells cells;
        facts_ = resolveNames(tree_, cells, {}, Provenance::Formula).facts;
    }
    for (const Syntax& node : tree_.nodes) {
        for (const Syntax* child : node.children) {
            parents_[child->id] = &node;
        }
    }
}

const Syntax* ResolvedSource::definitionOf(const Syntax& name) const {
    const Syntax* definition = name.kind == SyntaxKind::Name ? facts_[name.id].definition : nullptr;
    return definition && definition->kind == SyntaxKind::Binding ? &definition->last() : nullptr;
}

const Syntax& ResolvedSource::meaningOf(const Syntax& expression) const {
    const Syntax* meaning = &expression.unparenthesized();
    // Names may stand for one another in a circle.
    for (std::size_t step = 0; step < tree_.nodes.size() && definitionOf(*meaning); ++step) {
        meaning = &definitionOf(*meaning)->unparenthesized();
    }
    return *meaning;
}

std::u16string_view ResolvedSource::functionCalledBy(const Syntax& node) const {
    if (node.kind != SyntaxKind::Call || !facts_[node[0].id].declaration) {
        return {};
    }
    return node[0].name;
}

const Syntax* ResolvedSource::enclosing(const Syntax& node, SyntaxKind kind) const {
    const Syntax* outer = parents_[node.id];
    while (outer && outer->kind != kind) {
        outer = parents_[outer->id];
    }
    return outer;
}

std::u16string ResolvedSource::onOneLine(Span span) const {
    const auto part = std::u16string_view(text_).substr(span.start, span.length());
    std::u16string line;
    std::uint32_t end = 0;
    for (const Token& token : tokenize(part)) {
        if (token.kind == TokenKind::Comment) {
            continue;
        }
        // Spaces are kept as they are, since they may be part of a field's name.
        const std::u16string_view gap = part.substr(end, token.span.start - end);
        line += gap.find_first_not_of(u' ') == std::u16string_view::npos ? gap : u" ";
        appendEscaped(line, part.substr(token.span.start, token.span.length()));
        end = token.span.end;
    }
    return line;
}

std::u16string ResolvedSource::replacing(const Syntax& node,
                                         std::u16string_view replacement) const {
    return std::u16string(text_).replace(node.span.start, node.span.length(), replacement);
}

} // namespace cascade::m
