#pragma once

#include "plans/derived.h"
#include "plans/evaluator.h"
#include "plans/expression.h"
#include "plans/index.h"

namespace cascade::plans {

/// A condition that begins by comparing something of the row with something that all rows share,
/// as `[Id] = order[Customer]` does. Inside another row formula it meets the same table again and
/// again with another key, and an index gives the few rows for which it can be true or an error.
///
/// Only leading conjuncts count: a row that one of them rejects never reaches the rest.
class Lookup {
public:
    /// Empty if no index could help the condition.
    static std::optional<Lookup> of(const Expression& condition);

    /// Empty if all rows must be tried, or if batches would try them all sooner.
    std::optional<Candidates> candidates(const Table& table, Evaluator& evaluator,
                                         const KeyRules& rules) const;

private:
    /// What a conjunct reads of the row.
    struct RowSide {
        Expression expression;
        std::vector<const Object*> sharedParts;
        Identity identity;
    };

    struct Comparison {
        RowSide rowSide;  ///< Without an expression for a conjunct that is the same for all rows.
        Expression probe; ///< Constant or Shared. Null for a conjunct that is all row side.
    };

    bool add(const Expression& conjunct);
    static RowSide rowSideOf(const Expression& expression);
    static Ref<const Column> columnOf(const RowSide& side, const Table& table,
                                      Evaluator& evaluator);

    std::vector<Comparison> equalities_;
    /// The other conjuncts before the last equality. They narrow nothing, but may be errors.
    std::vector<Comparison> guards_;
    std::size_t guardsBeforeEquality_ = 0;
    bool suitsBatches_ = false;
};

} // namespace cascade::plans
