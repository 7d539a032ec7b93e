#include "powerfx/evaluation/lowering.h"

#include "powerfx/evaluation/call_node.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/evaluation/record_node.h"
#include "powerfx/values/conversions.h"
#include "tables/batch/budget.h"

#include <unordered_map>

namespace cascade::powerfx {
namespace {

using batch::Expression;
using batch::Kernel;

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
    return batch::coalesce(std::move(condition), batch::constant(false));
}

class Lowering final : public Lowerer {
public:
    Lowering(ScopeId scope, const Table& table, Frame& frame)
        : scope_(scope), table_(table), frame_(frame) {}

    batch::Plan planOf(const NodeRef& body) {
        Expression expression = lower(body);
        return {std::move(expression), mayImprove_};
    }

    Frame& frame() const override { return frame_; }

    Expression lower(const NodeRef& node) override {
        return budget_.spend([&] { return lowerForm(*node); });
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
            result = batch::require(lower(field), std::move(result));
        }
        return result;
    }

private:
    Expression lowerForm(const Node& node) {
        if (const auto* form = dynamic_cast<const ScopeFieldNode*>(&node)) {
            return field(*form);
        }
        if (dynamic_cast<const ConstantNode*>(&node) || dynamic_cast<const InputNode*>(&node)) {
            return batch::constant(node.evaluate(frame_));
        }
        if (const auto* form = dynamic_cast<const HoistedNode*>(&node)) {
            return hoisted(*form);
        }
        if (const auto* form = dynamic_cast<const CoerceNode*>(&node)) {
            return coercion(*form);
        }
        if (const auto* form = dynamic_cast<const UnaryNode*>(&node)) {
            return unary(*form);
        }
        if (const auto* form = dynamic_cast<const BinaryNode*>(&node)) {
            return binary(*form);
        }
        if (const auto* form = dynamic_cast<const CallNode*>(&node)) {
            return call(*form);
        }
        if (const auto* form = dynamic_cast<const LogicalNode*>(&node)) {
            return logical(*form, 0);
        }
        if (const auto* form = dynamic_cast<const ConditionalNode*>(&node)) {
            return conditional(*form, 0);
        }
        if (const auto* form = dynamic_cast<const CoalesceNode*>(&node)) {
            return firstFilled(*form, 0);
        }
        const auto* form = dynamic_cast<const LowerableNode*>(&node);
        return form ? form->lower(*this) : nullptr;
    }

    Expression field(const ScopeFieldNode& node) {
        if (node.scope == scope_) {
            return batch::cellsOf(table_.column(node.field), table_.rowCount());
        }
        return node.scope < scope_ ? batch::constant(node.evaluate(frame_))
                                   : lower(records_.at(node.scope)->fields[node.field]);
    }

    template <typename Work>
    Expression apply(Work work, Kernel kernel, std::vector<Expression> operands) const {
        return batch::apply(frame_.context(), {std::move(work), kernel, true}, std::move(operands));
    }

    /// One that no row has needed yet may be slow or endless, and must wait until one does.
    Expression hoisted(const HoistedNode& node) {
        if (const Memo& memo = frame_.memo(node.memo);
            memo.stamp == frame_.stampOf(node.uses.scopes)) {
            return batch::constant(memo.value);
        }
        Expression expression = lower(node.operand);
        mayImprove_ |= !expression;
        return expression;
    }

    Expression coercion(const CoerceNode& node) {
        if (!isScalar(node.operand->type) || !isScalar(node.type)) {
            return nullptr;
        }
        const TypeKind target = node.type.kind();
        return apply(
            [target](Context& context, std::span<Value> operands) {
                return convertScalar(operands[0], target, context);
            },
            target == TypeKind::Float ? Kernel::ToNumber : Kernel::None, {lower(node.operand)});
    }

    Expression unary(const UnaryNode& node) {
        return apply(
            [&node](Context&, std::span<Value> operands) {
                return applyUnary(node.operation, node.type.kind(), operands[0]);
            },
            node.operation == UnaryOperator::Not ? Kernel::Not : Kernel::None,
            {lower(node.operand)});
    }

    Expression binary(const BinaryNode& node) {
        return apply(
            [&node](Context& context, std::span<Value> operands) {
                return applyBinary(node.operation, node.operandKind, operands[0], operands[1],
                                   context);
            },
            kernelOf(node.operation), {lower(node.left), lower(node.right)});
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
        const bool makesFloat = node.declaration.name == "Float" && operands.size() == 1;
        return apply([&node](Context& context,
                             std::span<Value> values) { return node.apply(values, context); },
                     makesFloat ? Kernel::ToNumber : Kernel::None, std::move(operands));
    }

    /// This and the next two give what is left from `index` on.
    Expression logical(const LogicalNode& node, std::size_t index) {
        if (index == node.operands.size()) {
            return batch::constant(!node.decisive);
        }
        Expression first = truthOf(lower(node.operands[index]));
        if (index + 1 == node.operands.size()) {
            return first;
        }
        return batch::connect(node.decisive, std::move(first),
                              budget_.spend([&] { return logical(node, index + 1); }));
    }

    Expression conditional(const ConditionalNode& node, std::size_t index) {
        if (index == node.branches.size()) {
            return node.otherwise ? lower(node.otherwise) : batch::constant({});
        }
        const ConditionalNode::Branch& branch = node.branches[index];
        const auto matches = [](Context&, std::span<Value> operands) -> Value {
            return areEqual(operands[0], operands[1]);
        };
        Expression test =
            node.subject ? apply(matches, Kernel::Equal, {lower(node.subject), lower(branch.test)})
                         : truthOf(lower(branch.test));
        Expression result = lower(branch.result);
        return batch::choose(std::move(test), std::move(result),
                             budget_.spend([&] { return conditional(node, index + 1); }));
    }

    Expression firstFilled(const CoalesceNode& node, std::size_t index) {
        if (index == node.operands.size()) {
            return batch::constant({});
        }
        Expression operand = lower(node.operands[index]);
        if (node.type.heldKind() == TypeKind::Text || node.type.is(TypeKind::Dynamic)) {
            const auto nullIfEmpty = [](Context&, std::span<Value> operands) {
                return isBlank(operands[0]) ? Value() : operands[0];
            };
            operand = apply(nullIfEmpty, Kernel::None, {std::move(operand)});
        }
        return batch::coalesce(std::move(operand),
                               budget_.spend([&] { return firstFilled(node, index + 1); }));
    }

    ScopeId scope_;
    const Table& table_;
    Frame& frame_;
    std::unordered_map<ScopeId, const RecordNode*> records_; ///< Of the scopes inside the row's.
    batch::Budget budget_;
    bool mayImprove_ = false;
};

} // namespace

batch::Plan lower(const RowFormula& formula, const Table& table, Frame& frame) {
    // An action may change an input between two rows.
    if (formula.body->uses.isVolatile && frame.context().effects()) {
        return {};
    }
    return Lowering(formula.scope, table, frame).planOf(formula.body);
}

} // namespace cascade::powerfx
