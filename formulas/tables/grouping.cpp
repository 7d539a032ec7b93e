#include "tables/grouping.h"

#include "core/evaluation/context.h"
#include "core/runtime/large_arrays.h"
#include "tables/computed_column.h"
#include "tables/small_decimal.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cascade {
namespace {

/// `groupOf(row, next)` gives a row's group, which is `next` if the row begins one.
template <typename GroupOf>
Groups numberRows(const Context& context, std::size_t rowCount, const GroupOf& groupOf) {
    Groups groups{.groupOfRow = largeArray<Rows>(rowCount)};
    RowIndex next = 0;
    for (RowIndex row = 0; row < rowCount; ++row) {
        const RowIndex group = groupOf(row, next);
        groups.groupOfRow[row] = group;
        if (group == next) {
            context.checkCancelled();
            groups.firstRows.push_back(row);
            ++next;
        }
    }
    return groups;
}

/// For keys that are all below `limit`.
template <typename KeyAt>
Groups groupsOfSmallKeys(const Context& context, std::size_t rowCount, std::size_t limit,
                         const KeyAt& keyAt) {
    Rows groupOfKey(limit, noRow);
    return numberRows(context, rowCount, [&](RowIndex row, RowIndex next) {
        RowIndex& group = groupOfKey[keyAt(row)];
        if (group == noRow) {
            group = next;
        }
        return group;
    });
}

/// A table with a place for each possible key beats hashing up to about this size.
bool fitsTable(std::uint64_t limit, std::size_t rowCount) {
    return limit <= rowCount * 4;
}

Groups groupsOfWords(const Context& context, std::span<const std::uint64_t> words) {
    if (words.empty()) {
        return {};
    }
    const auto [least, greatest] = std::ranges::minmax(words);
    if (fitsTable(greatest - least, words.size())) {
        return groupsOfSmallKeys(context, words.size(), greatest - least + 1,
                                 [&, base = least](RowIndex row) { return words[row] - base; });
    }
    KeyNumbers numbers;
    std::vector<std::uint64_t> distinct;
    return numberRows(context, words.size(), [&](RowIndex row, RowIndex next) {
        const std::uint64_t word = words[row];
        const RowIndex group =
            numbers.add(mixBits(word), [&](RowIndex known) { return distinct[known] == word; });
        if (group == next) {
            distinct.push_back(word);
        }
        return group;
    });
}

/// For keys that can be had again cheaply from a row.
template <typename KeyAt, typename Hash, typename Match>
Groups groupsByHash(const Context& context, std::size_t rowCount, const KeyAt& keyAt,
                    const Hash& hash, const Match& match) {
    KeyNumbers numbers;
    std::vector<decltype(keyAt(0))> distinct;
    return numberRows(context, rowCount, [&](RowIndex row, RowIndex next) {
        context.checkCancelled();
        auto key = keyAt(row);
        const RowIndex group =
            numbers.add(hash(key), [&](RowIndex known) { return match(distinct[known], key); });
        if (group == next) {
            distinct.push_back(std::move(key));
        }
        return group;
    });
}

Groups groupsOfTexts(const Context& context, const Cells& cells) {
    const TextPool& pool = cells.texts();
    const std::span<const TextCode> codes = cells.elements<TextCode>();
    if (pool.size() > codes.size() / 2) {
        return groupsByHash(
            context, codes.size(), [&](RowIndex row) { return pool.view(codes[row]); }, hashUnits,
            std::equal_to());
    }
    const Groups entries = groupsByHash(
        context, pool.size(), [&](TextCode code) { return pool.view(code); }, hashUnits,
        std::equal_to());
    return groupsOfSmallKeys(context, codes.size(), entries.firstRows.size(),
                             [&](RowIndex row) { return entries.groupOfRow[codes[row]]; });
}

/// Whole numbers keep their distances where they can, so that a small table may hold them.
std::vector<std::uint64_t> wordsOf(const Cells& cells) {
    constexpr std::uint64_t signBit = std::uint64_t{1} << 63;
    auto words = largeArray<std::vector<std::uint64_t>>(cells.size());
    const auto fill = [&](const auto& elements, const auto& wordOf) {
        std::ranges::transform(elements, words.begin(), [&](auto element) {
            return static_cast<std::uint64_t>(wordOf(element)) ^ signBit;
        });
    };
    if (cells.kind() == Kind::Number) {
        const std::span<const double> numbers = cells.elements<double>();
        const auto whole = [](double number) { return static_cast<std::int64_t>(number); };
        if (std::ranges::all_of(numbers, [&](double number) {
                return std::abs(number) < 0x1p62 && static_cast<double>(whole(number)) == number;
            })) {
            fill(numbers, whole);
        } else {
            fill(numbers, [](double number) {
                return std::isnan(number) ? -1 : std::bit_cast<std::int64_t>(number + 0.0);
            });
        }
    } else if (cells.kind() == Kind::Decimal) {
        fill(cells.elements<Cells::Integer>(), [](Cells::Integer bits) {
            const SmallDecimal number = SmallDecimal::fromBits(bits).normalized();
            return static_cast<std::uint64_t>(number.coefficient()) +
                   (static_cast<std::uint64_t>(number.scale()) << 59);
        });
    } else if (cells.kind() == Kind::Logical || cells.kind() == Kind::Null) {
        fill(cells.elements<Cells::Logical>(), std::identity());
    } else {
        fill(cells.elements<Cells::Integer>(), std::identity());
    }
    return words;
}

Groups groupsOfTyped(const Context& context, const Cells& cells) {
    Groups groups = cells.kind() == Kind::Text ? groupsOfTexts(context, cells)
                                               : groupsOfWords(context, wordsOf(cells));
    if (cells.states().empty()) {
        return groups;
    }
    const std::size_t nulls = groups.firstRows.size();
    return groupsOfSmallKeys(context, cells.size(), nulls + 1, [&](RowIndex row) {
        return cells.state(row) == CellState::Null ? nulls : groups.groupOfRow[row];
    });
}

Groups groupsOfPairs(const Context& context, const Groups& first, const Groups& second) {
    auto words = largeArray<std::vector<std::uint64_t>>(first.groupOfRow.size());
    for (std::size_t row = 0; row < words.size(); ++row) {
        words[row] = first.groupOfRow[row] * second.firstRows.size() + second.groupOfRow[row];
    }
    return groupsOfWords(context, words);
}

} // namespace

