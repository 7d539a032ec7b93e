#include "powerfx/syntax/separators.h"

#include "core/text/message.h"
#include "core/text/unicode.h"
#include "powerfx/syntax/parser.h"

#include <algorithm>

namespace cascade::powerfx {
namespace {

struct Separators {
    char16_t decimal;
    std::u16string_view list;
    std::u16string_view chain;
};

Separators separatorsOf(Dialect dialect) {
    return dialect == Dialect::Dot ? Separators{u'.', u",", u";"} : Separators{u',', u";", u";;"};
}

std::u16string replaceSeparators(std::u16string_view source, Dialect from, Dialect to) {
    const Separators wanted = separatorsOf(to);
    std::u16string result;
    std::uint32_t copied = 0;
    const auto replace = [&](Span span, std::u16string_view replacement) {
        result += textOf(source, {copied, span.start});
        result += replacement;
        copied = span.end;
    };
    for (const Token& token : tokenize(source, from)) {
        if (token.kind == TokenKind::ListSeparator) {
            replace(token.span, wanted.list);
        } else if (token.kind == TokenKind::ChainSeparator) {
            replace(token.span, wanted.chain);
        } else if (token.kind == TokenKind::Number) {
            std::u16string number(textOf(source, token.span));
            std::ranges::replace(number, separatorsOf(from).decimal, wanted.decimal);
            replace(token.span, number);
        }
    }
    return result += source.substr(copied);
}

const SyntaxNode* firstChain(const SyntaxTree& tree) {
    const auto found = std::ranges::find(tree.nodes, SyntaxKind::Chain, &SyntaxNode::kind);
    return found == tree.nodes.end() ? nullptr : &*found;
}

bool hasForbiddenChain(const SyntaxTree& tree, bool allowsChains) {
    return !allowsChains && firstChain(tree) != nullptr;
}

bool isBetweenDigits(std::u16string_view source, std::size_t position, char16_t unit) {
    return position > 0 && position + 1 < source.size() && source[position] == unit &&
           isAsciiDigit(source[position - 1]) && isAsciiDigit(source[position + 1]);
}

bool cutsNumberAtComma(const SyntaxTree& tree, const SyntaxNode& chain) {
    return chain.kind == SyntaxKind::Chain &&
           ((chain.span.start > 0 && isBetweenDigits(tree.source, chain.span.start - 1, u',')) ||
            isBetweenDigits(tree.source, chain.span.end, u','));
}

/// Rewrites each separator that has no place in `dialect` where it stands. This mends text that
/// mixes the two, such as `Set(x; 1); x`.
std::u16string withSeparatorsMended(std::u16string_view source, Dialect dialect) {
    const bool isComma = dialect == Dialect::Comma;
    std::u16string mended;
    std::uint32_t copied = 0;
    std::size_t depth = 0;
    for (const Token& token : tokenize(source, dialect)) {
        mended += textOf(source, {copied, token.span.start});
        copied = token.span.end;
        std::u16string_view text = textOf(source, token.span);
        if (opensGroup(token.kind)) {
            ++depth;
        } else if (closesGroup(token.kind)) {
            depth -= std::min<std::size_t>(depth, 1);
        } else if (token.kind == TokenKind::InterpolationText) {
            // It has no quotes, and so may look like a separator.
        } else if (isComma && (text == u"," || (text == u";" && depth == 0))) {
            text = depth == 0 ? u";;" : u";";
        } else if (!isComma && text == u";" && (depth > 0 || mended.ends_with(u';'))) {
            text = mended.ends_with(u';') ? u"" : u",";
        } else if (isComma && isBetweenDigits(source, token.span.start, u'.')) {
            text = u",";
        }
        mended += text;
    }
    return mended;
}

bool isSound(std::u16string_view source, Dialect dialect, bool allowsChains) {
    const SyntaxTree tree = parseFormula(source, dialect);
    return tree.diagnostics.empty() && !hasForbiddenChain(tree, allowsChains);
}

/// The formula in `dialect`, if it is sound in the other one.
std::optional<std::u16string> readInOtherDialect(std::u16string_view source, Dialect dialect,
                                                 bool allowsChains) {
    const Dialect other = dialect == Dialect::Dot ? Dialect::Comma : Dialect::Dot;
    const SyntaxTree tree = parseFormula(source, other);
    // `Sum(1,)` lacks an argument, though with decimal commas it would be a number.
    const auto endsWithComma = [](const SyntaxNode& node) {
        return node.kind == SyntaxKind::Number && node.text.ends_with(u',');
    };
    if (!tree.diagnostics.empty() || hasForbiddenChain(tree, allowsChains) ||
        std::ranges::any_of(tree.nodes, endsWithComma)) {
        return std::nullopt;
    }
    return replaceSeparators(source, other, dialect);
}

/// Read with dots, `Set(x; 1); x` is a call whose one argument is a chain. Two arguments are much
/// more likely meant, unless a comma elsewhere shows how arguments are separated.
bool chainsInsteadOfListing(std::u16string_view source) {
    const SyntaxTree tree = parseFormula(source, Dialect::Dot);
    const auto isInnerChain = [&tree](const SyntaxNode& node) {
        return node.kind == SyntaxKind::Chain && &node != &tree.root();
    };
    return std::ranges::any_of(tree.nodes, isInnerChain) &&
           std::ranges::count(tokenize(source, Dialect::Dot), TokenKind::ListSeparator,
                              &Token::kind) == 0;
}

std::optional<SeparatorFix> fixOf(std::u16string_view source, Dialect dialect, bool allowsChains) {
    std::u16string mended = withSeparatorsMended(source, dialect);
    const bool isMended = mended != source && isSound(mended, dialect, allowsChains);
    const bool isLikelyMixed =
        isMended && dialect == Dialect::Comma && chainsInsteadOfListing(source);
    if (auto converted = readInOtherDialect(source, dialect, allowsChains);
        converted && !isLikelyMixed) {
        return SeparatorFix{std::move(*converted), false};
    }
    return isMended ? std::optional(SeparatorFix{std::move(mended), true}) : std::nullopt;
}

/// Where only some separators are wrong, the fault's own message says best which.
Diagnostic withAdvice(Diagnostic fault, const SeparatorFix& fix, Dialect dialect) {
    constexpr std::size_t longestShown = 200;
    if (!fix.wasMixed) {
        fault.message = fix.explanation(dialect);
    }
    if (fix.formula.size() <= longestShown) {
        fault.message += message(" Did you mean: {}", fix.formula);
    }
    return fault;
}

} // namespace

std::u16string convertSeparators(std::u16string_view source, Dialect from, Dialect to) {
    if (from == to) {
        return std::u16string(source);
    }
    std::u16string converted = replaceSeparators(source, from, to);
    return replaceSeparators(converted, to, from) == source ? converted : std::u16string(source);
}

Diagnostics syntaxFaults(const SyntaxTree& tree, Dialect dialect, bool allowsChains) {
    Diagnostics faults = tree.diagnostics;
    const auto isVoid = [&tree](const SyntaxNode& function) {
        return tree.child(function, function.childCount - 2).text == u"Void";
    };
    // The binder has more to say about a function that is all side effects.
    const bool isProcedure = tree.root().kind == SyntaxKind::Function && isVoid(tree.root());
    if (faults.empty() && !isProcedure && hasForbiddenChain(tree, allowsChains)) {
        faults.push_back({DiagnosticKind::Syntax, firstChain(tree)->mark,
                          message("'{}' chains formulas, which only an action can do. Arguments "
                                  "are separated by '{}'.",
                                  separatorsOf(dialect).chain, separatorsOf(dialect).list)});
    }
    if (faults.empty()) {
        return faults;
    }
    const std::optional<SeparatorFix> fix = fixOf(tree.source, dialect, allowsChains);
    return fix ? Diagnostics{withAdvice(faults.front(), *fix, dialect)} : faults;
}

std::optional<Diagnostic> chainMadeByMistake(const SyntaxTree& tree, Dialect dialect) {
    for (const SyntaxNode& node : tree.nodes) {
        if (dialect == Dialect::Dot && cutsNumberAtComma(tree, node)) {
            const std::optional<std::u16string> meant =
                readInOtherDialect(tree.source, dialect, true);
            if (!meant) {
                break;
            }
            return withAdvice({DiagnosticKind::Syntax, node.mark}, {*meant}, dialect);
        }
    }
    return std::nullopt;
}

std::optional<SeparatorFix> suggestSeparators(std::u16string_view source, Dialect dialect,
                                              bool allowsChains) {
    return isSound(source, dialect, allowsChains) ? std::nullopt : fixOf(source, dialect, true);
}

std::string SeparatorFix::explanation(Dialect dialect) const {
    const Separators own = separatorsOf(dialect);
    return message("This formula {}. Here decimals follow '{}', arguments are separated by '{}', "
                   "and formulas are chained with '{}'.",
                   wasMixed ? "mixes the separators of two locales"
                            : "has the separators of another locale",
                   std::u16string(1, own.decimal), own.list, own.chain);
}

} // namespace cascade::powerfx
