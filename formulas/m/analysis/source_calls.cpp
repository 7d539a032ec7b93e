#include "m/analysis/source_calls.h"

#include "core/runtime/stack.h"
#include "core/text/source_text.h"
#include "core/text/unicode.h"
#include "m/library/library.h"
#include "m/library/sources/connectors.h"
#include "m/syntax/parser.h"
#include "m/tokens/quoting.h"

#include <algorithm>

namespace cascade::m {
namespace {

struct SourceFunction {
    SourceKind kind = SourceKind::Connector;
    std::size_t identityLength = 1; ///< In arguments.
};

bool looksLikeConnector(std::u16string_view name) {
    constexpr std::u16string_view endings[] = {u".Catalogs",  u".Contents",  u".Database",
                                               u".Databases", u".Dataflows", u".Feed",
                                               u".Tables",    u".Warehouses"};
    return std::ranges::any_of(endings, [&](auto ending) { return name.ends_with(ending); });
}

std::optional<SourceFunction> sourceFunctionNamed(const Text& name) {
    if (name == u"File.Contents") {
        return SourceFunction{SourceKind::File};
    }
    if (name == u"Folder.Files" || name == u"Folder.Contents") {
        return SourceFunction{SourceKind::Folder};
    }
    const Declaration* declaration = findDeclaration(name.utf8());
    if (!declaration) {
        return looksLikeConnector(name) ? std::optional(SourceFunction()) : std::nullopt;
    }
    // Those that take bytes or a table read only what another source gave them.
    const std::string_view signature = declaration->signature;
    const std::string_view first = signature.substr(0, signature.find_first_of(",)"));
    if (!isMissingConnector(*declaration) || first.ends_with("binary") ||
        first.ends_with("table")) {
        return std::nullopt;
    }
    const bool hasDatabase = signature.substr(first.size()).starts_with(", database as");
    const bool hasOnlyOptions = first.ends_with("record");
    return SourceFunction{SourceKind::Connector, hasDatabase ? 2U : hasOnlyOptions ? 0U : 1U};
}

class CallFinder {
public:
    explicit CallFinder(std::u16string_view source) : source_(source) {}

    std::vector<SourceCall> find(const Syntax& root) && {
        visit(root);
        return std::move(calls_);
    }

private:
    void visit(const Syntax& syntax) {
        const bool isScope = syntax.kind == SyntaxKind::Let || syntax.kind == SyntaxKind::Record ||
                             syntax.kind == SyntaxKind::Function;
        if (isScope) {
            scopes_.push_back(&syntax);
        }
        if (syntax.kind == SyntaxKind::Call && syntax[0].kind == SyntaxKind::Name) {
            consider(syntax);
        }
        for (const Syntax* child : syntax.children) {
            withStack([&] { visit(*child); });
        }
        if (isScope) {
            scopes_.pop_back();
        }
    }

    void consider(const Syntax& call) {
        const Text& name = call[0].name;
        const std::optional<SourceFunction> function = sourceFunctionNamed(name);
        const auto declaresIt = [&name](const Syntax* scope) {
            return std::ranges::count(scope->declared(), name, &Syntax::name) > 0;
        };
        if (!function || std::ranges::any_of(scopes_, declaresIt)) {
            return;
        }
        SourceCall found{name, function->kind};
        const std::size_t count = std::min(function->identityLength, call.children.size() - 1);
        for (const Syntax* argument : std::span(call.children).subspan(1, count)) {
            found.identity.push_back({argument->span, standalone(*argument)});
        }
        calls_.push_back(std::move(found));
    }

    std::u16string standalone(const Syntax& argument) const {
        std::u16string formula;
        for (const Syntax* scope :
             std::span(scopes_).first(argument.kind == SyntaxKind::Literal ? 0 : scopes_.size())) {
            std::u16string_view separator = u"let ";
            for (const Syntax* declared : scope->declared()) {
                formula.append(std::exchange(separator, u", "))
                    .append(quoteName(declared->name))
                    .append(u" = ")
                    .append(definitionOf(*declared));
            }
            formula.append(scope->declared().empty() ? u"" : u" in ");
        }
        return formula.append(textOf(source_, argument.span));
    }

    std::u16string definitionOf(const Syntax& declared) const {
        if (declared.kind == SyntaxKind::Binding) {
            return std::u16string(textOf(source_, declared.last().span));
        }
        return u"error [Reason = " + quoteText(SourceCall::unknownArgument) + u"]";
    }

    std::u16string_view source_;
    std::vector<const Syntax*> scopes_; ///< The outermost first.
    std::vector<SourceCall> calls_;
};

} // namespace

std::vector<SourceCall> findSourceCalls(std::u16string_view source) {
    const SyntaxTree tree = parseExpression(source);
    return CallFinder(source).find(*tree.root);
}

} // namespace cascade::m
