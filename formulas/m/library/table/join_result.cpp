#include "m/library/table/join_result.h"

#include "core/runtime/limits.h"
#include "m/library/table/assembly.h"
#include "m/library/table/nested_tables.h"
#include "m/values/errors.h"
#include "tables/selection.h"

#include <algorithm>

namespace cascade::m {
namespace {

bool keepsPairs(JoinKind kind) {
    return kind <= JoinKind::FullOuter;
}

bool leftMayBeNull(JoinKind kind) {
    return kind == JoinKind::RightOuter || kind == JoinKind::FullOuter ||
           kind == JoinKind::RightAnti || kind == JoinKind::RightSemi;
}

bool rightMayBeNull(JoinKind kind) {
    return kind == JoinKind::LeftOuter || kind == JoinKind::FullOuter ||
           kind == JoinKind::LeftAnti || kind == JoinKind::LeftSemi;
}

/// The left rows that appear with no right row beside them.
Rows loneLeftRows(const Matches& matches, JoinKind kind) {
    Rows rows;
    if (rightMayBeNull(kind)) {
        for (RowIndex row = 0; row < matches.bucketOfLeft.size(); ++row) {
            if (matches.buckets[matches.bucketOfLeft[row]].empty() !=
                (kind == JoinKind::LeftSemi)) {
                rows.push_back(row);
            }
        }
    }
    return rows;
}

Rows loneRightRows(const Matches& matches, JoinKind kind) {
    Rows rows;
    if (leftMayBeNull(kind)) {
        for (RowIndex row = 0; row < matches.isRightMatched.size(); ++row) {
            if (matches.isRightMatched[row] == (kind == JoinKind::RightSemi)) {
                rows.push_back(row);
            }
        }
    }
    return rows;
}

struct RowPairs {
    Rows left;
    Rows right;
};

RowPairs matchingPairs(const Matches& matches) {
    std::size_t count = 0;
    for (const RowIndex bucket : matches.bucketOfLeft) {
        count += matches.buckets[bucket].size();
    }
    limits::checkItemCount(static_cast<double>(count));
    RowPairs pairs;
    pairs.left.reserve(count);
    pairs.right.reserve(count);
    for (RowIndex row = 0; row < matches.bucketOfLeft.size(); ++row) {
        for (const RowIndex match : matches.buckets[matches.bucketOfLeft[row]]) {
            pairs.left.push_back(row);
            pairs.right.push_back(match);
        }
    }
    return pairs;
}

RowPairs inRightOrder(const RowPairs& pairs, std::size_t rightRowCount) {
    const RowBuckets pairsOfRight(pairs.right, rightRowCount);
    RowPairs ordered;
    ordered.left.reserve(pairs.left.size());
    ordered.right.reserve(pairs.left.size());
    for (RowIndex row = 0; row < rightRowCount; ++row) {
        for (const RowIndex pair : pairsOfRight[row]) {
            ordered.left.push_back(pairs.left[pair]);
            ordered.right.push_back(row);
        }
    }
    return ordered;
}

/// The table without keys, and with types that allow the nulls that a join may put beside the
/// other side's lone rows.
Ref<const Table> asSide(const Table& table, bool mayBeNull) {
    TableColumns columns = columnsOf(table);
    if (mayBeNull) {
        for (TableColumn& column : columns) {
            column.type = orNull(column.type);
        }
    }
    return assembleTable(std::move(columns), table.rowCount());
}

void requireDistinctNames(const Matches& matches, std::span<const std::size_t> droppedFromRight) {
    for (const TableColumn& column : columnsExcept(*matches.right, droppedFromRight)) {
        if (matches.left->names().contains(column.name)) {
            fail("A join cannot give two columns named '{}'. Rename one of them, or use "
                 "Table.PrefixColumns or Table.NestedJoin.",
                 column.name);
        }
    }
}

Ref<const Table> sideBySide(const Matches& matches, JoinKind kind, RowPairs pairs,
                            std::span<const std::size_t> droppedFromRight) {
    const std::size_t rowCount = pairs.left.size();
    limits::checkItemCount(static_cast<double>(rowCount));
    TableColumns columns =
        columnsOf(*take(*asSide(*matches.left, leftMayBeNull(kind)), std::move(pairs.left)));
    const TableColumns right =
        columnsExcept(*take(*asSide(*matches.right, rightMayBeNull(kind)), std::move(pairs.right)),
                      droppedFromRight);
    columns.insert(columns.end(), right.begin(), right.end());
    return assembleTable(std::move(columns), rowCount);
}

TableColumn nestedColumn(Text name, const Table& source, bool mayBeNull, RowBuckets buckets,
                         Rows bucketOfCell, Ref<const Table> joinedTo = {}) {
    const Ref<const Table> side = asSide(source, mayBeNull);
    return {
        std::move(name),
        make<NestedTables>(side, std::move(buckets), std::move(bucketOfCell), std::move(joinedTo)),
        typeOf(side)};
}

} // namespace

Ref<const Table> flatJoin(const Matches& matches, JoinKind kind, JoinSide leading,
                          std::span<const std::size_t> droppedFromRight) {
    requireDistinctNames(matches, droppedFromRight);
    RowPairs pairs = keepsPairs(kind) ? matchingPairs(matches) : RowPairs();
    if (leading == JoinSide::Right) {
        pairs = inRightOrder(pairs, matches.right->rowCount());
    }
    for (const RowIndex row : loneRightRows(matches, kind)) {
        pairs.left.push_back(noRow);
        pairs.right.push_back(row);
    }
    for (const RowIndex row : loneLeftRows(matches, kind)) {
        pairs.left.push_back(row);
        pairs.right.push_back(noRow);
    }
    return sideBySide(matches, kind, std::move(pairs), droppedFromRight);
}

Ref<const Table> leftOuterJoin(const Matches& matches, const Rows& leftRows) {
    requireDistinctNames(matches, {});
    RowPairs pairs;
    for (const RowIndex row : leftRows) {
        const std::span<const RowIndex> found = matches.buckets[matches.bucketOfLeft[row]];
        const std::size_t count = pairs.left.size() + std::max<std::size_t>(found.size(), 1);
        limits::checkItemCount(static_cast<double>(count));
        pairs.left.resize(count, row);
        pairs.right.insert(pairs.right.end(), found.begin(), found.end());
        pairs.right.resize(count, noRow);
    }
    return sideBySide(matches, JoinKind::LeftOuter, std::move(pairs), {});
}

/// Only a left outer join gives a lone left row an empty table. The other kinds nest what
/// `flatJoin` gives, as in Power Query: a lone left row holds one row of nulls, and all the lone
/// right rows share one cell beside nulls.
Ref<const Table> nestedJoin(Matches matches, JoinKind kind, Text column, Rules rules) {
    if (kind == JoinKind::LeftOuter) {
        return withColumnAdded(
            *matches.left, nestedColumn(std::move(column), *matches.right, false,
                                        std::move(matches.buckets), std::move(matches.bucketOfLeft),
                                        rules == Rules::Excel ? matches.left : Ref<const Table>()));
    }
    Rows leftRows;
    Rows bucketOfCell;
    for (RowIndex row = 0; keepsPairs(kind) && row < matches.bucketOfLeft.size(); ++row) {
        if (!matches.buckets[matches.bucketOfLeft[row]].empty()) {
            leftRows.push_back(row);
            bucketOfCell.push_back(matches.bucketOfLeft[row]);
        }
    }
    if (const Rows lone = loneRightRows(matches, kind); !lone.empty()) {
        leftRows.push_back(noRow);
        bucketOfCell.push_back(matches.buckets.add(lone));
    }
    const RowIndex rowOfNulls = matches.buckets.add(Rows{noRow});
    for (const RowIndex row : loneLeftRows(matches, kind)) {
        leftRows.push_back(row);
        bucketOfCell.push_back(rowOfNulls);
    }
    const Ref<const Table> left = leftMayBeNull(kind) ? asSide(*matches.left, true) : matches.left;
    return withColumnAdded(*take(*left, std::move(leftRows)),
                           nestedColumn(std::move(column), *matches.right, rightMayBeNull(kind),
                                        std::move(matches.buckets), std::move(bucketOfCell)));
}

} // namespace cascade::m
