#pragma once

#include "core/evaluation/context.h"
#include "core/runtime/function_ref.h"
#include "m/library/criteria/comparer.h"
#include "m/library/criteria/equation.h"
#include "m/values/value_index.h"
#include "plans/index.h"
#include "tables/grouping.h"
#include "tables/table.h"

#include <optional>
#include <span>
#include <vector>

namespace cascade::m {

/// A table's equation criteria: the columns that count, each perhaps in a list with a comparer; a
/// comparer for all columns; a function that gives a row's key; or one that compares two rows.
class RowEquation {
public:
    /// Raises for criteria of another shape, and for a column that the table lacks.
    RowEquation(const Table& table, const Value& criteria);

    /// Raises unless the comparers are the library's, as in Power Query.
    Groups groups(Context& context) const;
    /// The columns that count, unless a function decides.
    std::optional<std::vector<Text>> columnNames() const;
    /// Whether it is the default equality of those columns that decides.
    bool isPlain() const;

private:
    friend class RowMatcher;

    struct Term {
        Text column;
        Comparer comparer;
    };

    void addTerm(const Value& criterion);

    const Table& table_;
    std::vector<Term> terms_;
    bool namesColumns_ = false;
    std::optional<Equation> ofRows_; ///< Present where a function takes whole rows.
};

/// Finds which of some records a table's row matches. Unless the criteria name columns, a record
/// is compared on the fields that it has.
class RowMatcher {
public:
    RowMatcher(Context& context, const Table& table, const Value& criteria,
               const std::vector<Value>& records);

    /// The position of the first record that the row matches.
    std::optional<std::size_t> firstMatch(std::size_t row) const;
    /// Whether some row matches each record.
    bool matchesAll() const;
    /// The only rows that can match, where there is one record and its columns have an index.
    std::optional<plans::Candidates> candidates() const;

private:
    /// The records that are compared on the same columns.
    struct Pattern {
        std::vector<RowEquation::Term> terms;
        std::vector<std::size_t> columns;
        bool isHashable = true;
        ValueIndex index;
        std::vector<Value> keys; ///< Distinct where hashable, and numbered as in `index`.
        std::vector<std::size_t> positions; ///< Of the first record with each key.
    };

    Pattern& patternFor(const Record& record);
    Value keyOf(const Pattern& pattern, FunctionRef<Value(std::size_t)> valueOfTerm) const;
    Value keyOfRow(const Pattern& pattern, std::size_t row) const;
    bool keysEqual(const Pattern& pattern, const Value& row, const Value& record) const;
    /// Gives `found` the number of each key that the row matches, until that returns false.
    void findKeys(const Pattern& pattern, std::size_t row,
                  FunctionRef<bool(std::size_t)> found) const;

    Context& context_;
    const Table& table_;
    RowEquation equation_;
    std::vector<Pattern> patterns_;
};

/// Stand-ins for the cells, which are equal by default exactly when a built-in comparer says so.
Ref<const Column> comparerKeys(const Context& context, const Column& cells,
                               const Comparer& comparer);

} // namespace cascade::m
