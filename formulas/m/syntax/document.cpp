#include "m/syntax/document.h"

#include "m/syntax/parser.h"
#include "m/tokens/lexer.h"

#include <algorithm>

namespace cascade::m {
namespace {

std::span<const Token> commentsIn(const SyntaxTree& tree, Span span) {
    const auto startOf = [](const Token& token) { return token.span.start; };
    return {std::ranges::lower_bound(tree.comments, span.start, {}, startOf),
            std::ranges::lower_bound(tree.comments, span.end, {}, startOf)};
}

/// From after the `=` to before the `;`, so that no comment is lost, nor text that has errors.
Span formulaOf(std::u16string_view source, const SyntaxTree& tree, const Syntax& member) {
    Span span{member.last().span.start, member.span.end};
    if (span.end > member.last().span.end && source[span.end - 1] == u';') {
        --span.end;
    }
    for (const Token& comment : commentsIn(tree, {member.nameSpan.end, span.start})) {
        const std::u16string_view before =
            textOf(source, {member.nameSpan.end, comment.span.start});
        if (before.find(u'=') != std::u16string_view::npos) {
            span.start = std::min(span.start, comment.span.start);
        }
    }
    return trimmed(source, span);
}

/// The comments before the member's name, and the Description that Power Query puts there.
Text noteOf(std::u16string_view source, const SyntaxTree& tree, const Syntax& member,
            std::uint32_t previousEnd) {
    std::u16string note;
    const auto addLine = [&](std::u16string_view line) {
        note += note.empty() ? u"" : u"\n";
        note += line;
    };
    for (const Token& comment : commentsIn(tree, {previousEnd, member.nameSpan.start})) {
        addLine(commentText(source, comment.span));
    }
    const std::optional<Value> description =
        member.literal.isNull() ? std::nullopt : member.literal.as<Record>().find(u"Description");
    if (description && description->is(Kind::Text) && description->asText() != note) {
        addLine(description->asText());
    }
    return note;
}

} // namespace

Document readDocument(std::u16string_view source) {
    const SyntaxTree tree = parseDocument(source);
    Document document{.diagnostics = tree.diagnostics};
    if (tree.root->kind != SyntaxKind::Section) {
        const Span whole{0, static_cast<std::uint32_t>(source.size())};
        document.definitions.push_back({.formula = trimmed(source, whole)});
        return document;
    }
    document.name = tree.root->name;
    std::uint32_t previousEnd = tree.root->nameSpan.end;
    for (const Syntax* member : tree.root->children) {
        if (member->nameSpan.length() > 0) {
            document.definitions.push_back({member->name, member->nameSpan,
                                            formulaOf(source, tree, *member),
                                            noteOf(source, tree, *member, previousEnd)});
        }
        previousEnd = member->span.end;
    }
    return document;
}

} // namespace cascade::m
