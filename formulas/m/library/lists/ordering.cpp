#include "m/library/criteria/ordering.h"

#include "m/library/enumerations.h"
#include "m/library/items.h"
#include "m/library/options.h"
#include "m/values/operators.h"
#include "tables/aggregates.h"

#include <algorithm>
#include <cmath>

namespace cascade::m {
namespace {

std::vector<Value> sortedItems(const Call& call, const Ordering& ordering, Nulls nulls) {
    std::vector<Value> items = calculatedItems(call.context(), call.list(0), nulls);
    std::vector<Value> sorted;
    sorted.reserve(items.size());
    for (const std::size_t position : ordering.sortedPositions(call.context(), items)) {
        sorted.push_back(std::move(items[position]));
    }
    return sorted;
}

/// Min, Max, MinN and MaxN all take the criteria third and `includeNulls` fourth.
Nulls nullsOf(const Call& call) {
    return call.flag(3) ? Nulls::Keep : Nulls::Skip;
}

Value extreme(const Call& call, Order order) {
    if (call.has(2)) {
        const Ordering ordering(call[2]);
        const std::vector<Value> items =
            calculatedItems(call.context(), call.list(0), nullsOf(call));
        return items.empty() ? call[1]
                             : items[ordering.extremePosition(call.context(), items, order)];
    }
    const bool keepsNulls = nullsOf(call) == Nulls::Keep;
    if (const auto* column = dynamic_cast<const Column*>(&call.list(0)); column && !keepsNulls) {
        // Decimals that differ may be the same double, and then the first is the one.
        const std::optional<Value> found =
            extremeOf(call.context(), *column,
                      order == Order::Ascending ? Extreme::Least : Extreme::Greatest);
        if (found && !found->is(Kind::Decimal)) {
            return found->isNull() ? call[1] : *found;
        }
    }
    const int better = order == Order::Ascending ? -1 : 1;
    std::optional<Value> best;
    forEachItem(call.context(), call.list(0), [&](const Value& item) {
        if ((keepsNulls || !item.isNull()) && (!best || compare(item, *best) == better)) {
            best = item;
        }
    });
    return best.value_or(call[1]);
}

Value extremes(const Call& call, Order order) {
    std::vector<Value> sorted = sortedItems(call, Ordering(call[2]), nullsOf(call));
    if (order == Order::Descending) {
        std::ranges::reverse(sorted);
    }
    return firstItems(call.context(), *makeList(std::move(sorted)),
                      call.has(1) ? call[1] : Value(1.0));
}

/// The value that is `fraction` of the way from one number, moment or duration to another.
Value between(const Value& low, const Value& high, double fraction) {
    if (fraction == 0 || equal(low, high)) {
        return low;
    }
    return add(low, multiply(subtract(high, low), fraction));
}

Value median(const Call& call) {
    const std::vector<Value> sorted = sortedItems(call, Ordering(call[1]), Nulls::Skip);
    if (sorted.empty()) {
        return {};
    }
    const Value& low = sorted[(sorted.size() - 1) / 2];
    const Value& high = sorted[sorted.size() / 2];
    if (sorted.size() % 2 == 1) {
        return low;
    }
    if (std::ranges::all_of(sorted, &Value::isNumeric)) {
        return low.toDouble() / 2 + high.toDouble() / 2;
    }
    const bool hasMiddle = low.is(Kind::DateTime) || low.is(Kind::Duration) || low.is(Kind::Time);
    const auto isAlike = [&](const Value& item) { return item.is(low.kind()); };
    return hasMiddle && std::ranges::all_of(sorted, isAlike) ? between(low, high, 0.5) : low;
}

enum class PercentileMode : std::uint8_t { ExcelInc = 1, ExcelExc, SqlDisc, SqlCont };

Value percentileOf(const std::vector<Value>& sorted, double share, PercentileMode mode) {
    if (std::isnan(share) || share < 0 || share > 1) {
        fail("A percentile must be from 0 to 1, not {}.", share);
    }
    if (sorted.empty()) {
        return {};
    }
    const auto count = static_cast<double>(sorted.size());
    double position = share * (count - 1);
    if (mode == PercentileMode::SqlDisc) {
        // 0.7 * 10 is a shade over 7, which must not round up.
        position = std::max(std::ceil(share * count * (1 - 1e-15)) - 1, 0.0);
    } else if (mode == PercentileMode::ExcelExc) {
        position = share * (count + 1) - 1;
        if (position < 0 || position > count - 1) {
            fail("PercentileMode.ExcelExc has no percentile {} of {} items.", share, sorted.size());
        }
    }
    const auto below = static_cast<std::size_t>(position);
    return between(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)],
                   position - std::floor(position));
}

