#pragma once

#include "powerfx/evaluation/node.h"
#include "powerfx/values/operators.h"

/// The nodes that can be looked into, so that a row formula can be lowered to a plan.
/// Operands are already coerced, but one of type Blank stays as it is.
namespace cascade::powerfx {

std::vector<Value> evaluateAll(const Nodes& nodes, Frame& frame);

struct ConstantNode final : Node {
    ConstantNode(Type type, Span span, Value value)
        : Node(std::move(type), span), value(std::move(value)) {
        uses = {};
    }
    Value evaluate(Frame&) const override { return value; }

    Value value;
};

/// Reads a cell.
struct InputNode final : Node {
    InputNode(Type type, Span span, std::uint32_t input)
        : Node(std::move(type), span), input(input) {}
    Value evaluate(Frame& frame) const override;
    Value evaluateRows(Frame& frame) const override;

    std::uint32_t input;
};

/// Reads a column of the row in a scope, or a field of its record. `ThisRecord.a` is one too.
struct ScopeFieldNode final : Node {
    ScopeFieldNode(Type type, Span span, ScopeId scope, std::uint32_t field)
        : Node(std::move(type), span), scope(scope), field(field) {}
    Value evaluate(Frame& frame) const override;

    ScopeId scope;
    std::uint32_t field;
};

/// Coerces from the operand's type to its own. Blanks and errors pass through.
struct CoerceNode final : Node {
    CoerceNode(Type type, NodeRef operand)
        : Node(std::move(type), operand->span), operand(std::move(operand)) {}
    Value evaluate(Frame& frame) const override;

    NodeRef operand;
};

struct UnaryNode final : Node {
    UnaryNode(Type type, Span span, UnaryOperator operation, NodeRef operand)
        : Node(std::move(type), span), operation(operation), operand(std::move(operand)) {}
    Value evaluate(Frame& frame) const override;

    UnaryOperator operation;
    NodeRef operand;
};

/// Evaluates both operands, even when the left is an error.
struct BinaryNode final : Node {
    BinaryNode(Type type, Span span, BinaryOperator operation, TypeKind operandKind, NodeRef left,
               NodeRef right)
        : Node(std::move(type), span), operation(operation), operandKind(operandKind),
          left(std::move(left)), right(std::move(right)) {}
    Value evaluate(Frame& frame) const override;

    BinaryOperator operation;
    TypeKind operandKind; ///< For applyBinary.
    NodeRef left;
    NodeRef right;
};

/// `And` and `Or`, as operators and as functions: stops at the first operand that is `decisive`
/// or an error. A blank counts as false.
struct LogicalNode final : Node {
    LogicalNode(Span span, bool decisive, Nodes operands)
        : Node(TypeKind::Boolean, span), decisive(decisive), operands(std::move(operands)) {}
    Value evaluate(Frame& frame) const override;

    bool decisive; ///< False for And, true for Or.
    Nodes operands;
};

/// `If` and `Switch`: gives the result of the first test that is true, or that equals the
/// subject. An error in the subject or in a test that is reached is the result.
struct ConditionalNode final : Node {
    struct Branch {
        NodeRef test;
        NodeRef result;
    };

    using Node::Node;
    Value evaluate(Frame& frame) const override;

    NodeRef subject; ///< Null in `If`.
    std::vector<Branch> branches;
    NodeRef otherwise; ///< Null gives blank.
};

/// Gives the first operand that is neither blank nor empty text, or else blank.
struct CoalesceNode final : Node {
    CoalesceNode(Type type, Span span, Nodes operands)
        : Node(std::move(type), span), operands(std::move(operands)) {}
    Value evaluate(Frame& frame) const override;

    Nodes operands;
};

/// An expression in a row formula that does not depend on the row. It is evaluated when a row
/// first needs it, and again only when a scope that it reads has moved on.
struct HoistedNode final : Node {
    HoistedNode(NodeRef operand, std::uint32_t slot)
        : Node(operand->type, operand->span), operand(std::move(operand)), slot(slot) {}
    Value evaluate(Frame& frame) const override;

    NodeRef operand;
    std::uint32_t slot;
};

} // namespace cascade::powerfx
