#include "m/binding/name_resolution.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/stack.h"
#include "core/text/spelling.h"
#include "m/library/library.h"
#include "m/library/native_function.h"
#include "m/tokens/quoting.h"

#include <algorithm>
#include <unordered_map>

namespace cascade::m {
namespace {

/// Power BI has hundreds of connectors that Microsoft's reference does not list.
bool looksLikeConnector(std::u16string_view name) {
    constexpr std::u16string_view endings[] = {
        u".Catalogs",   u".Contents", u".Database", u".Databases", u".Dataflows",
        u".DataSource", u".Document", u".Feed",     u".Query",     u".Tables"};
    return std::ranges::any_of(endings, [&](auto ending) { return name.ends_with(ending); });
}

class NameResolver {
public:
    NameResolver(const SyntaxTree& tree, Resolver& resolver,
                 std::span<const HostVariable> variables, Provenance provenance)
        : resolver_(resolver), variables_(variables), provenance_(provenance) {
        result_.facts.resize(tree.nodes.size());
    }

    NameResolution take() { return std::move(result_); }

    void visit(const Syntax& syntax) {
        CancelScope::check();
        const std::size_t start = ++clock_;
        withStack([&] { visitParts(syntax); });
        NodeFacts& facts = factsOf(syntax);
        facts.mayDraw = lastDraw_ >= start;
        facts.isInvariant =
            function_ && std::ranges::none_of(std::span(lastUses_).subspan(*function_),
                                              [&](std::size_t use) { return use >= start; });
    }

private:
    struct Local {
        const Syntax* definition;
        std::size_t scope;
        bool isBeingDefined = false;
    };

    NodeFacts& factsOf(const Syntax& syntax) { return result_.facts[syntax.id]; }

    void visitParts(const Syntax& syntax) {
        switch (syntax.kind) {
        case SyntaxKind::Name:
            return resolveName(syntax);
        case SyntaxKind::Intrinsic:
            return resolveIntrinsic(syntax);
        case SyntaxKind::SectionAccess:
            return resolveQualified(syntax);
        case SyntaxKind::Let:
        case SyntaxKind::Record:
        case SyntaxKind::Function:
            return visitScope(syntax);
        default:
            for (const Syntax* child : syntax.children) {
                visit(*child);
            }
            if (syntax.kind == SyntaxKind::Call && reachesUnknownFunction(syntax)) {
                lastDraw_ = clock_;
            }
        }
    }

    void visitScope(const Syntax& syntax) {
        const std::size_t scope = lastUses_.size();
        const std::optional<std::size_t> outerFunction = function_;
        lastUses_.push_back(0);
        function_ = syntax.kind == SyntaxKind::Function ? scope : function_;
        for (const Syntax* declared : syntax.declared()) {
            locals_[declared->name].push_back({declared, scope});
        }
        for (const Syntax* child : syntax.children) {
            if (child->kind == SyntaxKind::Binding) {
                locals_[child->name].back().isBeingDefined = true;
                visit(child->last());
                locals_[child->name].back().isBeingDefined = false;
            } else {
                visit(*child);
            }
        }
        for (const Syntax* declared : syntax.declared()) {
            locals_[declared->name].pop_back();
        }
        function_ = outerFunction;
        lastUses_.pop_back();
    }

    bool reachesUnknownFunction(const Syntax& call) {
        const std::optional<Value>& callee = factsOf(call[0]).libraryValue;
        if (!callee || !callee->is(Kind::Function)) {
            return !factsOf(call[0]).declaration;
        }
        const auto& parameters = callee->as<NativeFunction>().shape().parameters;
        for (std::size_t index = 0; index < std::min(parameters.size(), call.children.size() - 1);
             ++index) {
            const Syntax& argument = call[index + 1].unparenthesized();
            if (parameters[index].type.kind == TypeKind::Function &&
                argument.kind != SyntaxKind::Function && !factsOf(argument).declaration) {
                return true;
            }
        }
        return false;
    }

    bool resolveLocal(const Syntax& name) {
        const std::vector<Local>& candidates = locals_[name.name];
        const auto local = std::find_if(candidates.rbegin(), candidates.rend(), [&](Local each) {
            return name.isInclusive || !each.isBeingDefined;
        });
        if (local == candidates.rend()) {
            return false;
        }
        factsOf(name).definition = local->definition;
        // A closure that remembered a value made from itself would never be freed.
        const bool isItself =
            local->isBeingDefined && local->definition->last().kind == SyntaxKind::Function;
        lastUses_[local->scope + (isItself ? 1 : 0)] = clock_;
        return true;
    }

    bool resolveVariable(const Syntax& name) {
        const auto variable = std::ranges::find(variables_, name.name, &HostVariable::name);
        if (variable != variables_.end()) {
            factsOf(name).input = variable->input;
        }
        return variable != variables_.end();
    }

