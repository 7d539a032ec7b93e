#include "tables/batch/row_formulas.h"

#include "core/evaluation/context.h"
#include "core/runtime/large_arrays.h"
#include "tables/batch/parallel_batches.h"
#include "tables/column_view.h"
#include "tables/computed_column.h"
#include "tables/lazy_column.h"

#include <algorithm>
#include <numeric>

namespace cascade::batch {
namespace {

constexpr std::size_t fewestRows = 64;

bool paysToLower(const Context& context, std::size_t rowCount) {
    return rowCount >= fewestRows && context.allowsBatches();
}

Attempt attempt(const Context& context, const Plan& plan, std::size_t rowCount) {
    return {isUsable(plan.expression) ? evaluateAll(context, *plan.expression, rowCount)
                                      : std::nullopt,
            plan.mayImprove};
}

/// Whether the later cells know each of the first `count` that the earlier do.
bool losesNothing(const std::optional<Cells>& earlier, const Cells& later, std::size_t count) {
    for (std::size_t row = 0; earlier && row < count; ++row) {
        if (later.state(row) == CellState::Unknown && earlier->state(row) != CellState::Unknown) {
            return false;
        }
    }
    return true;
}

/// What batches can find of the cells. Each that is Unknown, and a few others, went to `takeRow`.
///
/// The first row goes alone, to calculate what all rows share. What only a later row calculates
/// is taken up by further attempts, which come ever more seldom.
std::optional<Cells> resolve(const Context& context, std::size_t rowCount,
                             FunctionRef<Plan()> lower, FunctionRef<void(RowIndex)> takeRow) {
    constexpr std::size_t backOff = 16;
    std::optional<Cells> known;
    std::size_t taken = 0;
    std::size_t nextAttempt = 1;
    for (RowIndex row = 0; row < rowCount && !(known && known->states().empty()); ++row) {
        if (known && known->state(row) != CellState::Unknown) {
            continue;
        }
        takeRow(row);
        if (++taken == nextAttempt) {
            Attempt found = attempt(context, lower(), rowCount);
            nextAttempt = found.mayImprove ? nextAttempt * backOff : 0;
            if (found.cells && losesNothing(known, *found.cells, row)) {
                known = std::move(found.cells);
            }
        }
    }
    return known;
}

Plan conditionPlan(const Context& context, std::size_t rowCount, FunctionRef<Plan()> lower) {
    Plan plan = paysToLower(context, rowCount) ? lower() : Plan();
    plan.expression = asCondition(std::move(plan.expression));
    return plan;
}

Rows trueRows(const Cells& logicals) {
    Mask keeps;
    std::span<const Cells::Logical> truths = logicals.elements<Cells::Logical>();
    if (!logicals.states().empty()) {
        keeps.resize(truths.size());
        std::ranges::transform(truths, logicals.states(), keeps.begin(),
                               [](Cells::Logical truth, CellState state) {
                                   return state == CellState::Present ? truth : 0;
                               });
        truths = keeps;
    }
    // Each row is written and then kept or not, as a branch could not be predicted.
    auto rows = largeArray<Rows>(
        std::reduce(truths.begin(), truths.end(), RowIndex{1}, std::plus<RowIndex>()));
    RowIndex* next = rows.data();
    for (RowIndex row = 0; row < truths.size(); ++row) {
        *next = row;
        next += truths[row];
    }
    rows.pop_back();
    return rows;
}

} // namespace

Ref<const Column> eagerColumn(const Context& context, std::size_t rowCount,
                              FunctionRef<Plan()> lower, FunctionRef<Value(RowIndex)> evaluateRow) {
    std::vector<Value> values;
    if (!paysToLower(context, rowCount)) {
        values.reserve(rowCount);
        for (RowIndex row = 0; row < rowCount; ++row) {
            values.push_back(evaluateRow(row));
        }
        return makeColumn(std::move(values));
    }
    Rows rows;
    std::optional<Cells> cells = resolve(context, rowCount, lower, [&](RowIndex row) {
        rows.push_back(row);
        values.push_back(evaluateRow(row));
    });
    if (!cells) {
        return makeColumn(std::move(values));
    }
    std::vector<OtherCell> others;
    for (std::size_t index = 0; index < rows.size(); ++index) {
        if (cells->state(rows[index]) == CellState::Unknown) {
            others.push_back({rows[index], std::move(values[index])});
        }
    }
    return storedColumn(std::move(*cells), std::move(others));
}

Rows rowsWhere(const Context& context, std::size_t rowCount, FunctionRef<Plan()> lower,
               FunctionRef<bool(RowIndex)> keepsRow) {
    Rows kept;
    const auto lowerCondition = [&] { return conditionPlan(context, rowCount, lower); };
    std::optional<Cells> cells = resolve(context, rowCount, lowerCondition, [&](RowIndex row) {
        if (keepsRow(row)) {
            kept.push_back(row);
        }
    });
    if (!cells) {
        return kept;
    }
    for (const RowIndex row : kept) {
        cells->trySet(row, true);
    }
    return trueRows(*cells);
}

std::optional<RowIndex> firstRowWhere(const Context& context, std::size_t rowCount,
                                      FunctionRef<Plan()> lower,
                                      FunctionRef<bool(RowIndex)> keepsRow) {
    // Rows go one by one until they have taken about as long as batches take for all of them.
    constexpr std::size_t rowsPerRead = 64;
    const std::size_t attemptRow = fewestRows + rowCount / rowsPerRead;
    std::optional<Cells> known;
    for (RowIndex row = 0; row < rowCount; ++row) {
        if (row == attemptRow) {
            known = attempt(context, conditionPlan(context, rowCount, lower), rowCount).cells;
        }
        const CellState state = known ? known->state(row) : CellState::Unknown;
        if (state == CellState::Unknown
                ? keepsRow(row)
                : state == CellState::Present && known->elements<Cells::Logical>()[row] != 0) {
            return row;
        }
    }
    return std::nullopt;
}

Ref<const Column> deferredColumn(const Context& context, std::size_t rowCount,
                                 std::function<Plan()> lower,
                                 std::function<Value(std::size_t)> evaluateRow) {
    if (!paysToLower(context, rowCount)) {
        return lazyColumn(rowCount, std::move(evaluateRow));
    }
    return computedColumn(rowCount, std::move(evaluateRow),
                          [context = share(context), rowCount, lower = std::move(lower)] {
                              return attempt(*context, lower(), rowCount);
                          });
}

} // namespace cascade::batch
