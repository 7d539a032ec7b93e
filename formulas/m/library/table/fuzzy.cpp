#include "core/runtime/cancel_scope.h"
#include "core/runtime/function_ref.h"
#include "core/runtime/limits.h"
#include "culture/culture.h"
#include "m/library/conversions.h"
#include "m/library/options.h"
#include "m/library/table/arguments.h"
#include "m/library/table/grouping.h"
#include "m/library/table/join_result.h"
#include "m/library/table/similarity.h"
#include "m/values/key_rules.h"
#include "tables/parallel.h"
#include "tables/selection.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cascade::m {
namespace {

/// The distinct keys of one table, ready to be compared.
struct FuzzyKeys {
    Groups groups;
    /// For each group, a phrase for each key column. Null has none.
    std::vector<std::vector<std::optional<Similarity::Phrase>>> phrases;
};

/// Power Query lets only the first table of a join have key columns of type any.
enum class Untyped : std::uint8_t { Refused, Allowed };

/// The options that all the fuzzy functions have.
class FuzzyMatcher {
public:
    FuzzyMatcher(Context& context, const Options& options)
        : context_(context),
          similarity_(options.has(u"Culture") ? cultureOf(context, options[u"Culture"])
                                              : Culture::invariant(),
                      options.logical(u"IgnoreCase", true), options.logical(u"IgnoreSpace", true)),
          threshold_(options.number(u"Threshold", 0.8)) {
        if (std::isnan(threshold_) || threshold_ < 0 || threshold_ > 1) {
            fail("The Threshold must be from 0 to 1, not {}.", threshold_);
        }
        if (options.has(u"TransformationTable")) {
            addSynonyms(expectTable(options[u"TransformationTable"]));
        }
    }

    FuzzyKeys keysOf(const Table& table, const std::vector<std::size_t>& indexes,
                     Untyped untyped = Untyped::Refused) const {
        if (indexes.empty()) {
            fail("Fuzzy matching needs a key column.");
        }
        for (const std::size_t index : indexes) {
            const TypeKind kind = columnTypeOf(table, index).as<Type>().typeKind();
            if (kind != TypeKind::Text && (kind != TypeKind::Any || untyped == Untyped::Refused)) {
                fail("Fuzzy matching needs columns of type text, and '{}' is not. Give it that "
                     "type with Table.TransformColumnTypes.",
                     table.names()[index]);
            }
        }
        FuzzyKeys keys{groupRows(context_, cellsOf(columnsAt(table, indexes)), table.rowCount()),
                       {}};
        for (const RowIndex row : keys.groups.firstRows) {
            context_.checkCancelled();
            auto& phrases = keys.phrases.emplace_back();
            for (const std::size_t index : indexes) {
                const Value cell = table.column(index).at(row);
                phrases.push_back(cell.isNull()
                                      ? std::nullopt
                                      : std::optional(similarity_.phrase(expectText(cell))));
            }
        }
        return keys;
    }

    /// The mean score of the key columns, if it reaches the threshold. Null is like null alone.
    std::optional<double> match(const FuzzyKeys& left, std::size_t leftKey, const FuzzyKeys& right,
                                std::size_t rightKey) const {
        context_.checkCancelled();
        const auto& ones = left.phrases[leftKey];
        const auto& others = right.phrases[rightKey];
        const auto count = static_cast<double>(ones.size());
        const double floor = 1 - (1 - threshold_) * count;
        double sum = 0;
        for (std::size_t column = 0; column < ones.size(); ++column) {
            if (ones[column] && others[column]) {
                sum += similarity_.score(*ones[column], *others[column], floor);
            } else if (!ones[column] && !others[column]) {
                sum += 1;
            }
        }
        return sum > 0 && sum / count >= threshold_ ? std::optional(sum / count) : std::nullopt;
    }

private:
    void addSynonyms(const Table& table) {
        const std::vector<std::size_t> columns =
            columnIndexes(table, std::vector<Text>{u"From", u"To"});
        for (std::size_t row = 0; row < table.rowCount(); ++row) {
            context_.checkCancelled();
            similarity_.addSynonym(expectText(table.column(columns[0]).at(row)),
                                   expectText(table.column(columns[1]).at(row)));
        }
    }

