#include "powerfx/binding/operations.h"

#include "powerfx/binding/membership.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/values/coercion.h"
#include "powerfx/values/enumeration.h"
#include "powerfx/values/errors.h"

#include <array>

namespace cascade::powerfx {
namespace {

bool isOrdered(const Type& type) {
    return type.isNumeric() || type.isTemporal() || type.is(TypeKind::Blank) ||
           type.is(TypeKind::Dynamic) ||
           (type.is(TypeKind::Enumeration) && canCoerce(type, TypeKind::Float));
}

bool isComparable(const Type& type) {
    return type.kind() >= TypeKind::Boolean && type.kind() <= TypeKind::Dynamic;
}

/// The type in which two values are compared, if they can be.
std::optional<Type> comparisonType(const Type& left, const Type& right) {
    if (left.is(TypeKind::Blank) || right.is(TypeKind::Blank)) {
        return left.is(TypeKind::Blank) ? right : left;
    }
    if (!isComparable(left) || !isComparable(right)) {
        return std::nullopt;
    }
    if (left.is(TypeKind::Dynamic) || right.is(TypeKind::Dynamic)) {
        const Type& other = left.is(TypeKind::Dynamic) ? right : left;
        return other.kind() <= TypeKind::Color ? std::optional(other) : std::nullopt;
    }
    if (left == right) {
        return left;
    }
    if (left.isTemporal() && right.isTemporal()) {
        return TypeKind::DateTime;
    }
    if (isOrdered(left) && isOrdered(right)) {
        return numberTypeFor(left.is(TypeKind::Float) ? left : right);
    }
    for (const auto& [one, other] : {std::pair(&left, &right), std::pair(&right, &left)}) {
        if ((one->is(TypeKind::Guid) && other->is(TypeKind::Text)) ||
            (one->is(TypeKind::Color) && other->heldKind() == TypeKind::Color) ||
            (one->is(TypeKind::Enumeration) && canCoerce(*other, *one))) {
            return *one;
        }
    }
    return std::nullopt;
}

BinaryOperator comparisonFor(TokenKind token) {
    switch (token) {
    case TokenKind::Equal:
        return BinaryOperator::Equal;
    case TokenKind::NotEqual:
        return BinaryOperator::NotEqual;
    case TokenKind::Less:
        return BinaryOperator::Less;
    case TokenKind::LessOrEqual:
        return BinaryOperator::LessOrEqual;
    case TokenKind::Greater:
        return BinaryOperator::Greater;
    default:
        return BinaryOperator::GreaterOrEqual;
    }
}

NodeRef requireOperand(Binder& binder, const SyntaxNode& operation, NodeRef operand,
                       const Type& wanted) {
    return binder.require(std::move(operand), wanted, [&] {
        return message("An operand of '{}'", textOf(binder.tree().source, operation.mark));
    });
}

/// Binds one binary operation whose operands are bound.
class Operation {
public:
    Operation(Binder& binder, const SyntaxNode& syntax, NodeRef left, NodeRef right)
        : binder_(binder), syntax_(syntax), left_(std::move(left)), right_(std::move(right)) {}

    NodeRef bind() {
        switch (syntax_.token) {
        case TokenKind::Plus:
            return isTemporal() ? addTemporal() : arithmetic(BinaryOperator::Add);
        case TokenKind::Minus:
            return isTemporal() ? subtractTemporal() : subtract();
        case TokenKind::Star:
            return arithmetic(BinaryOperator::Multiply);
        case TokenKind::Slash:
            return arithmetic(BinaryOperator::Divide);
        case TokenKind::Caret:
            return exponentiate();
        case TokenKind::Ampersand:
            return concatenate();
        case TokenKind::In:
        case TokenKind::ExactIn:
            return search();
        case TokenKind::Equal:
        case TokenKind::NotEqual:
            return compare();
        default:
            return order();
        }
    }

private:
    bool isTemporal() const { return left_->type.isTemporal() || right_->type.isTemporal(); }
    std::u16string_view symbol() const { return textOf(binder_.tree().source, syntax_.mark); }

    NodeRef apply(BinaryOperator operation, const Type& left, const Type& right, Type result) {
        NodeRef first = requireOperand(binder_, syntax_, std::move(left_), left);
        NodeRef second = requireOperand(binder_, syntax_, std::move(right_), right);
        NodeRef node = make<BinaryNode>(std::move(result), syntax_.span, operation, left.heldKind(),
                                        std::move(first), std::move(second));
        node->uses = binder_.uses();
        return node;
    }

