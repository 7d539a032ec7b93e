#include "m/binding/compiler.h"

#include "core/runtime/cancel_scope.h"
#include "m/binding/binder.h"
#include "m/syntax/parser.h"

namespace cascade::m {
namespace {

class CompiledExpression final : public Program {
public:
    explicit CompiledExpression(Ref<const Routine> routine) : routine_(std::move(routine)) {}

    Value run(Context& context, std::span<const Value> inputs) const override {
        const CancelScope cancellable(context.environment().cancel.get());
        const RandomScope random(context.nextRandomKey());
        Slots locals(routine_->localCount);
        Frame frame{context, *routine_, inputs.data(), nullptr, locals.data(), {context.row()}};
        return routine_->body->evaluate(frame);
    }

private:
    Ref<const Routine> routine_;
};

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
    return {.program = make<CompiledExpression>(routine),
            .diagnostics = std::move(names.diagnostics)};
}

std::string messageOf(const Diagnostic& fault, Provenance provenance) {
    return provenance == Provenance::Formula
               ? fault.message
               : message("The text cannot be evaluated, at position {}: {}", fault.span.start,
                         fault.message);
}

} // namespace cascade::m
