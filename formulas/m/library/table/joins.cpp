#include "m/library/library.h"
#include "m/library/table/arguments.h"
#include "m/library/table/excel_join.h"
#include "m/library/table/join_result.h"
#include "m/library/table/row_equation.h"
#include "m/library/table/streaming.h"
#include "m/values/key_rules.h"
#include "tables/selection.h"

namespace cascade::m {
namespace {

/// How one pair of key columns is compared.
struct KeyEquality {
    Comparer comparer;
    bool matchesNulls = true;
};

std::vector<KeyEquality> equalitiesFrom(const Value& comparers, std::size_t keyCount) {
    std::vector<KeyEquality> equalities(keyCount);
    if (comparers.isNull()) {
        return equalities;
    }
    const List& list = comparers.as<List>();
    if (list.size() != keyCount) {
        fail("There are {} key columns, but {} comparers for them.", keyCount, list.size());
    }
    for (std::size_t key = 0; key < keyCount; ++key) {
        const Value function = list.at(key);
        const std::string_view name = libraryNameOf(expectFunction(function));
        if (name == "Value.NullableEquals") {
            equalities[key].matchesNulls = false;
        } else if (name != "Value.Equals") {
            equalities[key].comparer = Comparer(function);
        }
        if (!equalities[key].comparer.isBuiltIn()) {
            fail("A join's keys can be compared only by Value.Equals, Value.NullableEquals or a "
                 "comparer of the library.");
        }
    }
    return equalities;
}

/// Numbers the keys of both tables as one column, the right's first. Null matches null.
Matches equalKeys(const Call& call, const Table& right, const Value& comparers) {
    const Table& left = call.table(0);
    const JoinKeys keys = joinKeysFrom(call, right);
    const std::vector<KeyEquality> equalities = equalitiesFrom(comparers, keys.left.size());
    std::vector<Ref<const Column>> both;
    for (std::size_t key = 0; key < equalities.size(); ++key) {
        const Ref<const Column> cells =
            concatenate({share(right.column(keys.right[key])), share(left.column(keys.left[key]))});
        both.push_back(comparerKeys(call.context(), *cells, equalities[key].comparer));
    }
    const Groups groups = groupRows(call.context(), both, right.rowCount() + left.rowCount());
    const std::span<const RowIndex> keyOfRight =
        std::span(groups.groupOfRow).first(right.rowCount());
    const std::span<const RowIndex> keyOfLeft = std::span(groups.groupOfRow).last(left.rowCount());

    Matches matches{.left = share(left),
                    .right = share(right),
                    .bucketOfLeft = {keyOfLeft.begin(), keyOfLeft.end()},
                    .buckets = RowBuckets(keyOfRight, groups.firstRows.size()),
                    .isRightMatched = std::vector<bool>(right.rowCount())};
    const RowIndex noMatches = matches.buckets.add({});
    for (std::size_t key = 0; key < equalities.size(); ++key) {
        for (std::size_t row = 0; !equalities[key].matchesNulls && row < left.rowCount(); ++row) {
            if (left.column(keys.left[key]).at(row).isNull()) {
                matches.bucketOfLeft[row] = noMatches;
            }
        }
    }
    std::vector<bool> isSought(matches.buckets.size());
    for (const RowIndex bucket : matches.bucketOfLeft) {
        isSought[bucket] = true;
    }
    for (std::size_t row = 0; row < right.rowCount(); ++row) {
        matches.isRightMatched[row] = isSought[keyOfRight[row]];
    }
    return matches;
}

enum class JoinAlgorithm : std::uint8_t {
    Dynamic,
    PairwiseHash,
    SortMerge,
    LeftHash,
    RightHash,
    LeftIndex,
    RightIndex,
};

/// Every algorithm finds the same rows here. What it decides is their order: that of the table
/// which Power Query would read through while it holds the other in memory.
JoinSide leadingSide(JoinAlgorithm algorithm, const Table& left, const Table& right) {
    switch (algorithm) {
    case JoinAlgorithm::Dynamic:
    case JoinAlgorithm::PairwiseHash:
        return right.rowCount() > left.rowCount() ? JoinSide::Right : JoinSide::Left;
    case JoinAlgorithm::LeftHash:
    case JoinAlgorithm::LeftIndex:
        return JoinSide::Right;
    default:
        return JoinSide::Left;
    }
}

/// Both joins take the right table, and their comparers, at the same places.
constexpr std::size_t rightTable = 2;
constexpr std::size_t keyComparers = 6;

plans::Step stepOf(const Call& call, JoinKind kind, bool nests) {
    if (!call[keyComparers].isNull()) {
        return plans::step::AllRows{call.name()};
    }
    JoinKeys keys = joinKeysFrom(call, call.table(rightTable));
    return plans::step::Join{kind, std::move(keys.left), std::move(keys.right), nests};
}

JoinKind flatKindOf(const Call& call) {
    return memberOr(call[4], "JoinKind", JoinKind::Inner);
}

Value joinHeld(const Call& call) {
    const Table& left = call.table(0);
    const Table& right = call.table(rightTable);
    const JoinKind kind = flatKindOf(call);
    const JoinAlgorithm algorithm = memberOr(call[5], "JoinAlgorithm", JoinAlgorithm::Dynamic);
    // Only in an inner join are two key columns the same throughout, so that one can serve.
    std::vector<std::size_t> sharedKeys;
    const JoinKeys keys = joinKeysFrom(call, right);
    for (std::size_t key = 0; kind == JoinKind::Inner && key < keys.left.size(); ++key) {
        if (left.names()[keys.left[key]] == right.names()[keys.right[key]]) {
            sharedKeys.push_back(keys.right[key]);
        }
    }
    const Matches matches = equalKeys(call, right, call[keyComparers]);
    if (kind == JoinKind::LeftOuter && algorithm <= JoinAlgorithm::PairwiseHash &&
        call.context().environment().rules == Rules::Excel) {
        return leftOuterJoin(matches, leftRowsJoinedAsExcel(matches.bucketOfLeft, matches.buckets,
                                                            right.rowCount()));
    }
    return flatJoin(matches, kind, leadingSide(algorithm, left, right), sharedKeys);
}

Value join(const Call& call) {
    return afterAllRows(
        call, joinHeld, [](const Call& own) { return stepOf(own, flatKindOf(own), false); },
        rightTable);
}

JoinKind nestedKindOf(const Call& call) {
    return memberOr(call[5], "JoinKind", JoinKind::LeftOuter);
}

Value joinNestedHeld(const Call& call) {
    return nestedJoin(equalKeys(call, call.table(rightTable), call[keyComparers]),
                      nestedKindOf(call), call[4].shareText(), call.context().environment().rules);
}

/// Whether each row of the result comes of one left row alone, in their order.
bool followsLeftRows(JoinKind kind, Rules rules) {
    return kind == JoinKind::Inner || kind == JoinKind::LeftAnti || kind == JoinKind::LeftSemi ||
           (kind == JoinKind::LeftOuter && rules != Rules::Excel);
}

/// Serves Table.AddJoinColumn too, which has no optional arguments.
Value joinNested(const Call& given) {
    std::vector<Value> arguments(given.arguments().begin(), given.arguments().end());
    if (given[rightTable].is(Kind::Function)) {
        arguments[rightTable] = given.function(rightTable)(given.context(), {});
    }
    expectTable(arguments[rightTable]);
    const Call call(given.context(), given.name(), arguments);
    const StepOf step = [](const Call& own) { return stepOf(own, nestedKindOf(own), true); };
    return followsLeftRows(nestedKindOf(call), call.context().environment().rules)
               ? rowByRowBeside(call, joinNestedHeld, step, rightTable)
               : afterAllRows(call, joinNestedHeld, step, rightTable);
}

constexpr Declaration declarations[] = {
    {"Table.Join(table1 as table, key1 as any, table2 as table, key2 as any, optional joinKind as "
     "nullable number, optional joinAlgorithm as nullable number, optional keyEqualityComparers "
     "as nullable list) as table",
     "Sets rows with equal keys side by side. The join is an inner one by default.",
     R"(Table.Join(#table({"k", "a"}, {{1, "x"}, {2, "y"}}), "k", #table({"k", "b"}, {{2, 9}}), "k"))",
     R"(#table({"k", "a", "b"}, {{2, "y", 9}}))", join},
    {"Table.NestedJoin(table1 as table, key1 as any, table2 as any, key2 as any, newColumnName as "
     "text, optional joinKind as nullable number, optional keyEqualityComparers as nullable list) "
     "as table",
     "Adds a column of tables, with the second table's rows that have each row's key. The join is "
     "a left outer one by default.",
     R"(Table.NestedJoin(#table({"k"}, {{2}}), "k", #table({"j"}, {{1}, {2}}), "j", "found"))",
     R"(#table({"k", "found"}, {{2, #table({"j"}, {{2}})}}))", joinNested},
    {"Table.AddJoinColumn(table1 as table, key1 as any, table2 as any, key2 as any, newColumnName "
     "as text) as table",
     "Does a left outer Table.NestedJoin. The second table may be a function that gives it.",
     R"(Table.AddJoinColumn(#table({"k"}, {{3}}), "k", () => #table({"j"}, {{1}}), "j", "found"))",
     R"(#table({"k", "found"}, {{3, #table({"j"}, {})}}))", joinNested},
};

} // namespace

Family tableJoinsFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
