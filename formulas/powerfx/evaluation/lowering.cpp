#include "powerfx/evaluation/lowering.h"

#include "plans/batches.h"
#include "powerfx/evaluation/call_node.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/evaluation/record_node.h"
#include "powerfx/values/conversions.h"
#include "tables/batch/budget.h"

#include <array>
#include <unordered_map>

namespace cascade::powerfx {
namespace {

using batch::Kernel;
using plans::Expression;
namespace form = plans::form;

Kernel kernelOf(BinaryOperator operation) {
    switch (operation) {
    case BinaryOperator::Add:
        return Kernel::Add;
    case BinaryOperator::Subtract:
        return Kernel::Subtract;
    case BinaryOperator::Multiply:
        return Kernel::Multiply;
    case BinaryOperator::Divide:
        return Kernel::Divide;
    case BinaryOperator::Equal:
        return Kernel::Equal;
    case BinaryOperator::NotEqual:
        return Kernel::NotEqual;
    case BinaryOperator::Less:
        return Kernel::Less;
    case BinaryOperator::LessOrEqual:
        return Kernel::LessOrEqual;
    case BinaryOperator::Greater:
        return Kernel::Greater;
    case BinaryOperator::GreaterOrEqual:
        return Kernel::GreaterOrEqual;
    case BinaryOperator::Concatenate:
        return Kernel::Concatenate;
    default:
        return Kernel::None;
    }
}

bool isScalar(const Type& type) {
    return type.kind() >= TypeKind::Boolean && type.kind() <= TypeKind::Color;
}

/// A blank condition is false.
Expression truthOf(Expression condition) {
    return plans::expression(form::Coalesce{std::move(condition), plans::constant(false)});
}

std::string_view symbolOf(BinaryOperator operation) {
    constexpr auto symbols =
        std::to_array<std::string_view>({"+", "-", "*", "/", "^", "=", "<>", "<", "<=", ">",
                                         ">=", "&", "in", "exactin", "+", "-", "-"});
    return symbols.at(static_cast<std::size_t>(operation));
}

bool isComparison(BinaryOperator operation) {
    return (operation >= BinaryOperator::Equal && operation <= BinaryOperator::GreaterOrEqual) ||
           operation == BinaryOperator::In || operation == BinaryOperator::ExactIn;
}

template <typename Work>
Expression apply(std::string_view name, Work work, Kernel kernel, std::vector<Expression> operands,
                 bool neverFails = false) {
    return plans::expression(
        form::Apply{name, {std::move(work), kernel, true}, std::move(operands), neverFails});
}

class Lowering final : public Lowerer {
public:
    Lowering(ScopeId scope, const Names* columns) : scope_(scope), columns_(columns) {}

    Expression lower(const NodeRef& node) override {
        if (const auto* own = dynamic_cast<const ConstantNode*>(node.get())) {
            return plans::constant(own->value);
        }
        Expression lowered = budget_.spend([&] { return lowerForm(*node); });
        if (isShared(*node)) {
            return plans::expression(form::Shared{node.get(), std::move(lowered)});
        }
        return !lowered && readsOnlyRow(node->uses) ? plans::expression(form::Opaque{node.get()})
                                                    : lowered;
    }

    /// Each field is written out where it is read, and must be known even where it is not.
    Expression lowerWithin(const NodeRef& record, const RowFormula& formula) override {
        const auto* written = dynamic_cast<const RecordNode*>(record.get());
        if (!written) {
            return nullptr;
        }
        const RecordNode* outer = std::exchange(records_[formula.scope], written);
        Expression result = lower(formula.body);
        records_[formula.scope] = outer;
        for (const NodeRef& field : written->fields) {
            result = plans::require(lower(field), std::move(result));
        }
        return result;
    }

private:
    bool isShared(const Node& node) const {
        if (const auto* own = dynamic_cast<const ScopeFieldNode*>(&node)) {
            return own->scope < scope_;
        }
        return dynamic_cast<const InputNode*>(&node) ||
               (!node.uses.isVolatile && !node.uses.readsFrom(scope_));
    }

