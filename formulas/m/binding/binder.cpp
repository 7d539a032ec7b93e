#include "m/binding/binder.h"

#include "core/runtime/cancel_scope.h"
#include "m/binding/compiler.h"
#include "m/library/library.h"

#include <algorithm>

namespace cascade::m {
namespace {

/// Whether remembering the value could be quicker than getting it again. An `error` is raised
/// anew, so that each tells its own row.
bool isWorthRemembering(const Syntax& syntax) {
    return syntax.kind != SyntaxKind::Function && syntax.kind != SyntaxKind::SectionAccess &&
           syntax.kind != SyntaxKind::Raise &&
           (!syntax.children.empty() || syntax.name == u"#shared");
}

NodeRef failure(Span span, std::string_view text, Value detail = {}) {
    const Value error = errorValue(Reason::Expression, text, std::move(detail));
    const auto give = [error](Context&, std::span<const Value>) { return Value(error); };
    return makeNode(span, node::Computed{.compute = give});
}

/// `#shared`, from the workbook's input tables and the cells that a bare name reaches.
Value sharedRecord(Context& context, std::span<const Value> catalogs) {
    std::vector<Field> fields;
    for (const std::string& name : libraryNames()) {
        const Declaration* declaration = findDeclaration(name);
        std::optional<Value> value = libraryValue(name);
        if (declaration && declaration->traits.trait == Trait::ReadsInputTables) {
            value = withInputTables(*declaration, catalogs[0]);
        }
        if (!name.starts_with('#')) {
            fields.push_back(
                {Text::fromUtf8(name), value ? *value : constantValue(context, *declaration)});
        }
    }
    return combineRecords(*makeRecord(std::move(fields)), catalogs[1].as<Record>());
}

} // namespace

Ref<const Routine> Binder::bindFormula(const Syntax& root) {
    for (const HostVariable& variable : options_.variables) {
        visible_.push_back({.key = keyOf(variable.input), .name = variable.name});
    }
    std::ranges::reverse(visible_);
    const Ref<Routine> routine = make<Routine>();
    inheritPlace(*routine);
    RoutineBuilder builder(*routine, nullptr);
    bindBody(*routine, builder, root, SiteKind::Expression);
    return routine;
}

NodeRef Binder::bind(const Syntax& syntax, SiteKind role) {
    CancelScope::check();
    const Syntax& inner = syntax.unparenthesized();
    return withStack([&] {
        if (options_.forDebugging) {
            return bindObserved(inner, role);
        }
        const bool isHoisted =
            hoisting_.routine && facts_[inner.id].isInvariant && isWorthRemembering(inner);
        return isHoisted ? bindInvariant(inner) : bindForm(inner);
    });
}

std::vector<NodeRef> Binder::bindAll(std::span<const Syntax* const> expressions) {
    std::vector<NodeRef> nodes;
    nodes.reserve(expressions.size());
    for (const Syntax* expression : expressions) {
        nodes.push_back(bind(*expression));
    }
    return nodes;
}

NodeRef Binder::bindInvariant(const Syntax& syntax) {
    const Hoisting function = std::exchange(hoisting_, {});
    NodeRef expression = bindForm(syntax);
    hoisting_ = function;
    if (expression->kind() == NodeKind::Constant) {
        return expression;
    }
    return makeNode(syntax.span,
                    node::Invariant{std::move(expression), builder_->slotOf(function.closure),
                                    function.routine->invariantCount++, facts_[syntax.id].mayDraw});
}

NodeRef Binder::bindObserved(const Syntax& syntax, SiteKind role) {
    const NodeFacts& facts = facts_[syntax.id];
    NodeRef expression = bindForm(syntax);
    if (syntax.kind == SyntaxKind::Name && syntax.isImplicit) {
        return expression;
    }
    const auto observe = [&](SiteKind kind) {
        node::Observed form{expression,
                            {options_.cell, syntax.span, kind, facts.input.value_or(0)},
                            facts.isInvariant};
        for (const VisibleVariable& variable : visible_) {
            form.scope.push_back(
                {builder_->slotOf(variable.key), variable.isRecord, variable.name});
        }
        std::ranges::reverse(form.scope);
        expression = makeNode(syntax.span, std::move(form));
    };
    const SiteKind kind = facts.isCell                      ? SiteKind::CellReference
                          : syntax.kind == SyntaxKind::Call ? SiteKind::Call
                                                            : role;
    observe(kind);
    if (role != kind && role != SiteKind::Expression) {
        observe(role);
    }
    return expression;
}

NodeRef Binder::bindForm(const Syntax& syntax) {
    const Span span = syntax.span;
    const auto child = [&](std::size_t index) { return bind(syntax[index]); };
    switch (syntax.kind) {
    case SyntaxKind::Literal:
        return makeNode(span, node::Constant{syntax.literal});
    case SyntaxKind::Verbatim:
        return failure(span, "A verbatim literal holds text that is not valid M.", syntax.literal);
    case SyntaxKind::NotImplemented:
        return failure(span, "Not implemented: '...' stands for what is yet to be written.");
    case SyntaxKind::Name:
    case SyntaxKind::Intrinsic:
    case SyntaxKind::SectionAccess:
        return bindName(syntax);
    case SyntaxKind::List:
        return bindList(syntax);
    case SyntaxKind::Record:
        return bindRecord(syntax);
    case SyntaxKind::Let:
        return bindLet(syntax);
    case SyntaxKind::Function:
        return bindFunction(syntax);
    case SyntaxKind::If:
        return makeNode(span, node::If{child(0), child(1), child(2)});
    case SyntaxKind::Unary:
        return bindUnary(syntax);
    case SyntaxKind::Binary:
        return makeNode(span, node::Binary{syntax.binary, child(0), child(1)});
    case SyntaxKind::And:
    case SyntaxKind::Or:
        return makeNode(span, node::Logical{syntax.kind == SyntaxKind::Or, child(0), child(1)});
    case SyntaxKind::Coalesce:
        return makeNode(span, node::Coalesce{child(0), child(1)});
    case SyntaxKind::Is:
    case SyntaxKind::As:
        return makeNode(span, node::TypeTest{child(0), syntax.type, syntax.kind == SyntaxKind::As});
    case SyntaxKind::Call:
        return bindCall(syntax);
    case SyntaxKind::Item:
        return makeNode(span, node::Item{child(0), child(1), syntax.isOptional});
    case SyntaxKind::Field:
        return makeNode(span, node::Field{child(0), syntax.name, syntax.isOptional});
    case SyntaxKind::Projection:
        return bindProjection(syntax);
    case SyntaxKind::Raise:
        return makeNode(span, node::Raise{child(0)});
    case SyntaxKind::Try:
        return makeNode(span, node::Try{child(0)});
    case SyntaxKind::TryOtherwise:
    case SyntaxKind::TryCatch:
        return makeNode(span, node::Try{child(0), child(1), syntax.kind == SyntaxKind::TryCatch});
    default:
        return bindType(syntax);
    }
}

NodeRef Binder::variable(Span span, VariableKey key) {
    return makeNode(span, node::Variable{builder_->slotOf(key)});
}

NodeRef Binder::bindName(const Syntax& name) {
    const NodeFacts& facts = facts_[name.id];
    if (facts.fault) {
        return failure(name.span, messageOf(faults_[*facts.fault], provenance_));
    }
    if (facts.libraryValue) {
        return makeNode(name.span, node::Constant{*facts.libraryValue});
    }
    if (facts.definition || (facts.input && !facts.inputTables)) {
        return variable(name.span,
                        facts.definition ? keyOf(*facts.definition) : keyOf(*facts.input));
    }
    node::Computed form{.compute = sharedRecord};
    for (const std::optional<std::uint32_t> input : {facts.inputTables, facts.input}) {
        if (input) {
            form.operands.push_back(variable(name.span, keyOf(*input)));
        }
    }
    if (const Declaration* declaration = facts.declaration) {
        form.compute = [declaration](Context& context, std::span<const Value> inputTables) {
            return inputTables.empty() ? constantValue(context, *declaration)
                                       : withInputTables(*declaration, inputTables[0]);
        };
    }
    return makeNode(name.span, std::move(form));
}

NodeRef Binder::bindUnary(const Syntax& unary) {
    NodeRef operand = bind(unary[0]);
    if (const auto* constant = operand->as<node::Constant>();
        constant && constant->value.isNumeric() && unary.unary == UnaryOperator::Minus) {
        return makeNode(unary.span, node::Constant{applyOperator(unary.unary, constant->value)});
    }
    return makeNode(unary.span, node::Unary{unary.unary, std::move(operand)});
}

NodeRef Binder::bindCall(const Syntax& call) {
    const std::span<const Syntax* const> arguments = std::span(call.children).subspan(1);
    if (const std::optional<Value>& callee = facts_[call[0].id].libraryValue;
        callee && callee->is(Kind::Function)) {
        return makeNode(call.span,
                        node::LibraryCall{share(callee->as<NativeFunction>()), bindAll(arguments)});
    }
    return makeNode(call.span, node::Call{bind(call[0]), bindAll(arguments)});
}

NodeRef Binder::bindProjection(const Syntax& projection) {
    std::vector<Text> names;
    for (const Syntax* label : std::span(projection.children).subspan(1)) {
        names.push_back(label->name);
    }
    return makeNode(
        projection.span,
        node::Projection{bind(projection[0]), makeNames(std::move(names)), projection.isOptional});
}

} // namespace cascade::m
