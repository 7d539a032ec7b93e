#include "powerfx/library/scalar_families.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cascade::powerfx {
namespace {

/// Whether the numbers are all there are, or some of many. A sample loses a degree of freedom.
enum class Of : std::uint8_t { Population = 0, Sample = 1 };

template <Of Whole>
Value variance(const Call& call) {
    const std::vector<double> numbers = call.series(0);
    constexpr auto lost = static_cast<std::size_t>(Whole);
    if (numbers.size() <= lost) {
        return errorOf(ErrorKind::Div0, "{} needs at least {}.", call.name(),
                       Whole == Of::Sample ? "two numbers" : "one number");
    }
    // Measured from one of their own, numbers that lie close together keep their differences.
    const double origin = numbers.front();
    const auto sumOf = [&](const auto& term) {
        return std::accumulate(numbers.begin(), numbers.end(), 0.0,
                               [&](double sum, double each) { return sum + term(each - origin); });
    };
    const double mean = sumOf(std::identity()) / static_cast<double>(numbers.size());
    return sumOf([mean](double each) { return (each - mean) * (each - mean); }) /
           static_cast<double>(numbers.size() - lost);
}

template <Of Whole>
Value deviation(const Call& call) {
    const Value squared = variance<Whole>(call);
    return squared.isError() ? squared : std::sqrt(squared.asNumber());
}

Value percentile(const Call& call, double fraction) {
    std::vector<double> numbers = call.series(0);
    if (numbers.empty()) {
        return errorOf(ErrorKind::Numeric, "{} needs at least one number.", call.name());
    }
    if (fraction < 0 || fraction > 1) {
        return errorOf(ErrorKind::Numeric,
                       "The fraction of Percentile must be from 0 to 1, but is {}.", fraction);
    }
    double rank = 0;
    const double beyond = std::modf(fraction * static_cast<double>(numbers.size() - 1), &rank);
    const auto below = numbers.begin() + static_cast<std::ptrdiff_t>(rank);
    std::nth_element(numbers.begin(), below, numbers.end());
    return beyond == 0 ? *below
                       : std::lerp(*below, *std::min_element(below + 1, numbers.end()), beyond);
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Median",
     .parameters = {takes::series("numbers")},
     .gives = Gives::Float,
     .traits = {.isExtension = true},
     .description = "The middle number, or the mean of the middle two.",
     .example = "Median(9, 1, 4, 2)",
     .exampleResult = "3",
     .run = [](const Call& call) { return percentile(call, 0.5); }},
    {.name = "Percentile",
     .parameters = {takes::series("numbers"), takes::floating("fraction")},
     .gives = Gives::Float,
     .traits = {.isExtension = true},
     .description = "The number that lies a fraction of the way from the least to the greatest "
                    "by rank, as Excel's PERCENTILE.INC.",
     .example = "Percentile([10, 20, 30, 40], Value, 0.25)",
     .exampleResult = "17.5",
     .run = [](const Call& call) { return percentile(call, call.number(1)); }},
    {.name = "StdevP",
     .parameters = {takes::series("numbers")},
     .gives = Gives::Float,
     .description = "The standard deviation of a whole population.",
     .example = "StdevP([2, 4, 4, 4, 5, 5, 7, 9], Value)",
     .exampleResult = "2",
     .run = deviation<Of::Population>},
    {.name = "StdevS",
     .parameters = {takes::series("numbers")},
     .gives = Gives::Float,
     .traits = {.isExtension = true},
     .description = "The standard deviation of a population, estimated from this sample of it.",
     .example = "StdevS(10, 13, 16)",
     .exampleResult = "3",
     .run = deviation<Of::Sample>},
    {.name = "VarP",
     .parameters = {takes::series("numbers")},
     .gives = Gives::Float,
     .description = "The variance of a whole population.",
     .example = "VarP(10, 13, 16)",
     .exampleResult = "6",
     .run = variance<Of::Population>},
    {.name = "VarS",
     .parameters = {takes::series("numbers")},
     .gives = Gives::Float,
     .traits = {.isExtension = true},
     .description = "The variance of a population, estimated from this sample of it.",
     .example = "VarS(10, 13, 16)",
     .exampleResult = "9",
     .run = variance<Of::Sample>},
});

} // namespace

Family statisticsFamily() {
    return {"Aggregates", functions};
}

} // namespace cascade::powerfx