    const Context& context_;
    Similarity similarity_;
    double threshold_;
};

/// Scores are shown to two places, as Power Query shows them, and only a full match is 1.
Value shownScore(double score) {
    return score == 1 ? score : std::min(std::round(score * 100), 99.0) / 100;
}

TableColumn scoreColumn(const Options& options, Ref<const Column> scores) {
    return {options.text(u"SimilarityColumnName"), std::move(scores),
            primitiveType(TypeKind::Number, true)};
}

struct Candidate {
    RowIndex row = 0;
    double score = 0;
};

using Candidates = std::vector<Candidate>;

/// The right rows that match one left key, the best first, and no more than `limit`.
Candidates candidatesFor(const FuzzyMatcher& matcher, const FuzzyKeys& left, std::size_t leftKey,
                         const FuzzyKeys& right, const RowBuckets& rowsOfRight, std::size_t limit) {
    Candidates candidates;
    for (std::size_t key = 0; key < right.phrases.size(); ++key) {
        if (const std::optional<double> score = matcher.match(left, leftKey, right, key)) {
            for (const RowIndex row : rowsOfRight[key]) {
                candidates.push_back({row, *score});
            }
        }
    }
    std::ranges::sort(candidates, [](const Candidate& one, const Candidate& other) {
        return one.score != other.score ? one.score > other.score : one.row < other.row;
    });
    candidates.resize(std::min(limit, candidates.size()));
    return candidates;
}

/// Finds the candidates of a few keys at a time on all cores, and hands them on in order.
void forEachInOrder(std::size_t keyCount, FunctionRef<Candidates(std::size_t)> candidatesOf,
                    FunctionRef<void(const Candidates&)> use) {
    constexpr std::size_t keysAtOnce = 64;
    for (std::size_t first = 0; first < keyCount; first += keysAtOnce) {
        std::vector<Candidates> found(std::min(keysAtOnce, keyCount - first));
        parallelFor(found.size(), [&](std::size_t key) { found[key] = candidatesOf(first + key); });
        std::ranges::for_each(found, use);
    }
}

/// One right row can match several keys with different scores, so each match is a row of its own,
/// after the right table's.
Matches similarKeys(const Call& call, std::size_t optionsIndex) {
    const Options options(call, optionsIndex,
                          {u"ConcurrentRequests", u"Culture", u"IgnoreCase", u"IgnoreSpace",
                           u"NumberOfMatches", u"SimilarityColumnName", u"Threshold",
                           u"TransformationTable"});
    // It only hints at a number of threads, and changes no result.
    if (const double threads = options.number(u"ConcurrentRequests", 1);
        threads < 1 || threads > 8) {
        fail("ConcurrentRequests must be from 1 to 8, not {}.", threads);
    }
    const std::size_t limit =
        options.has(u"NumberOfMatches") ? expectCount(options[u"NumberOfMatches"]) : SIZE_MAX;
    const FuzzyMatcher matcher(call.context(), options);
    const Table& rightTable = call.table(2);
    const JoinKeys columns = joinKeysFrom(call, rightTable);
    const FuzzyKeys left = matcher.keysOf(call.table(0), columns.left, Untyped::Allowed);
    const FuzzyKeys right = matcher.keysOf(rightTable, columns.right);
    const RowBuckets rowsOfRight(right.groups.groupOfRow, right.phrases.size());

    Matches matches{.left = share(call.table(0)),
                    .right = {},
                    .bucketOfLeft = left.groups.groupOfRow,
                    .buckets = {},
                    .isRightMatched = std::vector<bool>(rightTable.rowCount())};
    Rows sources(rightTable.rowCount());
    std::iota(sources.begin(), sources.end(), 0);
    std::vector<Value> scores(sources.size());
    const auto candidatesOf = [&](std::size_t key) {
        const CancelScope onThisThread(call.context().environment().cancel.get());
        return candidatesFor(matcher, left, key, right, rowsOfRight, limit);
    };
    forEachInOrder(left.phrases.size(), candidatesOf, [&](const Candidates& candidates) {
        limits::checkItemCount(static_cast<double>(sources.size() + candidates.size()));
        Rows bucket;
        for (const auto [row, score] : candidates) {
            bucket.push_back(static_cast<RowIndex>(sources.size()));
            sources.push_back(row);
            scores.push_back(shownScore(score));
            matches.isRightMatched[row] = true;
        }
        matches.buckets.add(bucket);
    });
    matches.right = take(rightTable, std::move(sources));
    if (options.has(u"SimilarityColumnName")) {
        matches.right =
            withColumnAdded(*matches.right, scoreColumn(options, makeColumn(std::move(scores))));
    }
    return matches;
}

struct Clusters {
    /// `firstRows` has the row that represents each cluster.
    Groups groups;
    /// For each row: how like its representative it is.
    Ref<const Column> scores;
};

/// The keys in the order in which they may found a cluster: the commonest first, but those that
/// the transformation table rewrites last, so that a `To` value represents its `From` values.
Rows foundingOrder(const FuzzyKeys& keys) {
    std::vector<std::pair<bool, std::ptrdiff_t>> ranks;
    for (const auto& phrases : keys.phrases) {
        const auto isRewritten = [](const auto& phrase) { return phrase && phrase->isRewritten(); };
        ranks.emplace_back(std::ranges::any_of(phrases, isRewritten), 0);
    }
    for (const RowIndex key : keys.groups.groupOfRow) {
        --ranks[key].second;
    }
    Rows order(ranks.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](RowIndex key) { return ranks[key]; });
    return order;
}

