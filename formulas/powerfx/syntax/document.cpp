#include "powerfx/syntax/document.h"

#include "core/text/message.h"
#include "powerfx/syntax/expression_parser.h"
#include "powerfx/syntax/quoting.h"

#include <algorithm>
#include <unordered_set>

namespace cascade::powerfx {
namespace {

std::size_t lineBreaksIn(std::u16string_view text) {
    return static_cast<std::size_t>(std::ranges::count(text, u'\n'));
}

/// The comments in the gap before a definition that touch it, and that begin their own lines.
Text noteIn(std::u16string_view source, const std::vector<Span>& comments, Span gap) {
    std::u16string note;
    std::uint32_t next = gap.end;
    auto comment = std::ranges::lower_bound(comments, gap.end, {}, &Span::start);
    while (comment != comments.begin() && (--comment)->start >= gap.start) {
        const bool trailsPrevious =
            gap.start > 0 && lineBreaksIn(textOf(source, {gap.start, comment->start})) == 0;
        if (trailsPrevious || lineBreaksIn(textOf(source, {comment->end, next})) > 1) {
            break;
        }
        note.insert(0, note.empty() ? u"" : u"\n").insert(0, commentText(source, *comment));
        next = comment->start;
    }
    return note;
}

std::optional<Definition> parseDefinition(TokenReader& tokens, ExpressionParser& parser,
                                          const SyntaxTree& tree) {
    if (!isName(tokens.peek().kind)) {
        tokens.reportExpected("the name of a formula or a function");
        return std::nullopt;
    }
    const std::uint32_t gapStart = tokens.previousEnd();
    const Token& name = tokens.take();
    Definition definition{.name = unquoted(tree.source, name),
                          .nameSpan = name.span,
                          .note =
                              noteIn(tree.source, tokens.comments(), {gapStart, name.span.start})};
    std::uint32_t start = tokens.peek().span.start;
    if (tokens.at(TokenKind::OpenParenthesis)) {
        parser.parseFunction();
    } else if (tokens.takeIf(TokenKind::ColonEqual) ||
               tokens.expect(TokenKind::Equal, "'=' after the name")) {
        start = tokens.previousEnd();
        parser.parseExpression();
    } else {
        return std::nullopt;
    }
    if (!tokens.at(TokenKind::ChainSeparator) && !tokens.at(TokenKind::End)) {
        tokens.reportExpected(message("an operator or {}", tokens.chainSeparator()));
    }
    while (!tokens.at(TokenKind::ChainSeparator) && !tokens.at(TokenKind::End)) {
        tokens.take();
    }
    // From separator to separator, so that the comments and faults of the formula stay with it.
    definition.formula = trimmed(tree.source, {start, tokens.peek().span.start});
    return definition;
}

} // namespace

Document parseDocument(std::u16string_view source, Dialect dialect) {
    SyntaxTree tree{.source = source};
    TokenReader tokens(source, dialect);
    ExpressionParser parser(tokens, tree);
    Document document;
    std::unordered_set<Text> names;
    while (!tokens.at(TokenKind::End)) {
        if (std::optional<Definition> definition = parseDefinition(tokens, parser, tree)) {
            if (!names.insert(definition->name).second) {
                tokens.report(definition->nameSpan,
                              message("'{}' is defined twice.", definition->name));
            }
            document.definitions.push_back(std::move(*definition));
        }
        while (!tokens.at(TokenKind::End) && tokens.take().kind != TokenKind::ChainSeparator) {
        }
    }
    document.diagnostics = tokens.takeDiagnostics();
    return document;
}

} // namespace cascade::powerfx
