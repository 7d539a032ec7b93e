#include "powerfx/binding/membership.h"

#include "culture/casing.h"
#include "plans/derived.h"
#include "powerfx/evaluation/lowering.h"
#include "powerfx/evaluation/reshaping.h"
#include "powerfx/values/coercion.h"
#include "powerfx/values/errors.h"
#include "powerfx/values/key_rules.h"
#include "powerfx/values/operators.h"

#include <array>

namespace cascade::powerfx {
namespace {

struct MembershipNode final : LowerableNode {
    using LowerableNode::LowerableNode;

    Value evaluate(Frame& frame) const override {
        const std::array operands{item->evaluate(frame), table->evaluate(frame)};
        if (operands[0].isError() || operands[1].isError()) {
            return combinedErrors(operands);
        }
        return !operands[1].isNull() && holds(operands[1].as<Table>(), folded(operands[0]), frame);
    }

    plans::Expression lower(Lowerer& lowerer) const override {
        const auto test = [this](plans::Evaluator& evaluator,
                                 const Value& rows) -> std::optional<batch::Scalar> {
            Frame& frame = dynamic_cast<FrameEvaluator&>(evaluator).frame();
            const auto index = rows.is(Kind::Table) ? indexOf(rows.as<Table>(), frame) : nullptr;
            if (!index) {
                return std::nullopt;
            }
            return batch::Scalar{[this, index](Context&, std::span<Value> items) -> Value {
                return !index->find(std::array{folded(items[0])}).empty();
            }};
        };
        return plans::expression(
            plans::form::Among{lowerer.lower(item), lowerer.lower(table), test});
    }

    Value folded(const Value& value) const {
        return ignoresCase && value.is(Kind::Text) ? Value(foldCase(value.asText())) : value;
    }

    /// An error for a row that can match nothing: as in Microsoft's interpreter, rows that are
    /// blank or errors are passed over.
    Value keyOf(const Table& rows, std::size_t row, Frame& frame) const {
        if (rows.rowFaults() && !rows.rowFaults()->slot(row).is(Kind::Logical)) {
            return errorOf(ErrorKind::NotFound, "");
        }
        const Value key = keyType.is(TypeKind::Record) ? rows.row(row) : rows.column(0).slot(row);
        return folded(coerceValue(key, rowType, keyType, {frame, span}));
    }

    /// Null the first time that a table is searched, and outside a formula that repeats.
    std::shared_ptr<const KeyIndex> indexOf(const Table& rows, Frame& frame) const {
        using Indexes = plans::Derived<KeyIndex>;
        const Context& context = frame.context();
        if (!repeats || !context.allowsBatches()) {
            return nullptr;
        }
        // `T.a` is a new table each time, around the same column.
        const bool isColumn = !keyType.is(TypeKind::Record) && !rows.rowFaults();
        Indexes& indexes = isColumn ? rows.column(0).memo<Indexes>() : rows.memo<Indexes>();
        const plans::Recipe recipe{.objects = {identity},
                                   .rules = {&context.culture(), &context.timeZone()}};
        return indexes.get(recipe, 2, [&] {
            std::vector<Value> keys;
            for (std::size_t row = 0; row < rows.rowCount(); ++row) {
                context.checkCancelled();
                keys.push_back(keyOf(rows, row, frame));
            }
            return std::make_shared<const KeyIndex>(
                context, std::vector{makeColumn(std::move(keys))}, rows.rowCount(), keyRules);
        });
    }

    bool holds(const Table& rows, const Value& wanted, Frame& frame) const {
        if (const auto index = indexOf(rows, frame)) {
            return !index->find({&wanted, 1}).empty();
        }
        for (std::size_t row = 0; row < rows.rowCount(); ++row) {
            frame.context().checkCancelled();
            if (areEqual(keyOf(rows, row, frame), wanted)) {
                return true;
            }
        }
        return false;
    }

    NodeRef item;
    NodeRef table;
    Type rowType; ///< Of the one column, or of the whole row.
    Type keyType;
    bool ignoresCase = false;
    bool repeats = false;
    plans::Identity identity;
};

/// The column's type, unless that would lose some of the item or has no values to compare.
Type keyTypeFor(const Type& item, const Type& row) {
    const bool isWider = (item.is(TypeKind::Float) && row.is(TypeKind::Decimal)) ||
                         (item.is(TypeKind::DateTime) && row.is(TypeKind::Date));
    return isWider || isUntyped(row) || row.is(TypeKind::Dynamic) ? item : row;
}

} // namespace

NodeRef bindMembership(Binder& binder, const SyntaxNode& syntax, NodeRef item, NodeRef table) {
    const std::u16string_view symbol = textOf(binder.tree().source, syntax.mark);
    const bool seeksRecord = item->type.is(TypeKind::Record);
    if (item->type.is(TypeKind::Table)) {
        return binder.refuse(item->span, message("'{}' looks for a value or a record, but this is "
                                                 "{}.",
                                                 symbol, item->type.describe()));
    }
    if (!seeksRecord && table->type.fieldCount() > 1) {
        return binder.refuse(table->span,
                             message("'{}' looks for a value in a table of one column, but this is "
                                     "{}. Pick a column: Table.Column.",
                                     symbol, table->type.describe()));
    }
    if (!seeksRecord && table->type.fieldCount() == 0) {
        table = binder.coerce(std::move(table), Type::column(item->type));
    }
    const auto node = make<MembershipNode>(TypeKind::Boolean, syntax.span);
    node->rowType = seeksRecord ? table->type.asRecord() : table->type.fieldType(0);
    node->keyType = keyTypeFor(item->type, node->rowType);
    if (!seeksRecord && node->keyType.hasFields()) {
        return binder.refuse(table->span, message("'{}' cannot look for {} among {}.", symbol,
                                                  item->type.describe(), node->rowType.describe()));
    }
    if (!canCoerce(node->rowType, node->keyType)) {
        node->keyType = node->rowType;
    }
    node->item = binder.require(std::move(item), node->keyType,
                                [&] { return message("What '{}' looks for here", symbol); });
    node->table = std::move(table);
    node->ignoresCase = syntax.token == TokenKind::In;
    binder.uses().readsContext = true;
    node->repeats = binder.repeatingScope() != nullptr;
    return node;
}

} // namespace cascade::powerfx