    NodeRef refuse(std::string_view advice) {
        return binder_.refuse(syntax_.mark,
                              message("'{}' cannot be used between {} and {}.{}", symbol(),
                                      left_->type.describe(), right_->type.describe(), advice));
    }

    NodeRef arithmetic(BinaryOperator operation) {
        const Type type =
            numberTypeFor(left_->type.is(TypeKind::Float) ? left_->type : right_->type);
        return apply(operation, type, type, type);
    }

    NodeRef subtract() {
        // Microsoft adds the negation, and negates text and Dynamic values as Decimals.
        if (right_->type.is(TypeKind::Text) || right_->type.is(TypeKind::Dynamic)) {
            right_ = binder_.coerce(std::move(right_), TypeKind::Decimal);
        }
        return arithmetic(BinaryOperator::Subtract);
    }

    NodeRef exponentiate() {
        for (const NodeRef& operand : {left_, right_}) {
            if (operand->type.isTemporal()) {
                return binder_.refuse(operand->span,
                                      message("An operand of '^' must be a number, but this is {}.",
                                              operand->type.name()));
            }
        }
        return apply(BinaryOperator::Power, TypeKind::Float, TypeKind::Float, TypeKind::Float);
    }

    /// Moves the left operand by the right one, which is a number of days or a Time.
    NodeRef move(BinaryOperator operation) {
        binder_.uses().readsContext = true;
        const bool byTime = right_->type.is(TypeKind::Time);
        const bool gainsTime = left_->type.is(TypeKind::Date) && byTime;
        const Type type = gainsTime ? Type(TypeKind::DateTime) : left_->type;
        return apply(operation, type, byTime ? TypeKind::Time : TypeKind::Float, type);
    }

    NodeRef addTemporal() {
        if (!left_->type.isTemporal() ||
            (left_->type.is(TypeKind::Time) && right_->type.isTemporal() &&
             !right_->type.is(TypeKind::Time))) {
            std::swap(left_, right_);
        }
        if (right_->type.isTemporal() && !right_->type.is(TypeKind::Time)) {
            return refuse(" Add a number of days or a Time, or use DateAdd.");
        }
        return move(BinaryOperator::AddDays);
    }

    NodeRef subtractTemporal() {
        if (!left_->type.isTemporal()) {
            return subtractFromNumber();
        }
        const bool fromTime = left_->type.is(TypeKind::Time);
        if (!right_->type.isTemporal() || (right_->type.is(TypeKind::Time) && !fromTime)) {
            return move(BinaryOperator::SubtractDays);
        }
        if (fromTime && !right_->type.is(TypeKind::Time)) {
            return refuse(" Only a number or a Time can be taken from a Time.");
        }
        binder_.uses().readsContext = true;
        const Type type = fromTime ? TypeKind::Time : TypeKind::DateTime;
        return binder_.coerce(apply(BinaryOperator::DaysBetween, type, type, TypeKind::Float),
                              TypeKind::Decimal);
    }

    /// Microsoft accepts this and fails when it runs.
    NodeRef subtractFromNumber() {
        if (!canCoerce(left_->type, TypeKind::Decimal)) {
            return refuse("");
        }
        return makeNode(right_->type, syntax_.span, [left = left_, right = right_](Frame& frame) {
            const Value errors =
                combinedErrors(std::array{left->evaluate(frame), right->evaluate(frame)});
            return errors.isError()
                       ? errors
                       : errorOf(ErrorKind::NotSupported,
                                 "A {} cannot be subtracted from a number.", right->type.name());
        });
    }

    NodeRef concatenate() {
        const Type type = left_->type;
        if (type.is(TypeKind::Enumeration) && type == right_->type &&
            type.enumeration().concatenates) {
            return apply(BinaryOperator::Concatenate, type, type, type);
        }
        return apply(BinaryOperator::Concatenate, TypeKind::Text, TypeKind::Text, TypeKind::Text);
    }

