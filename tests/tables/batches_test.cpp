#include "core/text/message.h"
#include "core/text/unicode.h"
#include "m/language.h"
#include "powerfx/language.h"
#include "support/grammar.h"
#include "support/standalone.h"
#include "tables/column_view.h"
#include "tables/lazy_column.h"
#include "tables/parallel.h"
#include "tables/table.h"

#include <QTest>

#include <cmath>
#include <random>
#include <set>

using namespace cascade;

namespace {

using testing::Grammar;
using testing::Random;

const Grammar mGrammar{
    {'N',
     {{"[n]", "[w]", "[w]", "[d]", "[mixed]", "[lazy]", "0", "2.5", "null", "Shared", "Costly",
       "List.Sum(T[w])", "Options[rate]", "[absent]?"},
      {"($N + $N)",
       "($N - $N)",
       "($N * $N)",
       "($N / $N)",
       "(-$N)",
       "($N ?? $N)",
       "(if $B then $N else $N)",
       "(if $B then $N else $T)",
       "Number.Round($N, 1)",
       "Number.Mod($N, 3)",
       "Text.Length($T)",
       "Number.From($T)",
       "Date.Day($D)",
       "Duration.Days($D - $D)",
       "(try $N otherwise $N)",
       "(let a = $N, b = $N in a * a)",
       "Half($N)",
       "First($N, $N)",
       "List.Max({$N, $N})",
       "($N as number)",
       "(if $B then error \"no\" else $N)",
       "Value.Add($N, $N, Precision.Decimal)"}}},
    {'T',
     {{"[t]", "[u]", "\"\"", "\"ab\"", "null"},
      {"($T & $T)", "Text.Upper($T)", "Text.Start($T, 1)", "Text.From($N)", "($T ?? $T)",
       "(if $B then $T else $T)", "Text.Combine({$T, $T}, \"-\")", "Date.ToText($D, \"ddd\")",
       "Text.Trim($T)", "Text.Trim($T & \" \")"}}},
    {'B',
     {{"[b]", "([w] > 2)", "([t] = \"ab\")", "true", "null"},
      {"($N < $N)", "($N >= $N)", "($N = $N)", "($N <> $N)", "($T = $T)", "($T <= $T)", "($D > $D)",
       "($B = $B)", "($B and $B)", "($B or $B)", "(not $B)", "($N is number)", "($B or $N)",
       "Text.Contains($T, \"B\", Comparer.OrdinalIgnoreCase)", "List.Contains({1, 2, null}, $N)",
       "Text.Contains($T, $T)", "Text.StartsWith($T, $T)", "($T is text)"}}},
    {'D',
     {{"[day]", "#date(2025, 2, 10)"},
      {"Date.AddDays($D, $N)", "Date.EndOfMonth($D)", "(if $B then $D else $D)",
       "Date.From(\"3/\" & Text.From([w]))"}}},
};

const Grammar fxGrammar{
    {'N',
     {{"n", "w", "d", "d", "0", "2.50", "Blank()", "Sum(T, w)", "Options.rate", "Options.bad"},
      {"($N + $N)",
       "($N - $N)",
       "($N * $N)",
       "($N / $N)",
       "($N ^ 2)",
       "(-$N)",
       "($N%)",
       "Float($N)",
       "Decimal($N)",
       "Coalesce($N, $N)",
       "If($B, $N, $N)",
       "If($B, $N, $B, $N)",
       "Switch($N, 1, $N, $N, $N, $N)",
       "Switch($T, \"ab\", $N)",
       "Round($N, 1)",
       "Mod($N, 3)",
       "Len($T)",
       "($T + 1)",
       "Day($D)",
       "($D - $D)",
       "IfError($N, $N)",
       "Max($N, $N)",
       "With({a: $N, c: $N}, a * a)"}}},
    {'T',
     {{"t", "u", "\"\"", "\"ab\"", "Blank()"},
      {"($T & $T)", "($T & $N)", "Upper($T)", "Left($T, 1)", "Coalesce($T, $T)", "If($B, $T, $T)",
       "Text($D, \"ddd\")", "$\"{$T}-{$N}\""}}},
    {'B',
     {{"b", "(w > 2)", "(t = \"ab\")", "true", "Blank()"},
      {"($N < $N)", "($N >= $N)", "($N = $N)", "($N <> $N)", "($T = $T)", "($T in $T)", "($D > $D)",
       "($B = $B)", "($B && $B)", "Or($B, $B, $B)", "(!$B)", "IsBlank($T)", "IsBlank($N)",
       "StartsWith($T, \"a\")", "($T in [\"AB\", \"7\"])", "($N in [1, 2.5])"}}},
    {'D',
     {{"day", "Date(2025, 2, 10)"},
      {"($D + w)", "DateAdd($D, $N)", "If($B, $D, $D)", "DateValue(\"3/\" & w)"}}},
};

/// Counts the cells that are read one by one.
class CountingColumn final : public Column {
public:
    CountingColumn(Ref<const Column> cells, std::size_t& reads)
        : cells_(std::move(cells)), reads_(reads) {}

