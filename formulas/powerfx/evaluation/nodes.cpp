#include "powerfx/evaluation/nodes.h"

#include "powerfx/evaluation/reshaping.h"

namespace cascade::powerfx {

std::vector<Value> evaluateAll(const Nodes& nodes, Frame& frame) {
    std::vector<Value> values;
    values.reserve(nodes.size());
    for (const NodeRef& node : nodes) {
        values.push_back(node->evaluate(frame));
    }
    return values;
}

Value InputNode::evaluate(Frame& frame) const {
    const Value& value = frame.inputs()[input];
    if (value.is(Kind::Table) || value.isError()) [[unlikely]] {
        return frame.located(held(value), span);
    }
    return value;
}

Value InputNode::evaluateRows(Frame& frame) const {
    return frame.located(frame.inputs()[input], span);
}

Value ScopeFieldNode::evaluate(Frame& frame) const {
    return frame.located(frame.scope(scope).field(field), span);
}

Value CoerceNode::evaluate(Frame& frame) const {
    return coerceValue(operand->evaluate(frame), operand->type, type, {frame, span});
}

Value UnaryNode::evaluate(Frame& frame) const {
    return applyUnary(operation, type.kind(), operand->evaluate(frame));
}

Value BinaryNode::evaluate(Frame& frame) const {
    const Value first = left->evaluate(frame);
    const Value second = right->evaluate(frame);
    return frame.located(applyBinary(operation, operandKind, first, second, frame.context()), span);
}

Value LogicalNode::evaluate(Frame& frame) const {
    for (const NodeRef& operand : operands) {
        Value value = operand->evaluate(frame);
        if (value.isError()) {
            return value;
        }
        if (isTrue(value) == decisive) {
            return decisive;
        }
    }
    return !decisive;
}

Value ConditionalNode::evaluate(Frame& frame) const {
    Value wanted = subject ? subject->evaluate(frame) : Value();
    if (wanted.isError()) {
        return wanted;
    }
    for (const Branch& branch : branches) {
        Value test = branch.test->evaluate(frame);
        if (test.isError()) {
            return test;
        }
        if (subject ? areEqual(wanted, test) : isTrue(test)) {
            return branch.result->evaluate(frame);
        }
    }
    return otherwise ? otherwise->evaluate(frame) : Value();
}

Value CoalesceNode::evaluate(Frame& frame) const {
    for (const NodeRef& operand : operands) {
        if (Value value = operand->evaluate(frame); !isBlank(value)) {
            return value;
        }
    }
    return {};
}

Value HoistedNode::evaluate(Frame& frame) const {
    return frame.hoisted(slot).get(frame.context(), frame.stampOf(uses.scopes), false,
                                   [&] { return operand->evaluate(frame); });
}

} // namespace cascade::powerfx
