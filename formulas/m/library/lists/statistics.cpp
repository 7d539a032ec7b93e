#include "m/library/lists/statistics.h"

#include "core/values/kinds.h"
#include "m/library/enumerations.h"
#include "m/library/items.h"
#include "m/values/operators.h"
#include "tables/aggregates.h"

#include <cmath>
#include <numeric>

namespace cascade::m {
namespace {

Precision precisionOf(const Call& call) {
    return memberOr(call[1], "Precision", Precision::Double);
}

/// The total of a column of Numbers, if a kernel can find it.
std::optional<Total> totalOfNumbers(const Call& call) {
    const auto* column = dynamic_cast<const Column*>(&call.list(0));
    const std::optional<Total> total = column ? totalOf(call.context(), *column) : std::nullopt;
    if (!total || !total->sum.is(Kind::Number)) {
        return std::nullopt;
    }
    // M's sum starts from a zero without a sign.
    return Total{0.0 + total->sum.asNumber(), total->count};
}

/// Of the items that are not null, which are all numbers or all durations.
Total total(const Call& call) {
    const Precision precision = precisionOf(call);
    if (const auto quick = precision == Precision::Double ? totalOfNumbers(call) : std::nullopt) {
        return *quick;
    }
    Total total;
    forEachItem(call.context(), call.list(0), [&](const Value& item) {
        if (!item.isNull()) {
            total.sum = addToSum(total.sum, item, precision);
            ++total.count;
        }
    });
    return total;
}

/// As the mean distance from the first, so that no sum overflows.
Value meanMoment(const Call& call, const Value& first) {
    __extension__ __int128 ticks = 0;
    std::size_t count = 0;
    forEachItem(call.context(), call.list(0), [&](const Value& item) {
        if (item.isNull()) {
            return;
        }
        if (!item.is(first.kind())) {
            raiseConversionError(item, typeKindOf(first.kind()));
        }
        ticks += subtract(item, first).asDuration().ticks;
        ++count;
    });
    return add(first, Duration{static_cast<Ticks>(ticks / count)});
}

Value average(const Call& call) {
    const Precision precision = precisionOf(call);
    for (const Value& item : call.list(0)) {
        call.context().checkCancelled();
        if (isTemporal(item.kind())) {
            return meanMoment(call, item);
        }
        if (!item.isNull()) {
            const auto [sum, count] = total(call);
            return divide(sum, numberOf(count), precision);
        }
    }
    return {};
}

Value product(const Call& call) {
    const Precision precision = precisionOf(call);
    Value result;
    forEachItem(call.context(), call.list(0), [&](const Value& item) {
        if (!item.isNull()) {
            expectNumber(item);
            result = multiply(result.isNull() ? Value(1.0) : result, item, precision);
        }
    });
    return result;
}

Value nonNullCount(const Call& call) {
    const auto* column = dynamic_cast<const Column*>(&call.list(0));
    if (const auto quick = column ? presentCount(call.context(), *column) : std::nullopt) {
        return numberOf(*quick);
    }
    std::size_t count = 0;
    forEachItem(call.context(), call.list(0),
                [&](const Value& item) { count += item.isNull() ? 0 : 1; });
    return numberOf(count);
}

/// The sum of the products of each pair's distances from the means. There must be a pair.
double comoment(const std::vector<double>& left, const std::vector<double>& right) {
    const auto count = static_cast<double>(left.size());
    const double leftMean = std::accumulate(left.begin(), left.end(), 0.0) / count;
    const double rightMean = std::accumulate(right.begin(), right.end(), 0.0) / count;
    double sum = 0;
    for (std::size_t index = 0; index < left.size(); ++index) {
        sum += (left[index] - leftMean) * (right[index] - rightMean);
    }
    return sum;
}

Value standardDeviation(const Call& call) {
    std::vector<double> numbers;
    for (const Value& item : calculatedItems(call.context(), call.list(0), Nulls::Skip)) {
        numbers.push_back(expectNumber(item));
    }
    if (numbers.size() < 2) {
        return numbers.empty() ? Value() : Value(0.0); // Excel's answers.
    }
    return std::sqrt(comoment(numbers, numbers) / static_cast<double>(numbers.size() - 1));
}

Value covariance(const Call& call) {
    const std::vector<Value> first = calculatedItems(call.context(), call.list(0), Nulls::Keep);
    const std::vector<Value> second = calculatedItems(call.context(), call.list(1), Nulls::Keep);
    if (first.size() != second.size()) {
        fail("The lists must be equally long, but have {} and {} items.", first.size(),
             second.size());
    }
    std::vector<double> left;
    std::vector<double> right;
    for (std::size_t index = 0; index < first.size(); ++index) {
        if (!first[index].isNull() && !second[index].isNull()) {
            left.push_back(expectNumber(first[index]));
            right.push_back(expectNumber(second[index]));
        }
    }
    return left.empty() ? Value() : Value(comoment(left, right) / static_cast<double>(left.size()));
}

constexpr Declaration declarations[] = {
    {"List.Sum(list as list, optional precision as nullable number) as any",
     "Adds the numbers or durations, and gives null if there are none.",
     "List.Sum({0.1, null, 0.2}, Precision.Decimal)", "0.3",
     [](const Call& call) { return total(call).sum; }},
    {"List.Average(list as list, optional precision as nullable number) as any",
     "Gives the mean of the numbers, dates, times or durations, or null if there are none.",
     "List.Average({2, null, 7})", "4.5", average},
    {"List.Product(numbersList as list, optional precision as nullable number) as nullable number",
     "Multiplies the numbers, and gives null if there are none.", "List.Product({1..5})", "120",
     product},
    {"List.NonNullCount(list as list) as number", "Counts the items that are not null.",
     R"(List.NonNullCount({0, null, ""}))", "2", nonNullCount},
    {"List.StandardDeviation(numbersList as list) as nullable number",
     "Estimates the standard deviation of a population from this sample of it.",
     "List.StandardDeviation({10, 13, 16})", "3", standardDeviation},
    {"List.Covariance(numberList1 as list, numberList2 as list) as nullable number",
     "Gives the covariance of two lists as a population, leaving out pairs with a null.",
     "List.Covariance({0, 4}, {10, 0})", "-10", covariance},
};

} // namespace

Value addToSum(const Value& sum, const Value& item, Precision precision) {
    if (sum.isNull()) {
        return addToSum(item.is(Kind::Duration) ? Value(Duration()) : Value(0.0), item, precision);
    }
    if (!sum.is(Kind::Duration)) {
        expectNumber(item);
    } else if (!item.is(Kind::Duration)) {
        raiseConversionError(item, TypeKind::Duration);
    }
    return add(sum, item, precision);
}

Family listStatisticsFamily() {
    return {"List", declarations};
}

} // namespace cascade::m
