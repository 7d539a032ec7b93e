#include "core/text/unicode.h"
#include "m/values/operators.h"
#include "support/standalone.h"
#include "tables/aggregates.h"
#include "tables/csv/reader.h"
#include "tables/selection.h"
#include "tables/small_decimal.h"
#include "tables/sorting.h"

#include <QTest>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

using namespace cascade;

namespace {

using Random = std::mt19937_64;

constexpr KeyRules keyRules{
    .hash = m::hashOf,
    .match = [](const Value& left, const Value& right) { return m::compare(left, right) == 0; },
    .hasExactDecimals = true};

std::string randomText(Random& random, std::span<const std::string_view> pieces, std::size_t most) {
    std::string text;
    for (std::size_t count = random() % (most + 1); count > 0; --count) {
        text += pieces[random() % pieces.size()];
    }
    return text;
}

/// Cells of one of several sorts, the last of which mixes the others, with some nulls.
std::vector<Value> randomCells(Random& random, std::size_t count, std::size_t sort) {
    constexpr std::string_view letters[] = {"a", "b", "é", "aaaa"};
    constexpr double numbers[] = {0.0, -0.0, 0.1, -2.5, 1e300, NAN};
    std::vector<Value> cells(count);
    for (Value& cell : cells) {
        const std::array<Value, 6> choices{static_cast<double>(random() % 50) - 20,
                                           numbers[random() % std::size(numbers)],
                                           Decimal(random() % 30 * 10, 0,
                                                   static_cast<std::uint8_t>(random() % 3),
                                                   random() % 2 == 0),
                                           Text::fromUtf8(randomText(random, letters, 5)),
                                           Date{static_cast<std::int32_t>(random() % 90)},
                                           random() % 2 == 0};
        if (random() % 10 != 0) {
            cell = choices[sort < choices.size() ? sort : random() % choices.size()];
        }
    }
    return cells;
}

constexpr std::size_t sortCount = 7;

bool areSame(const std::vector<Value>& left, const std::vector<Value>& right) {
    return std::ranges::equal(left, right, keyRules.match);
}

bool areIdentical(std::optional<SmallDecimal> small, std::optional<Decimal> exact) {
    return !small || (exact && small->toDecimal() == *exact && small->scale() == exact->scale());
}

} // namespace

class KernelsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void smallDecimalsCalculateAsDecimalsDo() {
        Random random(1);
        const auto draw = [&] {
            const auto coefficient = static_cast<std::int64_t>(random()) >> (6 + random() % 58);
            return SmallDecimal::of(coefficient, static_cast<int>(random() % 19)).value();
        };
        for (int round = 0; round < 20'000; ++round) {
            const SmallDecimal left = draw();
            const SmallDecimal right = draw();
            QVERIFY(areIdentical(left.plus(right), left.toDecimal().plus(right.toDecimal())));
            QVERIFY(areIdentical(left.plus(-right), left.toDecimal().minus(right.toDecimal())));
            QVERIFY(areIdentical(left.times(right), left.toDecimal().times(right.toDecimal())));
            QCOMPARE(left < right, left.toDecimal() < right.toDecimal());
            QCOMPARE(left == right, left.toDecimal() == right.toDecimal());
            QVERIFY(left.toDouble() == left.toDecimal().toDouble());
        }
    }

    void sortingIsThatOfAStableSort() {
        Random random(2);
        const OrderRules rules{keyRules,
                               [](const Value& left, const Value& right) -> std::weak_ordering {
                                   return m::compare(left, right) <=> 0;
                               }};
        for (std::size_t round = 0; round < sortCount * 4; ++round) {
            const std::size_t count = random() % 1'200;
            const std::vector<Value> first = randomCells(random, count, round % sortCount);
            const std::vector<Value> second = randomCells(random, count, random() % sortCount);
            Rows expected(count);
            std::iota(expected.begin(), expected.end(), 0);
            std::ranges::stable_sort(expected, [&](RowIndex left, RowIndex right) {
                const int order = m::compare(first[left], first[right]);
                return order != 0 ? order < 0 : m::compare(second[left], second[right]) > 0;
            });
            const std::array keys{SortKey{makeColumn(first)}, SortKey{makeColumn(second), true}};
            QCOMPARE(sortedRows(*context_, keys, count, rules), expected);
        }
    }

    void rowsAreGroupedExactlyWhereTheirKeysMatch() {
        Random random(3);
        for (std::size_t round = 0; round < sortCount * 4; ++round) {
            const std::size_t count = random() % 200;
            const std::vector<Value> first = randomCells(random, count, round % sortCount);
            const std::vector<Value> second = randomCells(random, count, random() % sortCount);
            const std::array keys{makeColumn(first), makeColumn(second)};
            const Groups groups = groupRows(*context_, keys, count, keyRules);
            const KeyIndex index(*context_, keys, count, keyRules);
            for (RowIndex row = 0; row < count; ++row) {
                Rows alike;
                for (RowIndex other = 0; other < count; ++other) {
                    if (keyRules.match(first[row], first[other]) &&
                        keyRules.match(second[row], second[other])) {
                        alike.push_back(other);
                    }
                }
                QCOMPARE(groups.firstRows[groups.groupOfRow[row]], alike.front());
                QVERIFY(std::ranges::equal(index.find(std::array{first[row], second[row]}), alike));
            }
        }
    }

    void cuttingAndJoiningKeepTheCells() {
        Random random(4);
        std::vector<Value> expected;
        Ref<const Column> column = makeColumn({});
        for (int round = 0; round < 300; ++round) {
            const std::vector<Value> added =
                randomCells(random, random() % 40, random() % sortCount);
            const std::size_t cut = random() % (expected.size() + 1);
            const std::size_t next = std::min(cut + random() % 30, expected.size());
            column = concatenate({slice(*column, 0, cut), makeColumn(added),
                                  slice(*column, next, expected.size() - next)});
            const auto at = [&](std::size_t row) { return expected.begin() + std::ptrdiff_t(row); };
            expected.insert(expected.erase(at(cut), at(next)), added.begin(), added.end());
            if (round % 7 == 0) {
                Rows backwards(expected.size());
                std::iota(backwards.rbegin(), backwards.rend(), 0);
                column = take(*column, backwards);
                std::ranges::reverse(expected);
            }
            QVERIFY(areSame(column->slots(), expected));
        }
    }

    void aTotalPassesOverNullsAndLeavesErrorsToTheCaller() {
        std::vector<Value> cells(5'000, 0.5);
        cells[4'000] = Value();
        const std::optional<Total> total = totalOf(*context_, *makeColumn(cells));
        QCOMPARE(total.value().sum.asNumber(), 2'499.5);
        QCOMPARE(total.value().count, 4'999U);
        cells[4'500] = makeError(u"Bad", "A cell.");
        QVERIFY(!totalOf(*context_, *makeColumn(cells)));
        QVERIFY(firstError(*makeColumn(cells)).isIdenticalTo(cells[4'500]));
    }

    void csvReadsTheSameHoweverItIsCut() {
        Random random(5);
        constexpr std::string_view pieces[] = {"a", "é", "12", ",", ",", "\"", "\n", "\r\n", "\r"};
        for (int round = 0; round < 300; ++round) {
            const std::string text = randomText(random, pieces, 120);
            CsvLayout layout{.dialect = {.delimiters = {","},
                                         .quotesAnywhere = round % 2 == 0,
                                         .quotesLineBreaks = round % 3 != 0},
                             .width = 2,
                             .keepsExtras = true};
            const CsvContents whole = readCsv(*context_, text, layout);
            layout.pieceSize = random() % 20;
            const CsvContents cut = readCsv(*context_, text, layout);
            QCOMPARE(cut.rowCount, whole.rowCount);
            QVERIFY(std::ranges::equal(cut.columns, whole.columns, areSame, &Column::slots,
                                       &Column::slots));
            QVERIFY(std::ranges::equal(cut.extras, whole.extras, [](auto& left, auto& right) {
                return left.row == right.row && left.fields == right.fields;
            }));
        }
    }

private:
    Ref<Context> context_ = testing::makeContext();
};

QTEST_APPLESS_MAIN(KernelsTest)
#include "kernels_test.moc"
