#include "powerfx/language.h"

#include "powerfx/authoring/authoring.h"
#include "powerfx/binding/calls.h"
#include "powerfx/binding/compilation.h"
#include "powerfx/evaluation/adoption.h"
#include "powerfx/library/library.h"
#include "powerfx/syntax/document.h"
#include "powerfx/syntax/parser.h"
#include "powerfx/syntax/separators.h"
#include "powerfx/values/literal.h"

#include <algorithm>

namespace cascade::powerfx {
namespace {

/// The functions that are the only way to write some values.
bool writesValue(std::u16string_view function) {
    constexpr auto constructors =
        std::to_array<std::u16string_view>({u"Blank", u"Date", u"DateTime", u"Decimal", u"Float",
                                            u"GUID", u"ParseJSON", u"RGBA", u"Table", u"Time"});
    return std::ranges::count(constructors, function) > 0;
}

/// Whether the tree holds only values written out, with signs, percentages and arithmetic.
bool isConstant(const SyntaxTree& tree) {
    // Every name must turn out to be a function's or an enumeration's.
    std::ptrdiff_t freeNames = 0;
    for (const SyntaxNode& node : tree.nodes) {
        switch (node.kind) {
        case SyntaxKind::Name:
            ++freeNames;
            break;
        case SyntaxKind::Member:
            if (tree.child(node).kind == SyntaxKind::Name &&
                findEnumeration(tree.child(node).text)) {
                --freeNames;
            }
            break;
        case SyntaxKind::Call:
            if (const std::u16string name = calledName(tree, node);
                !writesValue(name) || (name == u"GUID" && node.childCount == 1)) {
                return false;
            }
            --freeNames;
            break;
        case SyntaxKind::GlobalName:
        case SyntaxKind::Parent:
        case SyntaxKind::Self:
        case SyntaxKind::Chain:
            return false;
        default:
            break;
        }
    }
    return freeNames == 0;
}

void addBareNames(std::u16string_view source, Dialect dialect, std::vector<BareName>& names) {
    std::vector<Token> tokens = tokenize(source, dialect);
    std::erase_if(tokens, [](const Token& token) { return token.kind == TokenKind::Comment; });
    for (std::size_t index = 0; tokens[index].kind != TokenKind::End; ++index) {
        const Token& token = tokens[index];
        const TokenKind next = tokens[index + 1].kind;
        if (!isName(token.kind) || token.isUnclosed || opensGroup(next) || next == TokenKind::Dot ||
            next == TokenKind::Bang) {
            continue;
        }
        const std::u16string_view written = textOf(source, token.span);
        const std::u16string_view name =
            token.kind == TokenKind::Name ? written : written.substr(1, written.size() - 2);
        if (!name.empty() && name.find(u'\'') == std::u16string_view::npos) {
            names.push_back({token.span, name});
        }
    }
}

class PowerFx final : public Language {
public:
    std::string_view id() const override { return "fx"; }
    std::string_view name() const override { return "Power Fx"; }
    bool bindsTypes() const override { return true; }
    bool allowsRecursion() const override { return false; }

    Diagnostics checkSyntax(std::u16string_view source, Dialect dialect) const override {
        return syntaxFaults(parseFormula(source, dialect), dialect, true);
    }
    FormulaForm formOf(std::u16string_view source, Dialect dialect) const override {
        const SyntaxTree tree = parseFormula(source, dialect);
        if (tree.root().kind == SyntaxKind::Function) {
            return FormulaForm::Function;
        }
        return tree.diagnostics.empty() && isConstant(tree) ? FormulaForm::Constant
                                                            : FormulaForm::Expression;
    }
    Document readDocument(std::u16string_view source, Dialect dialect) const override {
        return parseDocument(source, dialect);
    }
    Compilation compile(std::u16string_view source, Resolver& resolver,
                        const CompileOptions& options) const override {
        return compileFormula(source, resolver, options);
    }
    Result adopt(const Value& foreign, Context& context) const override {
        return powerfx::adopt(foreign, context);
    }
    std::string typeName(const Result& result) const override {
        return result.value.isError() ? "Error" : fromStaticType(result.type.get()).name();
    }
    std::u16string literal(const Result& result) const override {
        return literalOf(result.value, fromStaticType(result.type.get()));
    }
    const Authoring& authoring() const override { return powerfx::authoring(); }
    void findBareNames(std::u16string_view source, Dialect dialect,
                       std::vector<BareName>& names) const override {
        addBareNames(source, dialect, names);
    }
};

} // namespace

const Language& language() {
    static const PowerFx instance;
    return instance;
}

} // namespace cascade::powerfx
