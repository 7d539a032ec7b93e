#pragma once

#include "plans/steps.h"
#include "tables/grouping.h"
#include "tables/table.h"

#include <functional>
#include <optional>

/// Grouping a stream, with only a running result for each group in memory.
namespace cascade::plans {

struct Aggregate {
    AggregateFunction function = AggregateFunction::Rows;
    /// The values for some rows. It may be empty for Rows.
    std::function<Ref<const Column>(const Table& rows)> values;
};

/// A language's arithmetic, so that a running result is exactly what its own function would give.
struct AggregateRules {
    const KeyRules& keys;
    /// The result so far, which is null at first, with one more value that is neither null nor an
    /// error. It may give or raise an error. Empty if the function needs all such values at once.
    std::optional<Value> (*add)(Context&, AggregateFunction, const Value& soFar, const Value& next);
    /// From the running result of `count` values.
    Value (*finish)(Context&, AggregateFunction, const Value& soFar, std::size_t count);
};

struct Summary {
    std::size_t groupCount = 0; ///< Groups are in the order in which they first appear.
    std::vector<Ref<const Column>> keys;
    std::vector<Ref<const Column>> aggregates;
};

/// Without keys there is one group, even of no rows. It raises the table's failure, or else the
/// first error of the first key that has one. Empty if the rules cannot keep a running result.
std::optional<Summary> summarize(Context& context, const Table& table,
                                 std::span<const std::size_t> keys,
                                 std::span<const Aggregate> aggregates,
                                 const AggregateRules& rules);

} // namespace cascade::plans