Groups groupCells(const Context& context, const CalculatedCells& key, const KeyRules& rules) {
    if (key.isTyped() && (rules.hasExactDecimals || key.cells().kind() != Kind::Decimal)) {
        return groupsOfTyped(context, key.cells());
    }
    return groupsByHash(
        context, key.cells().size(), [&](RowIndex row) { return key.outcome(row); },
        [&](const Value& value) { return mixBits(rules.hash(value)); },
        [&](const Value& left, const Value& right) {
            context.checkCancelled();
            return rules.match(left, right);
        });
}

Groups groupRows(const Context& context, std::span<const Ref<const Column>> keys,
                 std::size_t rowCount, const KeyRules& rules) {
    if (keys.empty()) {
        return {Rows(rowCount), Rows(rowCount == 0 ? 0 : 1)};
    }
    const auto groupsOf = [&](const Ref<const Column>& key) {
        return groupCells(context, CalculatedCells(context, *key), rules);
    };
    Groups groups = groupsOf(keys.front());
    for (const Ref<const Column>& key : keys.subspan(1)) {
        groups = groupsOfPairs(context, groups, groupsOf(key));
    }
    return groups;
}

RowBuckets::RowBuckets(std::span<const RowIndex> bucketOfRow, std::size_t bucketCount)
    : starts_(bucketCount + 1), rows_(largeArray<Rows>(bucketOfRow.size())) {
    for (const RowIndex bucket : bucketOfRow) {
        ++starts_[bucket];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (auto row = static_cast<RowIndex>(rows_.size()); row-- > 0;) {
        rows_[--starts_[bucketOfRow[row]]] = row;
    }
}

RowIndex RowBuckets::add(std::span<const RowIndex> rows) {
    rows_.insert(rows_.end(), rows.begin(), rows.end());
    starts_.push_back(static_cast<RowIndex>(rows_.size()));
    return static_cast<RowIndex>(size() - 1);
}

KeyIndex::KeyIndex(const Context& context, std::span<const Ref<const Column>> keys,
                   std::size_t rowCount, const KeyRules& rules)
    : rules_(rules), width_(keys.size()) {
    const Groups groups = groupRows(context, keys, rowCount, rules);
    rows_ = RowBuckets(groups.groupOfRow, groups.firstRows.size());
    distinctKeys_.reserve(groups.firstRows.size() * width_);
    for (const RowIndex row : groups.firstRows) {
        context.checkCancelled();
        for (const Ref<const Column>& key : keys) {
            distinctKeys_.push_back(key->outcome(row));
        }
        numbers_.add(hashOf(std::span(distinctKeys_).last(width_)), [](RowIndex) { return false; });
    }
}

std::span<const RowIndex> KeyIndex::find(std::span<const Value> key) const {
    const std::optional<RowIndex> group = numbers_.find(hashOf(key), [&](RowIndex known) {
        return std::ranges::equal(std::span(distinctKeys_).subspan(known * width_, width_), key,
                                  rules_.match);
    });
    return group ? rows_[*group] : std::span<const RowIndex>();
}

std::uint64_t KeyIndex::hashOf(std::span<const Value> key) const {
    std::uint64_t hash = 0;
    for (const Value& part : key) {
        hash = mixBits(hash ^ rules_.hash(part));
    }
    return hash;
}

} // namespace cascade