Value percentile(const Call& call) {
    const Options options(call, 2, {u"PercentileMode"});
    const PercentileMode mode =
        memberOr(options[u"PercentileMode"], "PercentileMode", PercentileMode::ExcelInc);
    const std::vector<Value> sorted = sortedItems(call, Ordering(), Nulls::Skip);
    if (!call[1].is(Kind::List)) {
        return percentileOf(sorted, call.number(1), mode);
    }
    std::vector<Value> results = calculatedItems(call.context(), call.list(1), Nulls::Keep);
    for (Value& result : results) {
        result = percentileOf(sorted, expectNumber(result), mode);
    }
    return makeList(std::move(results));
}

constexpr Declaration declarations[] = {
    {"List.Sort(list as list, optional comparisonCriteria as any) as list",
     "Puts the items in order. Equal items keep theirs.",
     R"(List.Sort({"fir", "larch", "ash"}, {Text.Length, Order.Descending}))",
     R"({"larch", "fir", "ash"})",
     [](const Call& call) -> Value {
         return makeList(sortedItems(call, Ordering(call[1]), Nulls::Keep));
     }},
    {"List.Min(list as list, optional default as any, optional comparisonCriteria as any, optional "
     "includeNulls as nullable logical) as any",
     "Gives the least item, or the default if there is none.", "List.Min({8, null, 6})", "6",
     [](const Call& call) { return extreme(call, Order::Ascending); }},
    {"List.Max(list as list, optional default as any, optional comparisonCriteria as any, optional "
     "includeNulls as nullable logical) as any",
     "Gives the greatest item, the last of those that the criteria find equal, or the default if "
     "there is none.",
     "List.Max({8, -9}, null, Number.Abs)", "-9",
     [](const Call& call) { return extreme(call, Order::Descending); }},
    {"List.MinN(list as list, countOrCondition as any, optional comparisonCriteria as any, "
     "optional includeNulls as nullable logical) as list",
     "Gives the least items, upward: so many, or while they meet a condition.",
     "List.MinN({8, 2, 6}, 2)", "{2, 6}",
     [](const Call& call) { return extremes(call, Order::Ascending); }},
    {"List.MaxN(list as list, countOrCondition as any, optional comparisonCriteria as any, "
     "optional includeNulls as nullable logical) as list",
     "Gives the greatest items, downward: so many, or while they meet a condition.",
     "List.MaxN({6, 2, 8}, each _ > 5)", "{8, 6}",
     [](const Call& call) { return extremes(call, Order::Descending); }},
    {"List.Median(list as list, optional comparisonCriteria as any) as any",
     "Gives the middle item in order, or the mean of the middle two where they have one.",
     "List.Median({40, 10, 25, 20})", "22.5", median},
    {"List.Percentile(list as list, percentiles as any, optional options as nullable record) as "
     "any",
     "Gives the value below which a share of the items lie, for one share or a list of them.",
     "List.Percentile({10, 20, 30}, {0.25, 1})", "{15, 30}", percentile},
};

} // namespace

Family listOrderingFamily() {
    return {"List", declarations};
}

} // namespace cascade::m
