#include "powerfx/binding/definitions.h"

#include "core/values/type_value.h"
#include "powerfx/binding/remembering_resolver.h"
#include "powerfx/binding/type_expressions.h"
#include "powerfx/evaluation/adoption.h"
#include "powerfx/evaluation/functions.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/values/errors.h"

namespace cascade::powerfx {
namespace {

/// What M and the host see of a cell that names a type.
class NamedType final : public TypeValue {
public:
    explicit NamedType(Type type) : type_(std::move(type)) {}

    std::optional<Kind> valueKind() const override { return kindHolding(type_); }

    std::vector<Member> members() const override {
        std::vector<Member> members;
        for (std::size_t index = 0; type_.hasFields() && index < type_.fieldCount(); ++index) {
            members.push_back({type_.fieldName(index), make<NamedType>(type_.fieldType(index))});
        }
        return members;
    }

private:
    Type type_;
};

/// Unknown if the type of any parameter is.
Type bindParameters(Binder& binder, const SyntaxNode& function) {
    std::vector<Text> names;
    std::vector<Type> types;
    bool isKnown = true;
    for (std::size_t index = 0; index + 2 < function.childCount; ++index) {
        const SyntaxNode& parameter = binder.tree().child(function, index);
        names.emplace_back(parameter.text);
        types.push_back(bindTypeExpression(binder, binder.tree().child(parameter)));
        isKnown = isKnown && !types.back().is(TypeKind::Unknown);
    }
    if (const std::optional<Text> repeated = firstRepeated(names)) {
        binder.refuse(function.span, message("Two parameters are named '{}'.", *repeated),
                      DiagnosticKind::Name);
        return {};
    }
    return isKnown ? Type::record(makeNames(std::move(names)), std::move(types)) : Type();
}

Type bindResultType(Binder& binder, const SyntaxNode& syntax) {
    if (syntax.kind == SyntaxKind::Name && syntax.text == u"Void") {
        binder.refuse(syntax.span,
                      "A function cannot have side effects, so it must give a value. Write what "
                      "changes cells as an action.",
                      DiagnosticKind::Name);
        return {};
    }
    return bindTypeExpression(binder, syntax);
}

Routine bindBody(Binder& binder, const SyntaxNode& body, const Type& parameters,
                 const Type& result) {
    const auto names = make<ScopeNames>();
    names->type = parameters;
    names->repeats = true;
    const Binder::OpenScope scope(binder, names);
    NodeRef root =
        binder.require(binder.bind(body), result, [] { return "The function's result"; });
    if (binder.options().forDebugging) {
        root = observed(std::move(root), {binder.options().cell, body.span, SiteKind::FunctionBody},
                        names);
    }
    return {std::move(root), binder.layout()};
}

} // namespace

NodeRef bindFunctionDefinition(Binder& binder, const SyntaxNode& syntax) {
    const SyntaxTree& tree = binder.tree();
    const Type parameters = bindParameters(binder, syntax);
    const Type result = bindResultType(binder, tree.child(syntax, syntax.childCount - 2));
    const SyntaxNode& body = tree.child(syntax, syntax.childCount - 1);

    // Any caller may be under the debugger, so the body is bound both with sites and without.
    RememberingResolver resolver(binder.resolver());
    CompileOptions options = binder.options();
    const auto definition = make<FunctionDefinition>();
    for (Routine* routine : {&definition->plain, &definition->observed}) {
        options.forDebugging = routine == &definition->observed;
        Binder inner(tree, resolver, options);
        inner.setProbe(binder.probe());
        *routine = bindBody(inner, body, parameters, result);
        if (!inner.diagnostics().empty()) {
            binder.takeFaultsOf(inner);
            return binder.unresolved(syntax.span);
        }
    }
    if (parameters.is(TypeKind::Unknown) || result.is(TypeKind::Unknown)) {
        return binder.unresolved(syntax.span);
    }
    definition->type = Type::function(parameters, parameters.fieldCount(), result);
    definition->cell = options.cell;
    return makeNode(definition->type, syntax.span, [definition](Frame& frame) {
        return makeUserFunction(definition, frame.inputs());
    });
}

bool definesType(const SyntaxTree& tree, const SyntaxNode& syntax) {
    return syntax.kind == SyntaxKind::Call && tree.child(syntax).kind == SyntaxKind::Name &&
           tree.child(syntax).text == u"Type";
}

NodeRef bindTypeDefinition(Binder& binder, const SyntaxNode& syntax) {
    const Type named = bindTypeArgument(binder, syntax);
    if (named.is(TypeKind::Unknown)) {
        return binder.unresolved(syntax.span);
    }
    return make<ConstantNode>(Type::naming(named), syntax.span,
                              Ref<const TypeValue>(make<NamedType>(named)));
}

} // namespace cascade::powerfx
