#include "plans/summary.h"

#include "core/evaluation/context.h"
#include "plans/reading.h"
#include "tables/aggregates.h"
#include "tables/computed_column.h"
#include "tables/lazy_column.h"

#include <cmath>

namespace cascade::plans {
namespace {

/// Numbers the groups across all chunks.
class GroupNumbers {
public:
    GroupNumbers(std::size_t width, const KeyRules& rules) : keys_(width), rules_(rules) {}

    std::size_t size() const { return keys_.empty() ? 1 : numbers_.size(); }

    /// The group of each row.
    Rows add(const Context& context, std::span<const Ref<const Column>> keys,
             std::size_t rowCount) {
        Groups own = groupRows(context, keys, rowCount, rules_);
        if (!keys.empty()) {
            for (RowIndex& row : own.firstRows) {
                row = numberOf(keys, row);
            }
            for (RowIndex& group : own.groupOfRow) {
                group = own.firstRows[group];
            }
        }
        return std::move(own.groupOfRow);
    }

    std::vector<Ref<const Column>> takeColumns() {
        std::vector<Ref<const Column>> columns;
        columns.reserve(keys_.size());
        for (std::vector<Value>& key : keys_) {
            columns.push_back(makeColumn(std::move(key)));
        }
        return columns;
    }

private:
    RowIndex numberOf(std::span<const Ref<const Column>> keys, RowIndex row) {
        std::uint64_t hash = 0;
        key_.clear();
        for (const Ref<const Column>& column : keys) {
            hash = mixBits(hash ^ rules_.hash(key_.emplace_back(column->outcome(row))));
        }
        const RowIndex number = numbers_.add(hash, [this](RowIndex known) {
            return std::ranges::equal(
                keys_, key_, rules_.match,
                [known](const std::vector<Value>& all) { return all[known]; });
        });
        if (number == keys_.front().size()) {
            limits::checkItemCount(number + 1.0);
            for (std::size_t part = 0; part < key_.size(); ++part) {
                keys_[part].push_back(key_[part]);
            }
        }
        return number;
    }

    std::vector<std::vector<Value>> keys_; ///< For each key, its value in each group.
    const KeyRules& rules_;
    KeyNumbers numbers_;
    std::vector<Value> key_;
};

/// One aggregate's running result for each group.
class Running {
public:
    Running(Context& context, const Aggregate& aggregate, const AggregateRules& rules)
        : context_(context), aggregate_(aggregate), rules_(rules) {}

    /// False if the rules give up.
    bool add(const Table& rows, std::span<const RowIndex> groupOfRow, std::size_t groupCount) {
        groups_.resize(groupCount);
        if (aggregate_.function == AggregateFunction::Rows) {
            for (const RowIndex group : groupOfRow) {
                ++groups_[group].count;
            }
            return true;
        }
        const CalculatedCells values(context_, *aggregate_.values(rows));
        const bool addsNumbers = values.cells().kind() == Kind::Number &&
                                 (aggregate_.function == AggregateFunction::Sum ||
                                  aggregate_.function == AggregateFunction::Average);
        for (std::size_t row = 0; row < groupOfRow.size(); ++row) {
            Group& group = groups_[groupOfRow[row]];
            if (!(addsNumbers && addNumber(group, values.cells(), row)) &&
                !addValue(group, values.outcome(row))) {
                return false;
            }
        }
        return true;
    }

    Ref<const Column> finish(std::size_t groupCount) {
        groups_.resize(groupCount);
        std::vector<Value> results;
        results.reserve(groupCount);
        for (const Group& group : groups_) {
            results.push_back(group.isError ? group.soFar : outcomeOf([&] {
                return rules_.finish(context_, aggregate_.function, group.soFar, group.count);
            }));
        }
        return makeColumn(std::move(results));
    }

private:
    struct Group {
        Value soFar;
        std::size_t count = 0;
        bool isError = false; ///< Whether a value was. Nothing after it counts.
    };

    /// Both languages add two doubles alike for as long as the sum is finite.
    static bool addNumber(Group& group, const Cells& cells, std::size_t row) {
        if (!group.soFar.is(Kind::Number) || cells.state(row) != CellState::Present) {
            return false;
        }
        const double sum = group.soFar.asNumber() + cells.elements<double>()[row];
        if (!std::isfinite(sum)) {
            return false;
        }
        group.soFar = sum;
        ++group.count;
        return true;
    }

    bool addValue(Group& group, const Value& value) {
        if (group.isError || value.isNull()) {
            return true;
        }
        ++group.count;
        if (value.isError()) {
            group = {.soFar = value, .isError = true};
            return true;
        }
        if (aggregate_.function == AggregateFunction::Count) {
            return true;
        }
        try {
            std::optional<Value> next =
                rules_.add(context_, aggregate_.function, group.soFar, value);
            group.soFar = next.value_or(Value());
            return next.has_value();
        } catch (const RaisedError& raised) {
            group = {.soFar = raised.error(), .isError = true};
            return true;
        }
    }

    Context& context_;
    const Aggregate& aggregate_;
    const AggregateRules& rules_;
    std::vector<Group> groups_;
};

} // namespace

std::optional<Summary> summarize(Context& context, const Table& table,
                                 std::span<const std::size_t> keys,
                                 std::span<const Aggregate> aggregates,
                                 const AggregateRules& rules) {
    GroupNumbers groups(keys.size(), rules.keys);
    std::vector<Running> results;
    results.reserve(aggregates.size());
    for (const Aggregate& aggregate : aggregates) {
        results.emplace_back(context, aggregate, rules);
    }
    // After an error in a key the rest is still read, for one that a held table would meet first.
    Value keyError;
    bool isRunning = true;
    forEachChunk(table, [&](const Table& rows) {
        std::vector<Ref<const Column>> columns;
        for (std::size_t key = 0; key < keys.size(); ++key) {
            columns.push_back(calculatedColumn(context, rows.column(keys[key])));
            if (Value error = firstError(*columns.back()); error.isError()) {
                keyError = std::move(error);
                keys = keys.first(key);
            }
        }
        if (keyError.isNull()) {
            const Rows groupOfRow = groups.add(context, columns, rows.rowCount());
            for (Running& result : results) {
                isRunning = isRunning && result.add(rows, groupOfRow, groups.size());
            }
        }
        return isRunning;
    });
    orRaise(keyError);
    if (!isRunning) {
        return std::nullopt;
    }
    Summary summary{groups.size(), groups.takeColumns()};
    for (Running& result : results) {
        summary.aggregates.push_back(result.finish(summary.groupCount));
    }
    return summary;
}

} // namespace cascade::plans
