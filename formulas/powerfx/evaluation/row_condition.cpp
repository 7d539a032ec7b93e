#include "powerfx/evaluation/row_condition.h"

#include "powerfx/evaluation/lowering.h"
#include "powerfx/values/key_rules.h"

#include <algorithm>
#include <iterator>

namespace cascade::powerfx {

void RowCondition::expectRepeats() {
    if (formula_.body->uses.isVolatile) {
        return;
    }
    if (std::optional<plans::Lookup> lookup = plans::Lookup::of(lower(formula_))) {
        lookup_ = std::make_shared<const plans::Lookup>(std::move(*lookup));
    }
}

std::optional<plans::Candidates> RowCondition::candidates(const Table& table, Frame& frame) const {
    FrameEvaluator evaluator(frame, formula_.scope);
    return lookup_ ? lookup_->candidates(table, evaluator, keyRules) : std::nullopt;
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
    if (const std::optional<plans::Candidates> found = candidates(table, frame)) {
        std::ranges::copy_if(found->rows(), std::back_inserter(matches.rows), keepsRow);
    } else {
        matches.rows = batch::rowsWhere(
            frame.context(), table.rowCount(), [&] { return inBatches(formula_, table, frame); },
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
    if (const std::optional<plans::Candidates> found = candidates(table, frame)) {
        const std::span<const RowIndex> rows = found->rows();
        const auto match = std::ranges::find_if(rows, keepsRow);
        first = match == rows.end() ? std::nullopt : std::optional(*match);
    } else {
        first = batch::firstRowWhere(
            frame.context(), table.rowCount(), [&] { return inBatches(formula_, table, frame); },
            keepsRow);
    }
    return first ? std::optional(RowMatch{*first, error.isError() ? error : Value(true)})
                 : std::nullopt;
}

} // namespace cascade::powerfx
