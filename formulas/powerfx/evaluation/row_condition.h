#pragma once

#include "powerfx/evaluation/node.h"
#include "powerfx/values/table_building.h"

#include <optional>

namespace cascade::powerfx {

struct RowMatches {
    std::vector<RowIndex> rows;   ///< Where the condition is true or an error, in order.
    std::vector<RowMatch> errors; ///< Those where it is an error.
};

/// The condition of `Filter`, `LookUp` and their kin, which may know a short cut to its rows.
///
/// Inside another row formula, a condition that has `column = key` meets the same table
/// again and again with another key. From the second time on, an index gives the few rows for
/// which it can be true or an error. The whole condition still runs on those, so the results are
/// those of a scan.
class RowCondition {
public:
    explicit RowCondition(RowFormula formula) : formula_(std::move(formula)) {}

    /// Looks for the short cut, given the innermost scope around the call that repeats. Takes one
    /// of the layout's indexes if there is one.
    void planIndex(ScopeId repeating, FrameLayout& layout);

    RowMatches matchesIn(const Table& table, Frame& frame) const;
    /// Looks no further than the row that it gives.
    std::optional<RowMatch> firstMatchIn(const Table& table, Frame& frame) const;

private:
    /// Of two values, of which only the first reads the row.
    struct Comparison {
        NodeRef rowSide;
        NodeRef probe;
    };
    struct Index;

    bool addConjunct(const NodeRef& conjunct, ScopeId repeating);
    /// In order, the rows for which the condition may not be false, valid until the next call.
    /// Empty if any row may.
    std::optional<std::span<const RowIndex>> candidates(const Table& table, Frame& frame) const;
    /// What the index is asked for. Empty if the rows must all be tried.
    std::optional<std::vector<Value>> keyOf(Frame& frame) const;
    void build(Index& index, const Table& table, Frame& frame) const;

    RowFormula formula_;
    std::vector<Comparison> equalities_;
    /// Leading comparisons of other kinds. They narrow nothing, and matter only for their errors.
    std::vector<Comparison> bounds_;
    Nodes guards_; ///< Other leading conjuncts that read the row and nothing that changes.
    std::uint32_t outerScopes_ = 0; ///< What the guards and row sides read besides the row.
    std::uint32_t slot_ = 0;
};

} // namespace cascade::powerfx
