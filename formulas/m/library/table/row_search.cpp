#include "m/library/table/row_search.h"

#include "m/evaluation/closure.h"
#include "m/evaluation/nodes.h"
#include "m/evaluation/row_lookup.h"
#include "m/library/items.h"
#include "m/library/table/row_functions.h"

namespace cascade::m {
namespace {

/// Deeper conditions are left to the scan.
constexpr int deepest = 16;

/// Whether the node gives the same for every row, and can be evaluated without one.
bool isFixed(const Node& node, int depth = 0) {
    if (depth > deepest) {
        return false;
    }
    if (const auto* form = node.as<node::Variable>()) {
        return form->slot.area == Slot::Area::Captured;
    }
    if (const auto* form = node.as<node::Invariant>()) {
        return !form->mayDraw;
    }
    if (const auto* form = node.as<node::Field>()) {
        return isFixed(*form->target, depth + 1);
    }
    if (const auto* form = node.as<node::Binary>()) {
        return isFixed(*form->left, depth + 1) && isFixed(*form->right, depth + 1);
    }
    return node.kind() == NodeKind::Constant;
}

/// The column that `[Name]` reads, or null for any other node.
const Column* columnReadBy(const Node& node, const Table& table) {
    const auto* field = node.as<node::Field>();
    const auto* target = field ? field->target->as<node::Variable>() : nullptr;
    if (!target || target->slot.area != Slot::Area::Argument) {
        return nullptr;
    }
    const std::optional<std::size_t> index = table.names().find(field->name);
    return index ? &table.column(*index) : nullptr;
}

/// Narrows a search by the equalities with which a condition begins. An indexed column holds no
/// error, so for every other row the evaluator would stop at one of them and give false.
class Narrowing {
public:
    Narrowing(Context& context, const Table& table, const Closure& condition)
        : context_(context), table_(table), condition_(condition) {
        narrowBy(*condition.routine().body, 0);
    }

    const std::optional<std::span<const HashedRow>>& rows() const { return rows_; }

private:
    /// Whether what follows the node in an `and` may narrow the search further.
    bool narrowBy(const Node& node, int depth) {
        if (const auto* form = node.as<node::Logical>()) {
            return !form->decidingValue && depth < deepest && narrowBy(*form->left, depth + 1) &&
                   narrowBy(*form->right, depth + 1);
        }
        const auto* form = node.as<node::Binary>();
        return form && form->operation == BinaryOperator::Equal &&
               (narrowBy(*form->left, *form->right) || narrowBy(*form->right, *form->left));
    }

    bool narrowBy(const Node& cell, const Node& sought) {
        const Column* column = columnReadBy(cell, table_);
        if (!column || !isFixed(sought)) {
            return false;
        }
        const auto rows =
            rowsThatMayHold(context_, *column, condition_.evaluatePart(context_, sought));
        if (rows && (!rows_ || rows->size() < rows_->size())) {
            rows_ = rows;
        }
        return rows && !rows->empty();
    }

    Context& context_;
    const Table& table_;
    const Closure& condition_;
    std::optional<std::span<const HashedRow>> rows_;
};

} // namespace

std::optional<Rows> searchRows(Context& context, const Table& table, const Function& condition) {
    // Batches scan about so many rows in the time that the evaluator takes for one.
    constexpr std::size_t rowsPerCall = 32;
    const Closure* closure = Closure::from(condition);
    if (!closure || !context.row() || !context.allowsBatches() || table.rowFaults() ||
        table.rowCount() < rowsPerCall) {
        return std::nullopt;
    }
    const Value firstRow = table.row(0);
    if (!closure->shape().accepts({&firstRow, 1}) ||
        !closure->shape().result.accepts(Kind::Logical)) {
        return std::nullopt;
    }
    const auto candidates = Narrowing(context, table, *closure).rows();
    if (!candidates || candidates->size() > table.rowCount() / rowsPerCall) {
        return std::nullopt;
    }
    const RowTest keeps(context, table, condition);
    Rows rows;
    for (const HashedRow& candidate : *candidates) {
        if (const auto row = static_cast<RowIndex>(candidate.row); keeps(row)) {
            rows.push_back(row);
        }
    }
    return rows;
}

} // namespace cascade::m
