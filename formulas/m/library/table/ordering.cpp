#include "m/library/criteria/ordering.h"

#include "m/library/criteria/comparer.h"
#include "m/library/native_function.h"
#include "m/library/options.h"
#include "m/library/pair.h"
#include "m/library/table/arguments.h"
#include "m/library/table/excel_sort.h"
#include "m/library/table/row_functions.h"
#include "m/library/table/rows.h"
#include "m/library/table/streaming.h"
#include "m/values/key_rules.h"
#include "m/values/operators.h"
#include "m/values/typed_function.h"
#include "tables/selection.h"

#include <algorithm>

namespace cascade::m {
namespace {

/// A table's comparison criteria: a column's name, a function that gives a row's key, a function
/// that compares two rows, a list of one of those and perhaps an Order, or a list of any of these.
class RowOrdering {
public:
    RowOrdering(const Call& call, std::size_t criteria)
        : context_(call.context()), table_(call.table(0)) {
        if (call[criteria].is(Kind::List) && !hasOrder(call[criteria])) {
            for (const Value& slot : call.list(criteria).slots()) {
                addLevel(orRaise(forced(slot)));
            }
        } else {
            addLevel(call[criteria]);
        }
    }

    /// Ties keep their order.
    Rows sorted() const {
        if (hasOnlyKeys()) {
            std::vector<SortKey> keys;
            keys.reserve(levels_.size());
            for (const Level& level : levels_) {
                keys.push_back({level.keys, level.isDescending});
            }
            return sortedRows(context_, keys, table_.rowCount());
        }
        // A list's ordering is safe when a user's comparer contradicts itself.
        const Ordering ofRowNumbers(
            makeFunction("(left as number, right as number) as number", [this](const Call& call) {
                return numberOf(compareRows(call.count(0), call.count(1)));
            }));
        std::vector<Value> rowNumbers(table_.rowCount());
        for (std::size_t row = 0; row < rowNumbers.size(); ++row) {
            rowNumbers[row] = numberOf(row);
        }
        const std::vector<std::size_t> positions =
            ofRowNumbers.sortedPositions(context_, rowNumbers);
        return {positions.begin(), positions.end()};
    }

    Rows sortedAsExcel() const {
        const auto compare = [this](RowIndex left, RowIndex right) {
            return compareRows(left, right);
        };
        return hasOnlyKeys() ? tiesOrderedAsExcel(context_, sorted(), compare)
                             : rowsSortedAsExcel(context_, table_.rowCount(), compare);
    }

    /// The first of the sorted rows, or with `Order::Descending` the last. There must be one.
    std::size_t extreme(Order end) const {
        std::size_t best = 0;
        for (std::size_t row = 1; row < table_.rowCount(); ++row) {
            context_.checkCancelled();
            if ((compareRows(row, best) < 0) == (end == Order::Ascending)) {
                best = row;
            }
        }
        return best;
    }

    /// Empty if a comparer decides.
    std::optional<std::vector<plans::step::Sort::Key>> plannedKeys() const {
        if (!hasOnlyKeys()) {
            return std::nullopt;
        }
        std::vector<plans::step::Sort::Key> keys;
        keys.reserve(levels_.size());
        for (const Level& level : levels_) {
            keys.push_back(
                {level.by.is(Kind::Text)
                     ? plans::columnOf(table_.names(), columnIndex(table_, level.by.asText()))
                     : rowFormulaOf(context_, table_, level.by.as<Function>()),
                 level.isDescending});
        }
        return keys;
    }

    int compareRows(std::size_t left, std::size_t right) const {
        for (const Level& level : levels_) {
            const int order =
                level.keys ? compare(level.keys->at(left), level.keys->at(right))
                           : level.comparer.compare(context_, table_.row(left), table_.row(right));
            if (order != 0) {
                return level.isDescending ? -order : order;
            }
        }
        return 0;
    }

private:
    struct Level {
        Value by;               ///< A column's name, or a function.
        Ref<const Column> keys; ///< Absent where the comparer takes whole rows.
        Comparer comparer;
        bool isDescending = false;
    };

    bool hasOnlyKeys() const {
        return std::ranges::all_of(levels_, [](const Level& level) { return bool(level.keys); });
    }

    static bool hasOrder(const Value& criterion) {
        return criterion.is(Kind::List) && isPair(criterion.as<List>()) &&
               criterion.as<List>().at(1).isNumeric();
    }

    void addLevel(const Value& criterion) {
        const bool isOrdered = hasOrder(criterion);
        const bool isAlone =
            criterion.is(Kind::List) && criterion.as<List>().has(0) && !criterion.as<List>().has(1);
        const Value by = isOrdered || isAlone ? criterion.as<List>().at(0) : criterion;
        const Order order = isOrdered ? orderFrom(criterion.as<List>().at(1)) : Order::Ascending;
        Level level{.by = by, .isDescending = order == Order::Descending};
        if (by.is(Kind::Text)) {
            level.keys = share(table_.column(columnIndex(table_, by.asText())));
        } else if (!by.is(Kind::Function)) {
            fail("A sort criterion must be a column's name or a function, alone or in a list with "
                 "an Order, not {}.",
                 describe(by));
        } else if (isComparer(by)) {
            level.comparer = Comparer(by);
        } else {
            level.keys = rowFunctionColumn(context_, table_, by.as<Function>());
        }
        levels_.push_back(std::move(level));
    }

