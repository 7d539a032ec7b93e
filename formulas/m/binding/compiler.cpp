#include "m/binding/compiler.h"

#include "core/runtime/cancel_scope.h"
#include "core/text/source_text.h"
#include "m/binding/binder.h"
#include "m/evaluation/kept_steps.h"
#include "m/syntax/parser.h"
#include "plans/reading.h"

#include <algorithm>

namespace cascade::m {
namespace {

class CompiledExpression final : public Program {
public:
    CompiledExpression(Ref<const Routine> routine, std::vector<StepText> steps)
        : routine_(std::move(routine)), steps_(std::move(steps)) {}

    Value run(Context& context, std::span<const Value> inputs) const override {
        const CancelScope cancellable(context.environment().cancel.get());
        const RandomScope random(context.nextRandomKey());
        Slots locals(routine_->localCount);
        Frame frame{context, *routine_, inputs.data(), nullptr, locals.data(), {context.row()}};
        const Node& body = *routine_->body;
        EarlierRun* earlier = steps_.empty() ? nullptr : context.earlierRun();
        const Value result =
            earlier ? evaluateKeepingSteps(*body.as<node::Let>(), steps_, frame, *earlier)
                    : body.evaluate(frame);
        return routine_->isInFormula ? plans::settled(result) : result;
    }

private:
    Ref<const Routine> routine_;
    std::vector<StepText> steps_; ///< Empty unless they can be kept.
};

std::vector<StepText> stepsOf(std::u16string_view source, const SyntaxTree& tree,
                              const NameResolution& names) {
    const Syntax& let = tree.root->unparenthesized();
    std::vector<StepText> steps;
    if (let.kind != SyntaxKind::Let || !names.diagnostics.empty()) {
        return steps;
    }
    for (const Syntax* binding : let.declared()) {
        const Span span = binding->last().span;
        steps.push_back({binding->name, Text(textOf(source, span)), span});
    }
    for (const Syntax& syntax : tree.nodes) {
        const Declaration* declaration = names.facts[syntax.id].declaration;
        const Purity purity = declaration ? declaration->traits.purity : Purity::Pure;
        const bool seesLibrary = syntax.kind == SyntaxKind::Intrinsic && syntax.name == u"#shared";
        if (purity == Purity::Pure && !seesLibrary) {
            continue;
        }
        const auto step = std::ranges::partition_point(
            steps, [&](const StepText& other) { return other.span.end < syntax.span.end; });
        if (step != steps.end() && step->span.contains(syntax.span)) {
            step->readsFiles |= seesLibrary || purity == Purity::ReadsFiles;
            step->isVolatile |= seesLibrary || purity != Purity::ReadsFiles;
        } else if (purity == Purity::ReadsFiles) {
            return {}; // There would be no telling the files of the `in` part from the steps'.
        }
    }
    return steps;
}

} // namespace

Compilation compileExpression(std::u16string_view source, Resolver& resolver,
                              const CompileOptions& options, Provenance provenance) {
    SyntaxTree tree = parseExpression(source);
    if (options.column) {
        tree.diagnostics.push_back(
            {DiagnosticKind::Type, tree.root->span, "A calculated column is written in Power Fx."});
    }
    if (!tree.diagnostics.empty()) {
        return {.diagnostics = std::move(tree.diagnostics)};
    }
    NameResolution names = resolveNames(tree, resolver, options.variables, provenance);
    const Ref<const Routine> routine = Binder(names, options, provenance).bindFormula(*tree.root);
    names.diagnostics.resize(std::min(names.diagnostics.size(), mostDiagnostics));
    const bool keepsSteps = provenance == Provenance::Formula && !options.forDebugging;
    return {.program = make<CompiledExpression>(routine, keepsSteps ? stepsOf(source, tree, names)
                                                                    : std::vector<StepText>()),
            .diagnostics = std::move(names.diagnostics)};
}

std::string messageOf(const Diagnostic& fault, Provenance provenance) {
    return provenance == Provenance::Formula
               ? fault.message
               : message("The text cannot be evaluated, at position {}: {}", fault.span.start,
                         fault.message);
}

} // namespace cascade::m