/// Each key joins the founder that it is most like, or else becomes one.
Clusters clustersOf(const Call& call, const Options& options) {
    const FuzzyMatcher matcher(call.context(), options);
    const FuzzyKeys keys = matcher.keysOf(call.table(0), columnIndexes(call.table(0), call[1]));
    Rows founders;
    Rows founderOfKey(keys.phrases.size());
    std::vector<Value> scores(keys.phrases.size());
    for (const RowIndex key : foundingOrder(keys)) {
        double best = 0;
        founderOfKey[key] = key;
        for (const RowIndex founder : founders) {
            if (const double score = matcher.match(keys, key, keys, founder).value_or(0);
                score > best) {
                best = score;
                founderOfKey[key] = founder;
            }
        }
        scores[key] = shownScore(best > 0 ? best : 1);
        if (founderOfKey[key] == key) {
            founders.push_back(key);
        }
    }
    Clusters clusters{{}, take(*makeColumn(std::move(scores)), keys.groups.groupOfRow)};
    Rows clusterOfFounder(founderOfKey.size(), noRow);
    for (const RowIndex key : keys.groups.groupOfRow) {
        RowIndex& cluster = clusterOfFounder[founderOfKey[key]];
        if (cluster == noRow) {
            cluster = static_cast<RowIndex>(clusters.groups.firstRows.size());
            clusters.groups.firstRows.push_back(keys.groups.firstRows[founderOfKey[key]]);
        }
        clusters.groups.groupOfRow.push_back(cluster);
    }
    return clusters;
}

Options clusterOptions(const Call& call) {
    return {call,
            3,
            {u"Culture", u"IgnoreCase", u"IgnoreSpace", u"SimilarityColumnName", u"Threshold",
             u"TransformationTable"}};
}

Ref<const Table> withScores(const Table& table, const Options& options, const Clusters& clusters) {
    return options.has(u"SimilarityColumnName")
               ? withColumnAdded(table, scoreColumn(options, clusters.scores))
               : share(table);
}