    NodeRef search() {
        if (left_->type.is(TypeKind::Record) && !right_->type.is(TypeKind::Table)) {
            return binder_.refuse(right_->span,
                                  message("'{}' looks for a record in a table, but this is {}.",
                                          symbol(), right_->type.describe()));
        }
        if (right_->type.is(TypeKind::Table)) {
            return bindMembership(binder_, syntax_, std::move(left_), std::move(right_));
        }
        return apply(syntax_.token == TokenKind::In ? BinaryOperator::In : BinaryOperator::ExactIn,
                     TypeKind::Text, TypeKind::Text, TypeKind::Boolean);
    }

    NodeRef compare() {
        if (const std::optional<Type> type = comparisonType(left_->type, right_->type)) {
            return apply(comparisonFor(syntax_.token), *type, *type, TypeKind::Boolean);
        }
        if (left_->type.hasFields() || right_->type.hasFields()) {
            return refuse(" Records and tables are compared by their fields.");
        }
        return refuse(" Convert one side, with a function such as Text or Value.");
    }

    NodeRef order() {
        for (const NodeRef& operand : {left_, right_}) {
            if (!isOrdered(operand->type)) {
                return binder_.refuse(
                    operand->span,
                    message("'{}' compares numbers, dates and times, but this is {}.", symbol(),
                            operand->type.describe()));
            }
        }
        std::optional<Type> type = comparisonType(left_->type, right_->type);
        if (!type) {
            return refuse(" Convert one side, with a function such as Value or DateValue.");
        }
        if (!type->isNumeric() && !type->isTemporal()) {
            type = TypeKind::Decimal;
        }
        return apply(comparisonFor(syntax_.token), *type, *type, TypeKind::Boolean);
    }

    Binder& binder_;
    const SyntaxNode& syntax_;
    NodeRef left_;
    NodeRef right_;
};

} // namespace

NodeRef bindUnary(Binder& binder, const SyntaxNode& syntax) {
    NodeRef operand = binder.bind(binder.tree().child(syntax));
    const Type given = operand->type;
    if (given.is(TypeKind::Unknown)) {
        return binder.unresolved(syntax.span);
    }
    const UnaryOperator operation = syntax.kind == SyntaxKind::Percent ? UnaryOperator::Percent
                                    : syntax.token == TokenKind::Minus ? UnaryOperator::Negate
                                                                       : UnaryOperator::Not;
    const Type type = operation == UnaryOperator::Not ? TypeKind::Boolean : numberTypeFor(given);
    operand = requireOperand(binder, syntax, std::move(operand), type);
    if (const auto* constant = dynamic_cast<const ConstantNode*>(operand.get())) {
        return make<ConstantNode>(type, syntax.span,
                                  applyUnary(operation, type.kind(), constant->value));
    }
    NodeRef node = make<UnaryNode>(type, syntax.span, operation, std::move(operand));
    node->uses = binder.uses();
    // The negation of a date is the date as far before day 0.
    const bool keepsType = operation == UnaryOperator::Negate && given.isTemporal();
    return keepsType ? binder.coerce(std::move(node), given) : node;
}

NodeRef bindBinary(Binder& binder, const SyntaxNode& syntax) {
    NodeRef left = binder.bind(binder.tree().child(syntax, 0));
    NodeRef right = binder.bind(binder.tree().child(syntax, 1));
    if (syntax.token == TokenKind::And || syntax.token == TokenKind::Or) {
        left = requireOperand(binder, syntax, std::move(left), TypeKind::Boolean);
        right = requireOperand(binder, syntax, std::move(right), TypeKind::Boolean);
        return makeLogical(syntax.span, syntax.token == TokenKind::Or, {left, right});
    }
    if (left->type.is(TypeKind::Unknown) || right->type.is(TypeKind::Unknown)) {
        return binder.unresolved(syntax.span);
    }
    return Operation(binder, syntax, std::move(left), std::move(right)).bind();
}

NodeRef makeLogical(Span span, bool decisive, Nodes operands) {
    Nodes flat;
    Uses uses;
    for (NodeRef& operand : operands) {
        uses.add(operand->uses);
        const auto* nested = dynamic_cast<const LogicalNode*>(operand.get());
        if (nested && nested->decisive == decisive) {
            flat.insert(flat.end(), nested->operands.begin(), nested->operands.end());
        } else {
            flat.push_back(std::move(operand));
        }
    }
    NodeRef node = make<LogicalNode>(span, decisive, std::move(flat));
    node->uses = uses;
    return node;
}

} // namespace cascade::powerfx