    bool readsOnlyRow(const Uses& uses) const {
        return uses.isPure() && !uses.readsInputs && !uses.readsClock &&
               scope_ < Uses::lastDistinctScope && uses.scopes == Uses::bitOf(scope_);
    }

    Expression lowerForm(const Node& node) {
        if (const auto* own = dynamic_cast<const ScopeFieldNode*>(&node)) {
            return field(*own);
        }
        if (const auto* own = dynamic_cast<const HoistedNode*>(&node)) {
            return budget_.spend([&] { return lowerForm(*own->operand); });
        }
        if (const auto* own = dynamic_cast<const CoerceNode*>(&node)) {
            return coercion(*own);
        }
        if (const auto* own = dynamic_cast<const UnaryNode*>(&node)) {
            return unary(*own);
        }
        if (const auto* own = dynamic_cast<const BinaryNode*>(&node)) {
            return binary(*own);
        }
        if (const auto* own = dynamic_cast<const CallNode*>(&node)) {
            return call(*own);
        }
        if (const auto* own = dynamic_cast<const LogicalNode*>(&node)) {
            return logical(*own, 0);
        }
        if (const auto* own = dynamic_cast<const ConditionalNode*>(&node)) {
            return conditional(*own, 0);
        }
        if (const auto* own = dynamic_cast<const CoalesceNode*>(&node)) {
            return firstFilled(*own, 0);
        }
        const auto* own = dynamic_cast<const LowerableNode*>(&node);
        return own ? own->lower(*this) : nullptr;
    }

    Expression field(const ScopeFieldNode& node) {
        if (node.scope == scope_) {
            return plans::expression(
                form::Column{columns_ ? (*columns_)[node.field] : Text(), node.field});
        }
        return node.scope < scope_ ? nullptr : lower(records_.at(node.scope)->fields[node.field]);
    }

    Expression coercion(const CoerceNode& node) {
        if (!isScalar(node.operand->type) || !isScalar(node.type)) {
            return nullptr;
        }
        const TypeKind target = node.type.kind();
        return apply("",
                     [target](Context& context, std::span<Value> operands) {
                         return convertScalar(operands[0], target, context);
                     },
                     target == TypeKind::Float ? Kernel::ToNumber : Kernel::None,
                     {lower(node.operand)});
    }

    Expression unary(const UnaryNode& node) {
        return apply(node.operation == UnaryOperator::Not      ? "Not"
                     : node.operation == UnaryOperator::Negate ? "-"
                                                               : "%",
                     [&node](Context&, std::span<Value> operands) {
                         return applyUnary(node.operation, node.type.kind(), operands[0]);
                     },
                     node.operation == UnaryOperator::Not ? Kernel::Not : Kernel::None,
                     {lower(node.operand)});
    }

    Expression binary(const BinaryNode& node) {
        return apply(
            symbolOf(node.operation),
            [&node](Context& context, std::span<Value> operands) {
                return applyBinary(node.operation, node.operandKind, operands[0], operands[1],
                                   context);
            },
            kernelOf(node.operation), {lower(node.left), lower(node.right)},
            isComparison(node.operation));
    }

    Expression call(const CallNode& node) {
        const Traits& traits = node.declaration.traits;
        if (node.isOverColumns || !isScalar(node.type) || traits.isVolatile || traits.isAction ||
            traits.readsClock) {
            return nullptr;
        }
        std::vector<Expression> operands;
        operands.reserve(node.arguments.size());
        for (const CallNode::Argument& argument : node.arguments) {
            operands.push_back(lower(argument.node));
        }
        return apply(
            node.declaration.name,
            [&node](Context& context, std::span<Value> values) {
                return node.apply(values, context);
            },
            node.arguments.size() == 1 ? traits.kernel : Kernel::None, std::move(operands));
    }

    /// This and the next two give what is left from `index` on.
    Expression logical(const LogicalNode& node, std::size_t index) {
        if (index == node.operands.size()) {
            return plans::constant(!node.decisive);
        }
        Expression first = truthOf(lower(node.operands[index]));
        if (index + 1 == node.operands.size()) {
            return first;
        }
        return plans::expression(form::Connect{node.decisive, std::move(first), budget_.spend([&] {
                                                   return logical(node, index + 1);
                                               })});
    }

