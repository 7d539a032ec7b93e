#pragma once

#include "plans/lookup.h"
#include "powerfx/evaluation/node.h"
#include "powerfx/values/table_building.h"

#include <memory>
#include <optional>

namespace cascade::powerfx {

struct RowMatches {
    std::vector<RowIndex> rows;   ///< Where the condition is true or an error, in order.
    std::vector<RowMatch> errors; ///< Those where it is an error.
};

/// The condition of `Filter`, `LookUp` and their kin.
class RowCondition {
public:
    explicit RowCondition(RowFormula formula) : formula_(std::move(formula)) {}

    const RowFormula& formula() const { return formula_; }
    /// For one that meets the same table again and again: it uses an index, if one can help.
    void expectRepeats();

    RowMatches matchesIn(const Table& table, Frame& frame) const;
    /// Looks no further than the row that it gives.
    std::optional<RowMatch> firstMatchIn(const Table& table, Frame& frame) const;

private:
    /// The rows for which it may not be false. Empty if any row may.
    std::optional<plans::Candidates> candidates(const Table& table, Frame& frame) const;

    RowFormula formula_;
    std::shared_ptr<const plans::Lookup> lookup_;
};

} // namespace cascade::powerfx
