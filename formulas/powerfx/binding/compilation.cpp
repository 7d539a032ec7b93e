#include "powerfx/binding/compilation.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/stack.h"
#include "plans/reading.h"
#include "powerfx/binding/definitions.h"
#include "powerfx/binding/remembering_resolver.h"
#include "powerfx/evaluation/reshaping.h"
#include "powerfx/evaluation/row_formulas.h"
#include "powerfx/syntax/parser.h"
#include "powerfx/syntax/separators.h"
#include "powerfx/values/errors.h"
#include "powerfx/values/table_building.h"

#include <algorithm>

namespace cascade::powerfx {
namespace {

class CompiledFormula final : public Program {
public:
    CompiledFormula(NodeRef root, CellId cell, FrameLayout layout)
        : cell_(cell), layout_(layout), givesTable_(root->type.is(TypeKind::Table)),
          root_(std::move(root)) {}

    /// For a short formula, making the frame is much of the work, and less when it is inline.
    [[gnu::flatten]] Value run(Context& context, std::span<const Value> inputs) const override {
        const CancelScope scope(context.environment().cancel.get());
        ResultStore store;
        Frame frame(context, cell_, inputs, layout_, store);
        return frame.located(outcomeOf([&] {
                                 return givesTable_ ? plans::settled(root_->evaluateRows(frame))
                                                    : root_->evaluate(frame);
                             }),
                             root_->span);
    }

private:
    CellId cell_;
    FrameLayout layout_;
    bool givesTable_;
    NodeRef root_;
};

NodeRef bindCalculatedColumn(Binder& binder, const CalculatedColumn& column) {
    const SyntaxNode& syntax = binder.tree().root();
    const NodeRef table = binder.readInput(column.tableInput, column.tableType, syntax.span);
    const auto names = make<ScopeNames>();
    names->type = table->type.is(TypeKind::Table) ? table->type.asRecord() : Type();
    names->whole = u"ThisItem";
    names->repeats = true;
    names->isRow = true;
    const Binder::OpenScope scope(binder, names);
    const RowFormula formula{binder.bind(syntax), scope.id()};
    if (names->type.is(TypeKind::Unknown)) {
        return binder.unresolved(syntax.span);
    }
    if (names->type.findField(column.name)) {
        return binder.refuse(syntax.span,
                             message("The table already has a column named '{}'.", column.name));
    }
    // A column that reads a failed cell is a column of its error, and the rest of the table stands.
    const Type& given = formula.body->type;
    std::vector<FieldType> columns = table->type.fields();
    columns.push_back({column.name, given.is(TypeKind::Unknown) ? TypeKind::Blank : given});
    const Type type = Type::table(std::move(columns));
    return makeNode(type, syntax.span, [table, formula, type](Frame& frame) {
        Value value = table->evaluate(frame);
        if (!value.is(Kind::Table)) {
            return value;
        }
        const auto& rows = value.as<Table>();
        std::vector<Ref<const Column>> cells = rows.parts().columns;
        cells.push_back(fittedTo(rows, evaluateColumn(formula, rows, frame)));
        return withColumns(rows, type, std::move(cells));
    });
}

NodeRef bindRoot(Binder& binder) {
    const SyntaxNode& root = binder.tree().root();
    const CompileOptions& options = binder.options();
    if (root.kind == SyntaxKind::Function) {
        return options.column || options.allowsEffects
                   ? binder.refuse(root.span, "A function must be a cell of its own.",
                                   DiagnosticKind::Syntax)
                   : bindFunctionDefinition(binder, root);
    }
    if (options.column) {
        return bindCalculatedColumn(binder, *options.column);
    }
    if (!options.allowsChains && definesType(binder.tree(), root)) {
        return bindTypeDefinition(binder, root);
    }
    return binder.bind(root, options.allowsEffects ? Usage::Discarded : Usage::Value);
}

bool holdsUnknown(const Type& type) {
    return type.is(TypeKind::Unknown) ||
           (type.hasFields() &&
            withStack([&] { return std::ranges::any_of(type.fieldTypes(), holdsUnknown); }));
}

Compilation compilationOf(Binder& binder, NodeRef root) {
    Diagnostics& diagnostics = binder.diagnostics();
    if (binder.readsUnknownCell()) {
        // Any fault of type may only follow from the type that is not known.
        const auto followOn = std::erase_if(diagnostics, [](const Diagnostic& diagnostic) {
            return diagnostic.kind == DiagnosticKind::Type;
        });
        if (followOn > 0 || (root->type.hasFields() && holdsUnknown(root->type))) {
            root = binder.unresolved(binder.tree().root().span);
        }
    }
    if (!diagnostics.empty()) {
        std::ranges::stable_sort(
            diagnostics, {}, [](const Diagnostic& diagnostic) { return diagnostic.span.start; });
        return {.diagnostics = std::move(diagnostics)};
    }
    Ref<const StaticType> type = toStaticType(root->type);
    return {.program =
                make<CompiledFormula>(std::move(root), binder.options().cell, binder.layout()),
            .type = std::move(type),
            .localNames = std::move(binder.localNames())};
}

NodeRef afterRetyping(const NodeRef& root, const std::vector<Retyping>& retypings) {
    return makeNode(root->type, root->span, [root, retypings](Frame& frame) {
        for (const auto& [input, from, to] : retypings) {
            frame.assign(input, coerceValue(frame.inputs()[input], from, to, {frame, root->span}));
        }
        return root->evaluate(frame);
    });
}

/// An input has one type throughout an action, also where it is read before the step that gives
/// it that type. So the action is bound again until it changes no more types.
Compilation compileAction(const SyntaxTree& tree, Resolver& host, const CompileOptions& options) {
    constexpr int mostRounds = 8;
    RememberingResolver resolver(host);
    std::vector<Retyping> retypings;
    for (int round = 1;; ++round) {
        Binder binder(tree, resolver, options);
        for (const Retyping& retyping : retypings) {
            binder.retype(retyping);
        }
        NodeRef root = bindRoot(binder);
        if (binder.retypings().size() == retypings.size()) {
            return compilationOf(binder, afterRetyping(root, retypings));
        }
        if (round == mostRounds) {
            return compilationOf(
                binder, binder.refuse(
                            root->span,
                            "This action puts a cell inside itself, so that cell can have no type.",
                            DiagnosticKind::Name));
        }
        retypings = binder.retypings();
    }
}

} // namespace

Compilation compileFormula(std::u16string_view source, Resolver& resolver,
                           const CompileOptions& options) {
    const SyntaxTree tree = parseFormula(source, options.dialect);
    if (Diagnostics faults = syntaxFaults(tree, options.dialect, options.allowsChains);
        !faults.empty()) {
        return {.diagnostics = std::move(faults)};
    }
    if (options.allowsChains && !options.allowsEffects) {
        if (std::optional<Diagnostic> mistake = chainMadeByMistake(tree, options.dialect)) {
            return {.diagnostics = {std::move(*mistake)}};
        }
    }
    try {
        if (options.allowsEffects) {
            return compileAction(tree, resolver, options);
        }
        Binder binder(tree, resolver, options);
        return compilationOf(binder, bindRoot(binder));
    } catch (const LimitExceeded& limit) {
        return {.diagnostics = {{DiagnosticKind::Syntax, tree.root().span, limit.what()}}};
    }
}

void probeFormula(const SyntaxTree& tree, Resolver& resolver, const CompileOptions& options,
                  Probe& probe) {
    Binder binder(tree, resolver, options);
    binder.setProbe(&probe);
    try {
        bindRoot(binder);
    } catch (const LimitExceeded&) {
        probe.scopes = nullptr;
    }
}

} // namespace cascade::powerfx
