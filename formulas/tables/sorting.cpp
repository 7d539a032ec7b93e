#include "tables/sorting.h"

#include "core/evaluation/context.h"
#include "core/runtime/large_arrays.h"
#include "culture/collation.h"
#include "tables/computed_column.h"
#include "tables/parallel.h"
#include "tables/small_decimal.h"

#include <algorithm>
#include <cmath>
#include <numeric>

/// Each key becomes a word for each row that sorts as the key does. The rows are then dealt by the
/// words' digits, from the last key back, so that only distinct values are ever compared.
namespace cascade {
namespace {

using Words = std::vector<std::uint64_t>;

constexpr std::uint64_t signBit = std::uint64_t{1} << 63;

struct Entry {
    std::uint64_t word = 0;
    RowIndex row = 0;
};

void sortByWords(const Context& context, std::vector<Entry>& entries) {
    constexpr int digitBits = 11;
    constexpr std::size_t digitMask = (1U << digitBits) - 1;
    if (entries.size() <= digitMask / 4) {
        std::ranges::stable_sort(entries, {}, &Entry::word);
        return;
    }
    std::uint64_t varying = 0;
    for (const Entry& entry : entries) {
        varying |= entry.word ^ entries.front().word;
    }
    auto dealt = largeArray<std::vector<Entry>>(entries.size());
    while (varying != 0) {
        context.checkCancelled();
        const int shift = std::countr_zero(varying);
        Rows places(digitMask + 1);
        for (const Entry& entry : entries) {
            ++places[entry.word >> shift & digitMask];
        }
        std::exclusive_scan(places.begin(), places.end(), places.begin(), RowIndex{0});
        for (const Entry& entry : entries) {
            dealt[places[entry.word >> shift & digitMask]++] = entry;
        }
        entries.swap(dealt);
        varying &= ~(std::uint64_t{digitMask} << shift);
    }
}

std::uint64_t wordOfNumber(double number) {
    const auto bits = std::bit_cast<std::uint64_t>(number + 0.0);
    return std::isnan(number) ? 0 : (bits & signBit) != 0 ? ~bits : bits | signBit;
}

/// Empty where the elements do not show the order.
std::optional<Words> wordsOfElements(const Cells& cells) {
    auto words = largeArray<Words>(cells.size());
    if (cells.kind() == Kind::Number) {
        std::ranges::transform(cells.elements<double>(), words.begin(), wordOfNumber);
    } else if (cells.kind() == Kind::Logical || cells.kind() == Kind::Null) {
        std::ranges::copy(cells.elements<Cells::Logical>(), words.begin());
    } else if (cells.kind() == Kind::Decimal) {
        // Numbers of up to 15 digits keep their order, and stay apart, as doubles.
        constexpr std::int64_t sixteenDigits = 1'000'000'000'000'000;
        for (std::size_t row = 0; row < words.size(); ++row) {
            const auto number = SmallDecimal::fromBits(cells.elements<Cells::Integer>()[row]);
            if (std::abs(number.coefficient()) >= sixteenDigits) {
                return std::nullopt;
            }
            words[row] = wordOfNumber(number.toDouble());
        }
    } else {
        std::ranges::transform(cells.elements<Cells::Integer>(), words.begin(), [](auto integer) {
            return static_cast<std::uint64_t>(integer) ^ signBit;
        });
    }
    return words;
}

/// The places of strings in the order of their units, where equal ones share a place.
///
/// It sorts by a word of leading units, and then each run of ties by the next word.
template <typename Unit>
Words ranksOfStrings(const Context& context, std::span<const std::basic_string_view<Unit>> all) {
    // The last byte of a word says how many of its units are there, so that a prefix comes first.
    constexpr std::size_t unitsInWord = 7 / sizeof(Unit);
    const auto wordAt = [](std::basic_string_view<Unit> string, std::size_t depth) {
        const std::basic_string_view<Unit> units = string.substr(depth, unitsInWord);
        std::uint64_t word = 0;
        for (std::size_t index = 0; index < unitsInWord; ++index) {
            word =
                word << (8 * sizeof(Unit)) |
                (index < units.size() ? static_cast<std::make_unsigned_t<Unit>>(units[index]) : 0);
        }
        return word << 8 | units.size();
    };
    struct Run {
        std::size_t first;
        std::size_t count;
        std::size_t depth;
    };
    Rows order(all.size());
    std::iota(order.begin(), order.end(), 0);
    Words ranks(all.size());
    std::vector<Run> runs{{0, all.size(), 0}};
    std::vector<Entry> entries;
    while (!runs.empty()) {
        const Run run = runs.back();
        runs.pop_back();
        context.checkCancelled();
        entries.clear();
        for (const RowIndex index : std::span(order).subspan(run.first, run.count)) {
            entries.push_back({wordAt(all[index], run.depth), index});
        }
        sortByWords(context, entries);
        for (std::size_t start = 0, end = 0; start < entries.size(); start = end) {
            for (; end < entries.size() && entries[end].word == entries[start].word; ++end) {
                order[run.first + end] = entries[end].row;
                ranks[entries[end].row] = run.first + start;
            }
            if (end - start > 1 && (entries[start].word & 0xFF) == unitsInWord) {
                runs.push_back({run.first + start, end - start, run.depth + unitsInWord});
            }
        }
    }
    return ranks;
}

Words ranksOfTexts(const Context& context, std::span<const std::u16string_view> texts,
                   const Collation* collation) {
    if (!collation) {
        return ranksOfStrings(context, texts);
    }
    std::vector<std::string> keys(texts.size());
    parallelFor((texts.size() + batchSize - 1) / batchSize, [&](std::size_t batch) {
        context.checkCancelled();
        const std::size_t end = std::min(texts.size(), (batch + 1) * batchSize);
        for (std::size_t index = batch * batchSize; index < end; ++index) {
            keys[index] = collation->sortKey(texts[index]);
        }
    });
    return ranksOfStrings<char>(context, std::vector<std::string_view>(keys.begin(), keys.end()));
}

Words wordsOfTexts(const Context& context, const Cells& cells, const Collation* collation) {
    const TextPool& pool = cells.texts();
    const std::span<const TextCode> codes = cells.elements<TextCode>();
    const bool ranksPool = pool.size() < codes.size();
    std::vector<std::u16string_view> texts(ranksPool ? pool.size() : codes.size());
    for (TextCode index = 0; index < texts.size(); ++index) {
        texts[index] = pool.view(ranksPool ? index : codes[index]);
    }
    Words ranks = ranksOfTexts(context, texts, collation);
    if (!ranksPool) {
        return ranks;
    }
    Words words(codes.size());
    std::ranges::transform(codes, words.begin(), [&](TextCode code) { return ranks[code]; });
    return words;
}

Words wordsByRules(const Context& context, const CalculatedCells& key, const OrderRules& rules) {
    const Groups groups = groupCells(context, key, rules.keys);
    std::vector<std::pair<Value, RowIndex>> distinct;
    for (RowIndex group = 0; group < groups.firstRows.size(); ++group) {
        if (Value value = key.outcome(groups.firstRows[group]); !value.isNull()) {
            distinct.emplace_back(std::move(value), group);
        }
    }
    const auto isLess = [&](const auto& left, const auto& right) {
        context.checkCancelled();
        return rules.collation && left.first.is(Kind::Text) && right.first.is(Kind::Text)
                   ? rules.collation->compare(left.first.asText(), right.first.asText()) < 0
                   : rules.compare(left.first, right.first) < 0;
    };
    std::ranges::stable_sort(distinct, isLess);
    Words ranks(groups.firstRows.size());
    for (std::size_t place = 1; place < distinct.size(); ++place) {
        ranks[distinct[place].second] = ranks[distinct[place - 1].second] +
                                        (isLess(distinct[place - 1], distinct[place]) ? 1 : 0);
    }
    Words words(groups.groupOfRow.size());
    std::ranges::transform(groups.groupOfRow, words.begin(),
                           [&](RowIndex group) { return ranks[group]; });
    return words;
}

Words wordsOf(const Context& context, const CalculatedCells& key, const OrderRules& rules) {
    if (key.isTyped() && key.cells().kind() == Kind::Text) {
        return wordsOfTexts(context, key.cells(), rules.collation);
    }
    std::optional<Words> words = key.isTyped() ? wordsOfElements(key.cells()) : std::nullopt;
    return words ? std::move(*words) : wordsByRules(context, key, rules);
}

void sortByKey(const Context& context, Rows& rows, const SortKey& key, const OrderRules& rules) {
    const CalculatedCells values(context, *key.values);
    const Words words = wordsOf(context, values, rules);
    std::vector<Entry> entries;
    reserveLarge(entries, rows.size());
    Rows nulls;
    for (const RowIndex row : rows) {
        if (values.cells().state(row) != CellState::Present && values.outcome(row).isNull()) {
            nulls.push_back(row);
        } else {
            entries.push_back({key.isDescending ? ~words[row] : words[row], row});
        }
    }
    sortByWords(context, entries);
    const bool nullsGoLast = rules.putsNullsLast || key.isDescending;
    std::ranges::copy(nulls, rows.data() + (nullsGoLast ? entries.size() : 0));
    std::ranges::transform(entries, rows.data() + (nullsGoLast ? 0 : nulls.size()), &Entry::row);
}

} // namespace

Rows sortedRows(const Context& context, std::span<const SortKey> keys, std::size_t rowCount,
                const OrderRules& rules) {
    Rows rows(rowCount);
    std::iota(rows.begin(), rows.end(), 0);
    for (std::size_t index = keys.size(); index-- > 0;) {
        sortByKey(context, rows, keys[index], rules);
    }
    return rows;
}

} // namespace cascade
