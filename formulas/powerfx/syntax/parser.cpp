#include "powerfx/syntax/parser.h"

#include "core/text/message.h"
#include "powerfx/syntax/expression_parser.h"

namespace cascade::powerfx {
namespace {

/// Reads what follows a whole formula, so that the faults in it are reported too.
void parseLeftovers(TokenReader& tokens, ExpressionParser& parser) {
    while (!tokens.at(TokenKind::End)) {
        if (tokens.at(TokenKind::ListSeparator)) {
            tokens.report(tokens.peek().span,
                          message("{} separates the items of a list, and this is not in one. "
                                  "Formulas are chained with {}.",
                                  tokens.listSeparator(), tokens.chainSeparator()));
        } else {
            tokens.reportExpected("an operator or the end of the formula");
        }
        tokens.skipToDelimiter();
        tokens.take();
        if (!tokens.at(TokenKind::End) && !closesGroup(tokens.peek().kind)) {
            parser.parseChain();
        }
    }
}

} // namespace

SyntaxTree parseFormula(std::u16string_view source, Dialect dialect) {
    SyntaxTree tree{.source = source};
    TokenReader tokens(source, dialect);
    ExpressionParser parser(tokens, tree);
    if (isName(tokens.peek().kind) && parser.seesParameters(1)) {
        tokens.take();
    }
    if (tokens.at(TokenKind::End) && !tokens.comments().empty()) {
        tree.nodes.push_back({.kind = SyntaxKind::Nothing});
    } else if (parser.seesParameters(0)) {
        tree.rootId = parser.parseFunction();
        tokens.takeIf(TokenKind::ChainSeparator);
    } else {
        tree.rootId = parser.parseChain();
    }
    parseLeftovers(tokens, parser);
    tree.diagnostics = tokens.takeDiagnostics();
    return tree;
}

} // namespace cascade::powerfx