    Expression conditional(const ConditionalNode& node, std::size_t index) {
        if (index == node.branches.size()) {
            return node.otherwise ? lower(node.otherwise) : plans::constant({});
        }
        const ConditionalNode::Branch& branch = node.branches[index];
        const auto matches = [](Context&, std::span<Value> operands) -> Value {
            return areEqual(operands[0], operands[1]);
        };
        Expression test = node.subject ? apply("=", matches, Kernel::Equal,
                                               {lower(node.subject), lower(branch.test)})
                                       : truthOf(lower(branch.test));
        Expression result = lower(branch.result);
        return plans::expression(
            form::Choose{std::move(test), std::move(result),
                         budget_.spend([&] { return conditional(node, index + 1); })});
    }

    Expression firstFilled(const CoalesceNode& node, std::size_t index) {
        if (index == node.operands.size()) {
            return plans::constant({});
        }
        Expression operand = lower(node.operands[index]);
        if (node.type.heldKind() == TypeKind::Text || node.type.is(TypeKind::Dynamic)) {
            const auto nullIfEmpty = [](Context&, std::span<Value> operands) {
                return isBlank(operands[0]) ? Value() : operands[0];
            };
            operand = apply("", nullIfEmpty, Kernel::None, {std::move(operand)});
        }
        return plans::expression(form::Coalesce{
            std::move(operand), budget_.spend([&] { return firstFilled(node, index + 1); })});
    }

    ScopeId scope_;
    const Names* columns_;
    std::unordered_map<ScopeId, const RecordNode*> records_; ///< Of the scopes inside the row's.
    batch::Budget budget_;
};

} // namespace

Expression lower(const RowFormula& formula, const Names* columns) {
    return Lowering(formula.scope, columns).lower(formula.body);
}

batch::Plan inBatches(const RowFormula& formula, const Table& table, Frame& frame) {
    // An action may change an input between two rows.
    if (formula.body->uses.isVolatile && frame.context().effects()) {
        return {};
    }
    FrameEvaluator evaluator(frame, formula.scope);
    return plans::inBatches(lower(formula), table, evaluator);
}

std::optional<Value> FrameEvaluator::known(const Object& part) const {
    const auto& node = static_cast<const Node&>(part);
    if (const auto* hoisted = dynamic_cast<const HoistedNode*>(&node)) {
        const Value* value = frame_.hoisted(hoisted->slot).known(frame_.stampOf(node.uses.scopes));
        return value ? std::optional(*value) : std::nullopt;
    }
    if (dynamic_cast<const InputNode*>(&node) || dynamic_cast<const ScopeFieldNode*>(&node)) {
        Value value = node.evaluateRows(frame_);
        return isStream(value) ? std::nullopt : std::optional(std::move(value));
    }
    return std::nullopt;
}

std::optional<Value> FrameEvaluator::calculate(const Object& part) {
    const auto& node = static_cast<const Node&>(part);
    // A user's function that draws random numbers gives each row another value.
    const auto mayDraw = [&] {
        return node.uses.callsUserFunction && context().outsideReads().random;
    };
    if (mayDraw()) {
        return std::nullopt;
    }
    const auto* hoisted = dynamic_cast<const HoistedNode*>(&node);
    const bool wasWaiting = hoisted && !known(part);
    Value value = node.evaluate(frame_);
    if (wasWaiting && value.isError()) {
        frame_.hoisted(hoisted->slot) = {}; // The error begins in the first row that meets it.
    }
    return mayDraw() ? std::nullopt : std::optional(std::move(value));
}

Ref<const Column> FrameEvaluator::calculateColumn(const Object& part, const Table& table) {
    std::vector<Value> values(table.rowCount());
    for (std::size_t row = 0; row < values.size(); ++row) {
        const RowScope announced(context(), row);
        frame_.enterRow(scope_, table, row);
        values[row] = static_cast<const Node&>(part).evaluate(frame_);
    }
    return makeColumn(std::move(values));
}

} // namespace cascade::powerfx