Value addClusterColumn(const Call& call) {
    const Table& table = call.table(0);
    const Options options = clusterOptions(call);
    const Clusters clusters = clustersOf(call, options);
    const TableColumn source = columnAt(table, columnIndex(table, call.text(1)));
    const Ref<const Column> representatives =
        take(*take(*source.cells, clusters.groups.firstRows), clusters.groups.groupOfRow);
    return withScores(*withColumnAdded(table, {call[2].shareText(), representatives, source.type}),
                      options, clusters);
}

/// The scores belong to rows, so the aggregations find them among their group's columns.
Value fuzzyGroup(const Call& call) {
    const Table& table = call.table(0);
    const Options options = clusterOptions(call);
    const Clusters clusters = clustersOf(call, options);
    return assembleTable(summarize(call, *withScores(table, options, clusters),
                                   columnsAt(table, columnIndexes(table, call[1])),
                                   clusters.groups),
                         clusters.groups.firstRows.size());
}

constexpr Declaration declarations[] = {
    {"Table.FuzzyJoin(table1 as table, key1 as any, table2 as table, key2 as any, optional "
     "joinKind as nullable number, optional joinOptions as nullable record) as table",
     "Sets rows with similar text keys side by side. The options are Threshold, IgnoreCase, "
     "IgnoreSpace, Culture, NumberOfMatches, SimilarityColumnName, TransformationTable and "
     "ConcurrentRequests.",
     R"(Table.FuzzyJoin(#table(type table [a = text], {{"Willow"}}), "a", )"
     R"(#table(type table [b = text], {{"wilow"}, {"oak"}}), "b"))",
     R"(#table({"a", "b"}, {{"Willow", "wilow"}}))",
     [](const Call& call) -> Value {
         const JoinKind kind = memberOr(call[4], "JoinKind", JoinKind::Inner);
         return flatJoin(similarKeys(call, 5), kind, JoinSide::Left);
     }},
    {"Table.FuzzyNestedJoin(table1 as table, key1 as any, table2 as table, key2 as any, "
     "newColumnName as text, optional joinKind as nullable number, optional joinOptions as "
     "nullable record) as table",
     "Adds a column of tables, with the second table's rows whose text keys are like each row's. "
     "The options are those of Table.FuzzyJoin.",
     R"(Table.FuzzyNestedJoin(#table(type table [a = text], {{"Willow"}}), "a", )"
     R"(#table(type table [b = text], {{"wilow"}, {"oak"}}), "b", "found"){0}[found])",
     R"(#table({"b"}, {{"wilow"}}))",
     [](const Call& call) -> Value {
         const JoinKind kind = memberOr(call[5], "JoinKind", JoinKind::LeftOuter);
         return nestedJoin(similarKeys(call, 6), kind, call[4].shareText());
     }},
    {"Table.FuzzyGroup(table as table, key as any, aggregatedColumns as list, optional options as "
     "nullable record) as table",
     "Gives a row for each cluster of similar text keys, under its commonest spelling. The options "
     "are those of Table.AddFuzzyClusterColumn.",
     R"(Table.FuzzyGroup(#table(type table [a = text], {{"Willow"}, {"wilow"}}), "a", )"
     R"({"n", Table.RowCount}))",
     R"(#table({"a", "n"}, {{"Willow", 2}}))", fuzzyGroup},
    {"Table.AddFuzzyClusterColumn(table as table, columnName as text, newColumnName as text, "
     "optional options as nullable record) as table",
     "Adds a column with the commonest spelling among the texts that are like each row's. The "
     "options are Threshold, IgnoreCase, IgnoreSpace, Culture, SimilarityColumnName and "
     "TransformationTable.",
     R"(Table.AddFuzzyClusterColumn(#table(type table [a = text], {{"Willow"}, {"wilow"}}), )"
     R"("a", "b")[b])",
     R"({"Willow", "Willow"})", addClusterColumn},
};

} // namespace

Family tableFuzzyFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
