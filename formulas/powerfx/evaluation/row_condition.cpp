#include "powerfx/evaluation/row_condition.h"

#include "powerfx/evaluation/index_cache.h"
#include "powerfx/evaluation/lowering.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/evaluation/row_formulas.h"
#include "powerfx/values/key_rules.h"
#include "tables/aggregates.h"

#include <algorithm>
#include <iterator>

namespace cascade::powerfx {

namespace {

/// These fail only where an operand does.
bool isComparison(BinaryOperator operation) {
    return (operation >= BinaryOperator::Equal && operation <= BinaryOperator::GreaterOrEqual) ||
           operation == BinaryOperator::In || operation == BinaryOperator::ExactIn;
}

} // namespace

struct RowCondition::Index {
    std::optional<KeyIndex> rows;
    std::vector<RowIndex> faultyRows; ///< Where a guard or a row side is an error.
    std::vector<RowIndex> merged;     ///< Those and the rows that were last found.
};

void RowCondition::planIndex(ScopeId repeating, FrameLayout& layout) {
    if (formula_.scope >= Uses::lastDistinctScope || formula_.body->uses.isVolatile) {
        return;
    }
    const auto* logical = dynamic_cast<const LogicalNode*>(formula_.body.get());
    const Nodes conjuncts =
        logical && !logical->decisive ? logical->operands : Nodes{formula_.body};
    // Only leading conjuncts count: a row that one of them rejects never reaches the rest.
    for (const NodeRef& conjunct : conjuncts) {
        if (!addConjunct(conjunct, repeating)) {
            break;
        }
    }
    if (!equalities_.empty()) {
        slot_ = layout.indexes++;
    }
}

bool RowCondition::addConjunct(const NodeRef& conjunct, ScopeId repeating) {
    const std::uint32_t rowBit = Uses::bitOf(formula_.scope);
    // The clock is ruled out because a function's index outlives the evaluation that built it.
    const auto isSteady = [&](const Uses& uses) {
        return uses.isPure() && !uses.readsClock &&
               (uses.scopes & ~rowBit) < Uses::bitOf(repeating);
    };
    if (isSteady(conjunct->uses)) {
        guards_.push_back(conjunct);
        outerScopes_ |= conjunct->uses.scopes & ~rowBit;
        return true;
    }
    const auto* binary = dynamic_cast<const BinaryNode*>(conjunct.get());
    if (!binary || !isComparison(binary->operation)) {
        return false;
    }
    Comparison comparison{binary->left, binary->right};
    if (!comparison.rowSide->uses.reads(formula_.scope)) {
        std::swap(comparison.rowSide, comparison.probe);
    }
    if (!isSteady(comparison.rowSide->uses) || comparison.probe->uses.readsFrom(formula_.scope)) {
        return false;
    }
    outerScopes_ |= comparison.rowSide->uses.scopes & ~rowBit;
    (binary->operation == BinaryOperator::Equal ? equalities_ : bounds_)
        .push_back(std::move(comparison));
    return true;
}

std::optional<std::vector<Value>> RowCondition::keyOf(Frame& frame) const {
    std::vector<Value> key;
    for (const std::vector<Comparison>* comparisons : {&equalities_, &bounds_}) {
        for (const Comparison& comparison : *comparisons) {
            // A user's function that draws random numbers gives each row another probe.
            const auto isRandom = [&] {
                return comparison.probe->uses.callsUserFunction &&
                       frame.context().outsideReads().random;
            };
            if (isRandom() || key.emplace_back(comparison.probe->evaluate(frame)).isError() ||
                isRandom()) {
                return std::nullopt;
            }
        }
    }
    key.resize(equalities_.size());
    key.resize(key.size() + guards_.size(), true);
    return key;
}

void RowCondition::build(Index& index, const Table& table, Frame& frame) const {
    std::vector<bool> isFaulty(table.rowCount());
    const auto columnOf = [&](const NodeRef& node) {
        Ref<const Column> column = evaluateColumn({node, formula_.scope}, table, frame);
        const bool hasErrors = firstError(*column).isError();
        for (RowIndex row = 0; hasErrors && row < table.rowCount(); ++row) {
            isFaulty[row] = isFaulty[row] || column->slot(row).isError();
        }
        return column;
    };
    std::vector<Ref<const Column>> keys;
    std::ranges::transform(equalities_, std::back_inserter(keys), columnOf, &Comparison::rowSide);
    std::ranges::transform(guards_, std::back_inserter(keys), columnOf);
    std::ranges::for_each(bounds_, columnOf, &Comparison::rowSide);
    for (RowIndex row = 0; row < table.rowCount(); ++row) {
        if (isFaulty[row]) {
            index.faultyRows.push_back(row);
        }
    }
    index.rows.emplace(frame.context(), keys, table.rowCount(), keyRules);
}

std::optional<std::span<const RowIndex>> RowCondition::candidates(const Table& table,
                                                                  Frame& frame) const {
    constexpr std::size_t fewestRows = 8;
    if (equalities_.empty() || table.rowCount() < fewestRows) {
        return std::nullopt;
    }
    Index* index = IndexCache<Index>::in(frame, slot_, frame.stampOf(outerScopes_))
                       .roomFor(table, table.rowCount());
    if (!index) {
        return std::nullopt;
    }
    if (!index->rows) {
        build(*index, table, frame);
    }
    const std::optional<std::vector<Value>> key = keyOf(frame);
    if (!key) {
        return std::nullopt;
    }
    const std::span<const RowIndex> found = index->rows->find(*key);
    if (index->faultyRows.empty()) {
        return found;
    }
    index->merged.clear();
    std::ranges::merge(found, index->faultyRows, std::back_inserter(index->merged));
    return index->merged;
}

RowMatches RowCondition::matchesIn(const Table& table, Frame& frame) const {
    RowMatches matches;
    const auto keepsRow = [&](RowIndex row) {
        const Value outcome = formula_.evaluate(frame, table, row);
        if (outcome.isError()) {
            matches.errors.push_back({row, outcome});
        }
        return outcome.isError() || isTrue(outcome);
    };
    if (const std::optional<std::span<const RowIndex>> rows = candidates(table, frame)) {
        std::ranges::copy_if(*rows, std::back_inserter(matches.rows), keepsRow);
    } else {
        matches.rows = batch::rowsWhere(
            frame.context(), table.rowCount(), [&] { return lower(formula_, table, frame); },
            keepsRow);
    }
    return matches;
}

std::optional<RowMatch> RowCondition::firstMatchIn(const Table& table, Frame& frame) const {
    Value error;
    const auto keepsRow = [&](RowIndex row) {
        const Value outcome = formula_.evaluate(frame, table, row);
        error = outcome.isError() ? outcome : Value();
        return outcome.isError() || isTrue(outcome);
    };
    std::optional<RowIndex> first;
    if (const std::optional<std::span<const RowIndex>> rows = candidates(table, frame)) {
        const auto found = std::ranges::find_if(*rows, keepsRow);
        first = found == rows->end() ? std::nullopt : std::optional(*found);
    } else {
        first = batch::firstRowWhere(
            frame.context(), table.rowCount(), [&] { return lower(formula_, table, frame); },
            keepsRow);
    }
    return first ? std::optional(RowMatch{*first, error.isError() ? error : Value(true)})
                 : std::nullopt;
}

} // namespace cascade::powerfx