    bool resolveCell(const Syntax& name, std::optional<std::u16string_view> sheet) {
        const Resolution cell = resolver_.resolve({sheet, name.name, name.nameSpan});
        if (cell.status == Resolution::Status::Found) {
            factsOf(name).input = cell.input;
            factsOf(name).isCell = true;
        } else if (cell.status == Resolution::Status::Refused) {
            report(name, name.span, cell.problem);
        }
        return cell.status != Resolution::Status::Missing;
    }

    bool resolveInLibrary(const Syntax& name) {
        const std::string spelled = name.name.utf8();
        NodeFacts& facts = factsOf(name);
        facts.declaration = findDeclaration(spelled);
        const Traits traits = facts.declaration ? facts.declaration->traits : Traits();
        if (traits.trait == Trait::ReadsInputTables) {
            facts.inputTables = resolver_.catalog(Catalog::InputTables);
        } else {
            facts.libraryValue = libraryValue(spelled);
        }
        lastDraw_ = traits.purity == Purity::Pure ? lastDraw_ : clock_;
        return facts.declaration || facts.libraryValue;
    }

    void resolveName(const Syntax& name) {
        if (resolveLocal(name) || resolveVariable(name)) {
            return;
        }
        if (name.isImplicit) {
            report(name, {name.span.start, name.span.start + 1},
                   "A field with nothing before it belongs to '_', and there is no '_' here. Is "
                   "'each' missing?");
        } else if (!resolveCell(name, std::nullopt) &&
                   (provenance_ != Provenance::Formula || !resolveInLibrary(name))) {
            report(name, name.span,
                   message("The name '{}' isn't known.{}", name.name, adviceOn(name)));
        }
    }

    std::string adviceOn(const Syntax& name) {
        if (result_.diagnostics.size() >= mostDiagnostics) {
            return {};
        }
        if (!locals_[name.name].empty()) {
            return message(" Inside its own definition, write @{}.", quoteName(name.name));
        }
        if (std::ranges::binary_search(libraryNames(), name.name.utf8())) {
            return " To give Expression.Evaluate the library, pass #shared.";
        }
        SpellingSuggester suggester(name.name);
        for (const auto& [candidate, definitions] : locals_) {
            if (!definitions.empty()) {
                suggester.consider(candidate);
            }
        }
        suggester.considerAll(resolver_.similarNames(name.name));
        for (const std::string& candidate : libraryNames()) {
            suggester.consider(toUtf16(candidate));
        }
        return suggester.nearest().empty() && looksLikeConnector(name.name)
                   ? " If it is a connector, Cascade does not have it: it reads local files."
                   : suggester.hint();
    }

    void resolveQualified(const Syntax& access) {
        const Syntax& sheet = access[0];
        const bool isSheet = resolver_.isSheet(sheet.name, sheet.span);
        if (resolveCell(access, sheet.name.view())) {
            return;
        }
        if (isSheet) {
            report(access, access.nameSpan,
                   message("The sheet '{}' has no cell '{}'.", sheet.name, access.name));
        } else {
            report(access, sheet.span, message("The sheet '{}' isn't known.", sheet.name));
        }
    }

    void resolveIntrinsic(const Syntax& intrinsic) {
        NodeFacts& facts = factsOf(intrinsic);
        if (intrinsic.name == u"#sections") {
            facts.input = resolver_.catalog(Catalog::Sheets);
        } else if (intrinsic.name == u"#shared") {
            facts.input = resolver_.catalog(Catalog::Visible);
            if (provenance_ == Provenance::Formula) {
                facts.inputTables = resolver_.catalog(Catalog::InputTables);
            }
        } else {
            resolveInLibrary(intrinsic);
        }
    }

    void report(const Syntax& name, Span span, std::string text) {
        factsOf(name).fault = static_cast<std::uint32_t>(result_.diagnostics.size());
        result_.diagnostics.push_back({DiagnosticKind::Name, span, std::move(text)});
    }

    Resolver& resolver_;
    std::span<const HostVariable> variables_;
    Provenance provenance_;
    NameResolution result_;
    /// Each name's definitions, the innermost last.
    std::unordered_map<Text, std::vector<Local>> locals_;

    /// Ticks at each node, so that whatever happened since a node's tick happened inside it.
    std::size_t clock_ = 0;
    std::size_t lastDraw_ = 0;
    std::vector<std::size_t> lastUses_;   ///< Of any name of each open scope, outermost first.
    std::optional<std::size_t> function_; ///< The innermost scope that is a function's.
};

} // namespace

NameResolution resolveNames(const SyntaxTree& tree, Resolver& resolver,
                            std::span<const HostVariable> variables, Provenance provenance) {
    NameResolver names(tree, resolver, variables, provenance);
    names.visit(*tree.root);
    return names.take();
}

} // namespace cascade::m
