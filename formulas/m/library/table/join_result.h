#pragma once

#include "core/evaluation/environment.h"
#include "plans/steps.h"
#include "tables/grouping.h"
#include "tables/table.h"

#include <span>
#include <vector>

/// The table that a join gives, once it is known which rows match.
namespace cascade::m {

using plans::JoinKind;

struct Matches {
    Ref<const Table> left;
    /// The right table's rows, and after them any others that the buckets refer to.
    Ref<const Table> right;
    /// Left row `i` matches the rows of `right` in `buckets[bucketOfLeft[i]]`.
    Rows bucketOfLeft;
    RowBuckets buckets;
    std::vector<bool> isRightMatched; ///< For each of the right table's own rows.
};

enum class JoinSide : std::uint8_t { Left, Right };

/// The columns of both tables. Matching rows come first, in the order of one side, and then the
/// right table's unmatched rows, and then the left's. `droppedFromRight` are column indexes.
Ref<const Table> flatJoin(const Matches& matches, JoinKind kind, JoinSide leading,
                          std::span<const std::size_t> droppedFromRight = {});

/// A left outer `flatJoin` that takes the left rows in this order, whether they match or not.
Ref<const Table> leftOuterJoin(const Matches& matches, const Rows& leftRows);

/// The left table's columns, and one more of tables that hold the right's matching rows. `rules`
/// decide the order of the rows once that column is expanded.
Ref<const Table> nestedJoin(Matches matches, JoinKind kind, Text column,
                            Rules rules = Rules::Standard);

} // namespace cascade::m
