#include "plans/expression.h"

#include "core/runtime/overloaded.h"

namespace cascade::plans {

Node::Node(Form form) : form_(std::move(form)) {
    readsRow_ = as<form::Row>() || as<form::Column>() || as<form::Opaque>();
    suitsBatches_ = !as<form::Opaque>();
    for (const Expression& operand : operands()) {
        readsRow_ = readsRow_ || !operand || operand->readsRow_;
        isWhole_ = isWhole_ && operand && operand->isWhole_;
        suitsBatches_ = suitsBatches_ && operand && operand->suitsBatches_;
    }
}

std::vector<Expression> Node::operands() const {
    using Operands = std::vector<Expression>;
    return std::visit(
        Overloaded{[](const form::Constant&) { return Operands(); },
                   [](const form::Row&) { return Operands(); },
                   [](const form::Column&) { return Operands(); },
                   [](const form::Shared&) { return Operands(); },
                   [](const form::Opaque&) { return Operands(); },
                   [](const form::Apply& own) { return own.operands; },
                   [](const form::Among& own) { return Operands{own.item, own.collection}; },
                   [](const form::Choose& own) {
                       return Operands{own.condition, own.whenTrue, own.whenFalse};
                   },
                   [](const form::Connect& own) { return Operands{own.left, own.right}; },
                   [](const form::Coalesce& own) { return Operands{own.left, own.right}; },
                   [](const form::Require& own) { return Operands{own.operand, own.result}; }},
        form_);
}

const Value* constantOf(const Expression& expression) {
    const auto* own = expression ? expression->as<form::Constant>() : nullptr;
    return own ? &own->value : nullptr;
}

Expression require(Expression operand, std::function<bool(Kind)> accepts, Expression result) {
    if (!operand || !result) {
        return nullptr;
    }
    const Value* value = constantOf(operand);
    if (!value && !operand->as<form::Row>()) {
        return expression(form::Require{std::move(operand), std::move(accepts), std::move(result)});
    }
    const Kind kind = value ? value->kind() : Kind::Record;
    return kind != Kind::Error && (!accepts || accepts(kind)) ? result : nullptr;
}

const Column* columnIn(const Table& table, const form::Column& column) {
    const std::optional<std::size_t> position =
        column.position ? column.position : table.names().find(column.name);
    return position ? &table.column(*position) : nullptr;
}

} // namespace cascade::plans
