#include "powerfx/binding/call_binder.h"
#include "powerfx/binding/literals.h"
#include "powerfx/binding/operations.h"
#include "powerfx/evaluation/lowering.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/library/language_families.h"

namespace cascade::powerfx {
namespace {

/// Binds the pairs of a test and a result from `first` on, and the last result if one is left.
/// The tests are left as they are.
Ref<ConditionalNode> bindBranches(CallBinder& call, std::size_t first, std::string_view subject) {
    call.tolerateUnknown();
    Nodes tests;
    Nodes results;
    for (std::size_t index = first; index < call.size(); index += 2) {
        const bool isPair = call.has(index + 1);
        if (isPair) {
            tests.push_back(call.argument(index));
        }
        results.push_back(call.argument(isPair ? index + 1 : index, call.usage()));
    }
    const Type type = unify(call.binder(), results, subject, call.usage());
    auto node = make<ConditionalNode>(type, call.span());
    for (std::size_t index = 0; index < tests.size(); ++index) {
        node->branches.push_back({tests[index], results[index]});
    }
    if (results.size() > tests.size()) {
        node->otherwise = results.back();
    }
    return node;
}

void bindIf(CallBinder& call) {
    const Ref<ConditionalNode> node = bindBranches(call, 0, "The results of If");
    for (ConditionalNode::Branch& branch : node->branches) {
        branch.test = call.require(0, std::move(branch.test), TypeKind::Boolean);
    }
    call.give(node);
}

void bindSwitch(CallBinder& call) {
    NodeRef subject = call.argument(0);
    const Ref<ConditionalNode> node = bindBranches(call, 1, "The results of Switch");
    // A value without a type of its own is compared as the first match that has one.
    Type type = subject->type;
    for (const ConditionalNode::Branch& branch : node->branches) {
        if ((isUntyped(type) || type.is(TypeKind::Dynamic)) && !isUntyped(branch.test->type)) {
            type = branch.test->type;
        }
    }
    if (type.hasFields() || type.is(TypeKind::Dynamic)) {
        call.refuse(0, message("Switch cannot compare values of type {}.", type.name()));
    }
    node->subject = call.require(0, std::move(subject), type);
    for (ConditionalNode::Branch& branch : node->branches) {
        branch.test = call.require(1, std::move(branch.test), type);
    }
    call.give(node);
}

template <bool Decisive>
void bindLogical(CallBinder& call) {
    call.tolerateUnknown();
    Nodes operands;
    for (std::size_t index = 0; index < call.size(); ++index) {
        operands.push_back(call.argument(index, TypeKind::Boolean));
    }
    call.give(makeLogical(call.span(), Decisive, std::move(operands)));
}

void bindNot(CallBinder& call) {
    call.give(make<UnaryNode>(TypeKind::Boolean, call.span(), UnaryOperator::Not,
                              call.argument(0, TypeKind::Boolean)));
}

void bindCoalesce(CallBinder& call) {
    call.tolerateUnknown();
    Nodes operands;
    for (std::size_t index = 0; index < call.size(); ++index) {
        operands.push_back(call.argument(index));
    }
    const Type type = unify(call.binder(), operands, "The values of Coalesce");
    call.give(make<CoalesceNode>(type, call.span(), std::move(operands)));
}

void bindBlank(CallBinder& call) {
    call.give(make<ConstantNode>(TypeKind::Blank, call.span(), Value()));
}

void bindWith(CallBinder& call) {
    const Source source = call.source(0, Over::Record);
    const RowFormula formula = call.formula(source, 1, call.usage());
    const auto evaluate = [record = source.node, formula](Frame& frame) {
        Value fields = record->evaluate(frame);
        // The fields of an error are that error, so only what the formula reads of it matters.
        if (fields.isNull()) {
            return fields;
        }
        frame.enterRecord(formula.scope, std::move(fields));
        return formula.body->evaluate(frame);
    };
    call.give(makeLowerableNode(formula.body->type, call.span(), evaluate,
                                [record = source.node, formula](Lowerer& lowerer) {
                                    return lowerer.lowerWithin(record, formula);
                                }));
}

void refuseType(CallBinder& call) {
    call.refuseAt(call.span(), "Type(…) is no value. It can be an argument of ParseJSON, IsType or "
                               "AsType, or the whole formula of a cell that names the type.");
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "And",
     .parameters = {takes::boolean("condition").repeated()},
     .description = "Whether all the conditions are true. Stops at the first that is not.",
     .example = "And(1 < 2, 2 < 3)",
     .exampleResult = "true",
     .bind = bindLogical<false>},
    {.name = "Blank",
     .description = "The absence of a value.",
     .example = "Coalesce(Blank(), 5)",
     .exampleResult = "5",
     .bind = bindBlank},
    {.name = "Coalesce",
     .parameters = {takes::any("value").repeated()},
     .description = "The first value that is neither blank nor empty text.",
     .example = R"(Coalesce("", "unnamed"))",
     .exampleResult = R"("unnamed")",
     .bind = bindCoalesce},
    {.name = "If",
     .parameters = {takes::boolean("condition").repeated(), takes::any("result").repeated(),
                    takes::any("otherwise").optional()},
     .description = "The result that follows the first true condition.",
     .example = R"(If(7 > 10, "high", 7 > 5, "middle", "low"))",
     .exampleResult = R"("middle")",
     .bind = bindIf},
    {.name = "IsBlank",
     .parameters = {takes::any("value").keepingBlank()},
     .gives = Gives::Boolean,
     .description = "Whether a value is blank or empty text.",
     .example = R"(IsBlank(""))",
     .exampleResult = "true",
     .run = [](const Call& call) -> Value { return isBlank(call[0]); }},
    {.name = "Not",
     .parameters = {takes::boolean("condition")},
     .description = "The opposite of a condition.",
     .example = "Not(1 > 2)",
     .exampleResult = "true",
     .bind = bindNot},
    {.name = "Or",
     .parameters = {takes::boolean("condition").repeated()},
     .description = "Whether any condition is true. Stops at the first that is.",
     .example = "Or(1 > 2, 2 < 3)",
     .exampleResult = "true",
     .bind = bindLogical<true>},
    {.name = "Switch",
     .parameters = {takes::any("value"), takes::any("match").repeated(),
                    takes::any("result").repeated(), takes::any("otherwise").optional()},
     .description = "The result that follows the first match for a value.",
     .example = R"(Switch("b", "a", 1, "b", 2, 0))",
     .exampleResult = "2",
     .bind = bindSwitch},
    {.name = "Type",
     .parameters = {takes::any("description")},
     .description = "A record or table type, for ParseJSON, IsType, AsType or a cell of its own.",
     .example = R"(AsType(ParseJSON("[3]"), Type([Number])))",
     .exampleResult = "Table({Value:3})",
     .bind = refuseType},
    {.name = "With",
     .parameters = {takes::record("names"), takes::any("formula")},
     .description = "A formula's value, with the fields of a record as local names.",
     .example = "With({width: 3, height: 4}, width * height)",
     .exampleResult = "12",
     .bind = bindWith},
});

} // namespace

Family logicFamily() {
    return {"Logic", functions};
}

} // namespace cascade::powerfx