    Context& context_;
    const Table& table_;
    std::vector<Level> levels_;
};

bool sortsAsExcel(const Call& call) {
    return call.context().environment().rules == Rules::Excel;
}

Value sort(const Call& call) {
    const RowOrdering ordering(call, 1);
    return take(call.table(0), sortsAsExcel(call) ? ordering.sortedAsExcel() : ordering.sorted());
}

plans::Step sortStep(const Call& call) {
    if (auto keys = RowOrdering(call, 1).plannedKeys()) {
        return plans::step::Sort{std::move(*keys), !sortsAsExcel(call)};
    }
    return plans::step::AllRows{call.name()};
}

Value extreme(const Call& call, Order order) {
    const RowOrdering ordering(call, 1);
    return call.table(0).rowCount() == 0 ? call[2] : call.table(0).row(ordering.extreme(order));
}

Value extremes(const Call& call, Order order) {
    Rows rows = RowOrdering(call, 1).sorted();
    if (order == Order::Descending) {
        std::ranges::reverse(rows);
    }
    return firstRows(call.context(), *take(call.table(0), std::move(rows)), call[2]);
}

enum class RankKind : std::uint8_t { Competition, Dense, Ordinal };

Value addRankColumn(const Call& call) {
    const Options options(call, 3, {u"RankKind"});
    const RankKind kind = memberOr(options[u"RankKind"], "RankKind", RankKind::Competition);
    const RowOrdering ordering(call, 2);
    Rows rows = ordering.sorted();
    std::vector<Value> ranks;
    ranks.reserve(rows.size());
    std::size_t rank = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        call.context().checkCancelled();
        if (i == 0 || kind == RankKind::Ordinal ||
            ordering.compareRows(rows[i - 1], rows[i]) != 0) {
            rank = kind == RankKind::Dense ? rank + 1 : i + 1;
        }
        ranks.push_back(numberOf(rank));
    }
    return withColumnAdded(
        *take(call.table(0), std::move(rows)),
        {call[1].shareText(), makeColumn(std::move(ranks)), claimedType(TypeClaim::Int64)});
}

constexpr Declaration declarations[] = {
    {"Table.Sort(table as table, comparisonCriteria as any) as table",
     "Puts the rows in order, by columns or by functions of the row. Equal rows keep theirs, "
     "except under Excel's rules.",
     R"(Table.Sort(#table({"a"}, {{2}, {7}, {4}}), {"a", Order.Descending}))",
     R"(#table({"a"}, {{7}, {4}, {2}}))", afterAllRows<sort, sortStep>},
    {"Table.Min(table as table, comparisonCriteria as any, optional default as any) as any",
     "Gives the least row, the first of equals, or the default if there is none.",
     R"(Table.Min(#table({"a"}, {{4}, {2}}), "a"))", "[a = 2]",
     [](const Call& call) { return extreme(call, Order::Ascending); }},
    {"Table.Max(table as table, comparisonCriteria as any, optional default as any) as any",
     "Gives the greatest row, the last of equals, or the default if there is none.",
     R"(Table.Max(#table({"a"}, {{4}, {2}}), "a"))", "[a = 4]",
     [](const Call& call) { return extreme(call, Order::Descending); }},
    {"Table.MinN(table as table, comparisonCriteria as any, countOrCondition as any) as table",
     "Gives the least rows, upward: so many, or while they meet a condition.",
     R"(Table.MinN(#table({"a"}, {{4}, {7}, {2}}), "a", 2))", R"(#table({"a"}, {{2}, {4}}))",
     [](const Call& call) { return extremes(call, Order::Ascending); }},
    {"Table.MaxN(table as table, comparisonCriteria as any, countOrCondition as any) as table",
     "Gives the greatest rows, downward: so many, or while they meet a condition.",
     R"(Table.MaxN(#table({"a"}, {{4}, {7}, {2}}), "a", 2))", R"(#table({"a"}, {{7}, {4}}))",
     [](const Call& call) { return extremes(call, Order::Descending); }},
    {"Table.AddRankColumn(table as table, newColumnName as text, comparisonCriteria as any, "
     "optional options as nullable record) as table",
     "Sorts the rows and adds their ranks. The option RankKind says how ties count.",
     R"(Table.AddRankColumn(#table({"a"}, {{7}, {4}, {4}}), "rank", "a"))",
     R"(#table({"a", "rank"}, {{4, 1}, {4, 1}, {7, 3}}))", addRankColumn},
};

} // namespace

Family tableOrderingFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