    std::size_t size() const override { return cells_->size(); }
    bool isSettled() const override { return true; }
    std::optional<Kind> storedKind() const override { return cells_->storedKind(); }
    ColumnView view(std::size_t rowsWanted) const override { return cells_->view(rowsWanted); }
    Value slot(std::size_t index) const override {
        ++reads_;
        return cells_->slot(index);
    }

private:
    Ref<const Column> cells_;
    std::size_t& reads_;
};

/// What a formula did, besides giving its value.
struct Footprint {
    std::size_t reads = 0;
    std::set<std::size_t> lazyRows; ///< The lazy cells that were calculated.
};

Value awkwardNumber(Random& random) {
    constexpr std::array numbers{0.0, -0.0, 1e308, -1.5, 0.1, HUGE_VAL, double{NAN}};
    return numbers[random() % numbers.size()];
}

Value awkwardDecimal(Random& random) {
    constexpr std::array digits{"0.00", "2.5", "-0.000000000001", "200000000000000000"};
    return Decimal::parse(digits[random() % digits.size()]).value();
}

/// The same table for the same seed. A tidy one has nothing for which a formula fails.
Value makeSample(std::size_t rowCount, unsigned seed, bool isTidy, Footprint& footprint) {
    Random random(seed);
    const auto upTo = [&](unsigned limit) { return static_cast<int>(random() % limit); };
    const auto isOdd = [&] { return !isTidy && upTo(10) == 0; };
    TableParts parts{.rowCount = rowCount};
    std::vector<Text> names;
    const auto add = [&](const Text& name, bool hasGaps, const std::function<Value()>& cell) {
        std::vector<Value> cells;
        while (cells.size() < rowCount) {
            const bool isGap = hasGaps && isOdd();
            cells.push_back(!isGap ? cell() : upTo(4) > 0 ? Value() : makeError(u"Bad", "A cell."));
        }
        names.push_back(name);
        parts.columns.emplace_back(make<CountingColumn>(makeColumn(cells), footprint.reads));
    };
    const std::array<Text, 5> texts{u"ab", u"AB", u"7", u"", u"é"};
    const Date firstDay = Date::fromCivil(2025, 1, 25).value();
    add(u"n", true, [&] { return isOdd() ? awkwardNumber(random) : Value(upTo(40) / 4.0); });
    add(u"w", false, [&] { return upTo(5) + 1.0; });
    add(u"d", true, [&] {
        return isOdd() ? awkwardDecimal(random)
                       : Decimal(random() % 900, 0, static_cast<std::uint8_t>(upTo(3)), isOdd());
    });
    add(u"t", true, [&] { return texts[random() % texts.size()]; });
    add(u"u", true, [&] { return Text::fromUtf8(std::to_string(upTo(100'000))); });
    add(u"b", true, [&] { return upTo(2) == 0; });
    add(u"day", true, [&] { return Date{firstDay.days + upTo(20)}; });
    add(u"mixed", true, [&] { return isOdd() ? Value(texts[2]) : Value(1.0); });
    names.emplace_back(u"lazy");
    parts.columns.push_back(lazyColumn(rowCount, [&footprint](std::size_t row) -> Value {
        footprint.lazyRows.insert(row);
        return static_cast<double>(row % 7);
    }));
    parts.names = makeNames(std::move(names));
    return makeTable(std::move(parts));
}

std::string describe(const Value& cell) {
    if (!cell.isError()) {
        const int scale = cell.is(Kind::Decimal) ? cell.asDecimal().scale() : 0;
        const bool hasSign =
            cell.is(Kind::Number) && cell.asNumber() == 0 && std::signbit(cell.asNumber());
        return message("{} {} {} {}", kindName(cell.kind()), m::language().literal({cell}), scale,
                       hasSign);
    }
    const Origin origin = cell.as<Error>().origin.value_or(Origin());
    return message("{} at {} in row {}", cell.as<Error>().message, origin.span.start,
                   origin.row.value_or(SIZE_MAX));
}

struct Run {
    std::size_t rowCount = 120;
    unsigned seed = 0;
    bool isTidy = false;
    bool allowsBatches = true;
    int threads = 2;
};

struct Outcome {
    std::vector<std::string> lines; ///< The cells of the last column, and all that was calculated.
    std::size_t reads = 0;
    bool isRefused = false;
};

/// The formula reads the table `T`, and in M the lazy number `Costly`.
Outcome evaluate(const Language& language, const std::string& formula, const Run& run) {
    Footprint footprint;
    const Ref<Context> context = testing::makeContext({.allowsBatches = run.allowsBatches});
    const Result table =
        language.adopt(makeSample(run.rowCount, run.seed, run.isTidy, footprint), *context);
    const std::array variables{HostVariable{u"T", 0, table.type.get()}, HostVariable{u"Costly", 1}};
    NoCells resolver;
    const Compilation compiled =
        language.compile(toUtf16(formula), resolver, {.variables = variables});
    if (!compiled.program) {
        return {.lines = {compiled.diagnostics[0].message}, .isRefused = true};
    }
    Outcome outcome;
    const std::array inputs{table.value, lazily([&]() -> Value {
                                footprint.lazyRows.insert(SIZE_MAX);
                                return 3.0;
                            })};
    footprint.reads = 0;
    withThreads(run.threads, [&] {
        const Value result = compiled.program->run(*context, inputs);
        const Ref<const Column> cells = result.is(Kind::Table)
                                            ? result.as<Table>().parts().columns.back()
                                            : makeColumn({result});
        for (std::size_t row = 0; row < cells->size(); ++row) {
            outcome.lines.push_back(describe(cells->outcome(row)));
        }
    });
    for (const std::size_t row : footprint.lazyRows) {
        outcome.lines.push_back(message("calculated {}", row));
    }
    outcome.lines.emplace_back(context->outsideReads().clock ? "read the clock" : "");
    outcome.reads = footprint.reads;
    context->cutKnots();
    return outcome;
}

/// Empty if the two agree.
std::string differenceOf(const Outcome& left, const Outcome& right) {
    const auto [one, other] = std::ranges::mismatch(left.lines, right.lines);
    if (one == left.lines.end() || other == right.lines.end()) {
        return left.lines.size() == right.lines.size() ? "" : "the lengths";
    }
    return message("line {}: '{}' and '{}'", one - left.lines.begin(), *one, *other);
}

struct Subject {
    const Language& language;
    const Grammar& grammar;
    std::string before;
    std::vector<std::string> queries;
    std::string after;

    std::string formula(unsigned seed) const {
        Random random(seed);
        const int depth = 1 + static_cast<int>(seed % 3);
        return before + testing::expand(grammar, queries[seed % queries.size()], depth, random) +
               after;
    }
};

Subject subjectOf(bool isM) {
    if (isM) {
        return {
            m::language(),
            mGrammar,
            "let Shared = List.Count(T[w]), Options = [rate = Costly / 10], Half = (x as number) "
            "=> x / 2, First = (x, optional y) => x in ",
            {"Table.AddColumn(T, \"x\", each $N)", "Table.AddColumn(T, \"x\", each $T)",
             "Table.AddColumn(T, \"x\", each $B)", "Table.AddColumn(T, \"x\", each $D)",
             "Table.SelectRows(T, each try $B otherwise false)[[u]]",
             "Table.SelectRows(T, each $B)[[u]]",
             "Table.Range(Table.AddColumn(T, \"x\", each $N), 40, 20)",
             R"(Table.AddColumn(Table.AddColumn(T, "x", each $N), "y", each [w] ?? [x]))",
             R"(Table.AddColumn(Table.AddColumn(T, "x", each $N), "y", each $B or [x] > 1))"}};
    }
    return {powerfx::language(),
            fxGrammar,
            "With({Options: {rate: 0.25, bad: 1 / 0}}, ",
            {"ForAll(T, $N)", "ForAll(T, $T)", "ForAll(T, $B)", "ForAll(T, $D)",
             "ShowColumns(Filter(T, $B), u)", "Sum(Filter(T, IfError($B, false)), $N)",
             "ForAll(Filter(T, w > 1), $N)", "LookUp(T, IfError(Len(u) < 4, false) && $B, u)",
             "ForAll(T, {a: $T, z: $N})"},
            ")"};
}

void addLanguages() {
    QTest::addColumn<bool>("isM");
    QTest::newRow("M") << true;
    QTest::newRow("Power Fx") << false;
}

} // namespace

class BatchesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void batchesAgreeWithRows_data() { addLanguages(); }
    void batchesAgreeWithRows() {
        QFETCH(bool, isM);
        const Subject subject = subjectOf(isM);
        constexpr unsigned formulaCount = 400;
        unsigned refusedCount = 0;
        for (unsigned seed = 0; seed < formulaCount; ++seed) {
            const std::string formula = subject.formula(seed);
            Run run{.seed = seed, .isTidy = seed % 5 == 0};
            const Outcome batched = evaluate(subject.language, formula, run);
            run.allowsBatches = false;
            const std::string difference =
                differenceOf(batched, evaluate(subject.language, formula, run));
            QVERIFY2(difference.empty(), message("{}: {}", formula, difference).c_str());
            refusedCount += batched.isRefused ? 1 : 0;
        }
        QVERIFY(refusedCount < formulaCount / 10);
    }

    void threadsChangeNothing_data() { addLanguages(); }
    void threadsChangeNothing() {
        QFETCH(bool, isM);
        const Subject subject = subjectOf(isM);
        for (unsigned seed = 0; seed < 8; ++seed) {
            const std::string formula = subject.formula(seed);
            Run run{.rowCount = 3 * batchSize + 5, .seed = seed, .allowsBatches = false};
            const Outcome expected = evaluate(subject.language, formula, run);
            run.allowsBatches = true;
            for (const int threads : {1, 4}) {
                run.threads = threads;
                const std::string difference =
                    differenceOf(evaluate(subject.language, formula, run), expected);
                QVERIFY2(difference.empty(), message("{}: {}", formula, difference).c_str());
            }
        }
    }

    void aLongTotalIsAddedInOrder() {
        for (const char* formula : {"Sum(T, n / 3)", "Average(T, d * w)", "Sum(T, d / 7)",
                                    "Sum(T, If(w > 1, n / Sum(T, n)))", "Sum(T, 1 / (n - 9))"}) {
            Run run{.rowCount = 3 * batchSize + 5, .isTidy = true, .threads = 4};
            const Outcome batched = evaluate(powerfx::language(), formula, run);
            QCOMPARE(batched.isRefused, false);
            run.allowsBatches = false;
            const std::string difference =
                differenceOf(batched, evaluate(powerfx::language(), formula, run));
            QVERIFY2(difference.empty(), message("{}: {}", formula, difference).c_str());
        }
    }

    void commonFormulasRunInBatches_data() {
        QTest::addColumn<bool>("isM");
        QTest::addColumn<QString>("formula");
        for (const char* body :
             {"[n] * [w] - [d] / Costly", R"(if [b] and [t] <> "ab" then [u] & "x" else null)",
              "Date.Year([day]) + Text.Length(Text.Upper([u]))", "let a = [n] + 1 in a * a",
              "[n] / List.Sum(T[w])", "if [w] = 5 then Costly else [n]",
              R"(Text.Combine({[t], Text.From([n])}, " "))", "Half([n])"}) {
            QTest::newRow(body)
                << true
                << QString(R"(let Half = each _ / 2 in Table.AddColumn(T, "x", each %1))")
                       .arg(body);
        }
        for (const char* body :
             {"d * 1.19 - Round(d / 3, 2)", R"(If(b && t <> "ab", u & "x", Upper(t)))",
              "Year(day + w) + Len(u)", "Switch(w, 1, n, 2, Float(d), 0)", "n / Sum(T, n)",
              "If(w = 5, First(T).n, n)", R"(Coalesce(t, $"{u}!"))", "Max(n, w) + Sum(d, 1)",
              "IfError(n / w, 0)", "With({a: n + 1}, a * a)", R"(t in ["ab", "7"])"}) {
            QTest::newRow(body) << false << QString("ForAll(T, %1)").arg(body);
        }
    }
    void commonFormulasRunInBatches() {
        QFETCH(bool, isM);
        QFETCH(QString, formula);
        const Run run{.rowCount = 1'000, .isTidy = true};
        const Outcome outcome = evaluate(subjectOf(isM).language, formula.toStdString(), run);
        QCOMPARE(outcome.isRefused, false);
        QVERIFY2(outcome.reads < run.rowCount / 5, std::to_string(outcome.reads).c_str());
    }
};

QTEST_APPLESS_MAIN(BatchesTest)
#include "batches_test.moc"
