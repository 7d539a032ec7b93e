#include "plans/with_data.h"
#include "support/grammar.h"
#include "tables/table.h"

#include <QRegularExpression>
#include <QTest>

#include <algorithm>

/// Planned results against those of the ordinary evaluator on held rows, for generated pipelines.
using namespace cascade;
using namespace testing;

namespace {

/// Each `$T` is a table with the columns `id`, `k`, `n` and `t`, and perhaps others.
const Grammar mGrammar{
    {'T',
     {{"Typed"},
      {"Table.SelectRows($T, each $B)",
       "Table.SelectRows($T, each try $B otherwise true)",
       "Table.SelectRows($T, each if [id] = $P then error \"row\" else true)",
       "Table.SelectRows($T, each if [id] = $P then 5 else [k] <> 1)",
       "Table.SelectRows($T, each Number.Random() < 0.8)",
       "With($T, each $N)",
       "With($T, each Number.Random())",
       "Table.TransformColumns($T, {\"n\", each _ * 2 + Number.Round(Number.Random())})",
       "Table.TransformColumns($T, {\"n\", each if _ = 2 then error \"two\" else _})",
       "Table.ReplaceValue($T, null, each [k], Replacer.ReplaceValue, {\"n\"})",
       "Table.ReplaceErrorValues($T, {\"n\", 0})",
       "Table.RemoveRowsWithErrors($T)",
       "Table.FindText($T, \"a\")",
       ("Table.RemoveColumns(Table.AddIndexColumn($T, \"i\", 1, 2), \"x\", MissingField.Ignore)"
        "[[id], [k], [n], [t]]"),
       ("Table.RenameColumns(Table.RemoveColumns(Table.AddIndexColumn($T, \"i\"), \"id\"), "
        "{\"i\", \"id\"})"),
       "Table.ExpandListColumn(Table.TransformColumns($T, {\"k\", each {_, 7}}), \"k\")",
       "Table.Skip($T, $P)",
       "Table.Skip($T, each $B)",
       "Table.FirstN($T, $P)",
       "Table.FirstN($T, each [id] < $P and (1 / [k] > 0))",
       "Table.FirstN($T, each [n] <> -1)",
       "Table.Range($T, $P, $P)",
       "Table.LastN($T, $P)",
       "($T & $T)",
       "Table.Sort($T, {\"k\"})",
       "Table.FirstN(Table.Sort($T, $O), $P)",
       "Table.Range(Table.Sort($T, $O), 7, $P)",
       "Table.Distinct($T, $K)",
       ("Table.RemoveColumns(Table.ExpandTableColumn(Table.NestedJoin($T, \"k\", Few, \"key\", "
        "\"j\", $J), \"j\", {\"word\"}), \"word\")"),
       ("Table.RemoveColumns(Table.NestedJoin(Table.FirstN(Typed, 9), \"n\", $T, \"n\", \"j\", "
        "$J), \"j\")"),
       "Table.RemoveColumns(Table.Join($T, \"k\", Few, \"key\", $J), {\"key\", \"word\"})",
       "Table.FromRecords(Table.ToRecords($T), {\"id\", \"k\", \"n\", \"t\"})",
       ("Table.FromRows(List.Select(Table.ToRows($T[[id], [k], [n], [t]]), each _{1} <> 0), "
        "{\"id\", \"k\", \"n\", \"t\"})")}}},
    {'R',
     {{"$T"},
      {"$T", "$T", "$T", "Table.RowCount($T)", "Table.First($T)", "Table.Last($T)", "$T{$P}?",
       "Table.IsEmpty($T)", "List.FirstN($T[n], $P)", "Table.MatchesAnyRows($T, each $B)",
       "Table.Group($T, $K, {{\"a\", $A}, {\"b\", $A}})",
       "Table.Group($T, $K, {{\"a\", $A}, {\"b\", $A}})",
       "With(Table.FirstN(Typed, 40), (o) => Table.SelectRows(Typed, each $L)[id])",
       "With(Table.FirstN(Typed, 40), (o) => Typed{[id = o[k] * 9, k = o[k]]}?)"}}},
    {'L',
     {{"[k] = o[k]", "[id] = o[k] * 9", "[n] = o[n]", "Text.Upper([t]) = o[t]", "[k] + 1 = o[n]"},
      {"$L and $L", "$B and $L", "$L and $B", "[n] <> o[n] and $L", "o[k] > 1 and $L",
       "[t] and $L"}}},
    {'O',
     {{"\"n\"", "{{\"t\", Order.Descending}}", "each -[id]", "(a, b) => b[id] - a[id]"},
      {"{{\"n\", Order.Descending}}"}}},
    {'J', {{"0", "1", "1", "2", "3", "4", "5", "6"}, {"1"}}},
    {'K', {{"\"k\"", "\"t\"", "\"n\"", "{\"k\", \"t\"}", "{\"t\", \"n\"}"}, {"\"k\""}}},
    {'A',
     {{"each List.Sum([n])", "each List.Average([n])", "each List.Min([t])", "each List.Max([n])",
       "Table.RowCount", "each Table.RowCount(_)", "each List.NonNullCount([n])",
       "each List.Sum([t])", "each List.Count([n])"},
      {"each List.Sum([n])", "each List.Average([id])", "each List.Max([k])", "each [id]{0}"}}},
    {'P', {{"0", "1", "7", "60", "150", "1000"}, {"33"}}},
    {'N', {{"[n]", "[k]", "[id]", "2.5"}, {"($N + $N)", "($N / $N)", "(if $B then $N else null)"}}},
    {'B',
     {{"([k] > 1)", "([n] < 4)", "([t] = \"ab\")", "([id] > 20)"},
      {"($N < $N)", "($B and $B)", "($B or $B)", "(not $B)"}}},
};

const Grammar fxGrammar{
    {'T',
     {{"Data"},
      {"Filter($T, $B)", "Filter($T, IfError($B, true))", "DropColumns(AddColumns($T, x, $N), x)",
       "RenameColumns(DropColumns(AddColumns($T, x, Float($N)), n), x, n)",
       "ShowColumns($T, t, n, k, id)", "FirstN($T, $P)", "With({w: 2}, Filter($T, k <> w))",
       "FirstN(Sort($T, $N, SortOrder.Descending), $P)",
       "FirstN(SortByColumns($T, t, SortOrder.Descending, k), $P)", "Sort($T, k)"}}},
    {'R',
     {{"$T"},
      {"$T", "AddColumns($T, y, $N)", "CountRows($T)", "CountIf($T, $B)", "First($T)", "Last($T)",
       "Distinct($T, $N)", "IsEmpty($T)", "LookUp($T, $B, $N)", "Sum($T, $N)", "Average($T, $N)",
       "Max($T, $N)", "Summarize($T, k, Sum(ThisGroup, $N) As a, CountRows(ThisGroup) As b)",
       "Summarize($T, t, Min(ThisGroup, $N) As a, n, Average(ThisGroup, $N) As b)",
       "Summarize($T, k, Sum(ThisGroup, n) / 2 As a)",
       "ForAll(FirstN(Data, 40) As o, Concat(Filter(Data, $L), id, \" \"))",
       "ForAll(FirstN(Data, 40) As o, LookUp(Data, $L, id))",
       "ForAll(FirstN(Data, 70) As o, o.t in Data.t)"}}},
    {'L',
     {{"k = o.k", "id = o.k * 9", "n = o.n", "Upper(t) = o.t", "k + 1 = o.n", "{a: k}.a = o.k"},
      {"$L && $L", "$B && $L", "$L && $B", "n < o.n && $L", "o.k > 1 && $L"}}},
    {'P', {{"0", "1", "60", "1000"}, {"33"}}},
    {'N', {{"n", "k", "id", "2.5"}, {"($N + $N)", "($N / $N)", "If($B, $N)"}}},
    {'B',
     {{"(k > 1)", "(n < 4)", "(t = \"ab\")", "(id > 20)"},
      {"($N < $N)", "($B && $B)", "($B || $B)", "(!$B)"}}},
};

constexpr std::string_view typedCsv = R"(
    let Typed = Table.TransformColumnTypes(Table.PromoteHeaders(Csv.Document(Data)),
            {{"id", type number}, {"k", type number}, {"n", type number}, {"t", type text}}),
        Few = #table({"key", "word"}, {{1, "one"}, {2, "two"}, {1, "uno"}, {9, "nine"}}),
        With = (rows, formula) =>
            Table.AddColumn(Table.RemoveColumns(rows, "x", MissingField.Ignore), "x", formula)
    in )";

/// Half of the files have cells that are errors once they are typed.
Value makeFile(unsigned seed) {
    Random random(seed);
    constexpr std::array texts{"ab", "AB", "", "\"a,\nb\"", "é"};
    std::string csv = "id,k,n,t\n";
    for (int row = 0; row < 200; ++row) {
        const unsigned chance = random() % 60;
        const std::string number = chance < 5 ? ""
                                   : chance == 5 && seed % 2 == 1
                                       ? "bad"
                                       : message("{}", static_cast<double>(random() % 50) / 10);
        csv +=
            message("{},{},{},{}\r\n", row, random() % 4, number, texts[random() % texts.size()]);
    }
    return make<Binary>(make<CountedBytes>(csv));
}

/// All that a formula could see of the value, with the place of each error.
std::string describe(const Value& value) {
    if (value.isError()) {
        const Origin origin = value.as<Error>().origin.value_or(Origin());
        return message("[{} at {} in row {}]", value.as<Error>().message, origin.span.start,
                       origin.row.value_or(SIZE_MAX));
    }
    std::string text;
    const auto add = [&text](const auto& container) {
        for (const Value& slot : container.slots()) {
            text += describe(forced(slot)) + ' ';
        }
        text += '\n';
    };
    if (value.is(Kind::Table)) {
        const auto& table = value.as<Table>();
        if (!table.tryHold()) {
            return describe(table.failure());
        }
        for (std::size_t column = 0; column < table.columnCount(); ++column) {
            text += message("{} {}: ", table.names()[column], describe(table.columnType(column)));
            add(table.column(column));
        }
    } else if (value.is(Kind::Record)) {
        add(value.as<Record>());
    } else if (value.is(Kind::List)) {
        const Value failure = outcomeOf([&] {
            add(value.as<List>());
            return Value();
        });
        return failure.isError() ? describe(failure) : text;
    } else {
        text = message("{}:{}", kindName(value.kind()), m::language().literal({value}));
    }
    return text;
}

std::string resultOf(bool isM, const std::string& formula, unsigned seed, const Setting& setting) {
    const Ref<Context> context = makeContext(setting);
    const std::string query = message("{}{}", typedCsv, isM ? formula : "Typed");
    const Value value = runOver(m::language(), query, makeFile(seed), *context).value;
    std::string text =
        describe(isM ? value : runOver(powerfx::language(), formula, value, *context).value);
    context->cutKnots();
    // An error in a group of a stream names its row of the table, and else its row of the group.
    return formula.starts_with("Summarize") ? QString::fromStdString(text)
                                                  .remove(QRegularExpression(" in row \\d+"))
                                                  .toStdString()
                                            : text;
}

std::string differenceOf(std::string_view planned, std::string_view plain) {
    constexpr std::size_t before = 60;
    const auto at =
        static_cast<std::size_t>(std::ranges::mismatch(planned, plain).in1 - planned.begin());
    const std::size_t start = at - std::min(at, before);
    return message("\nplanned: {}\nplain: {}", planned.substr(start, 3 * before),
                   plain.substr(start, 3 * before));
}

} // namespace

class PipelinesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void plansAgreeWithTheOrdinaryEvaluator_data() {
        QTest::addColumn<bool>("isM");
        QTest::newRow("M") << true;
        QTest::newRow("Power Fx") << false;
    }
    void plansAgreeWithTheOrdinaryEvaluator() {
        QFETCH(bool, isM);
        const Setting plain{.allowsBatches = false};
        const Setting heldAtLast{.streams = {.chunkBytes = tinySizes.chunkBytes}};
        const Setting neverHeld{.streams = tinySizes};
        const unsigned count = qEnvironmentVariableIsSet("CASCADE_PIPELINES")
                                   ? qEnvironmentVariableIntValue("CASCADE_PIPELINES")
                                   : 500;
        unsigned errorCount = 0;
        for (unsigned seed = 0; seed < count; ++seed) {
            Random random(seed);
            const std::string formula =
                expand(isM ? mGrammar : fxGrammar, "$R", 2 + static_cast<int>(seed % 4), random);
            const std::string expected = resultOf(isM, formula, seed, plain);
            errorCount += expected.starts_with('[') ? 1 : 0;
            for (const Setting& setting : {heldAtLast, neverHeld}) {
                const std::string found = resultOf(isM, formula, seed, setting);
                QVERIFY2(found == expected, message("{} {}: {}{}", seed, setting.streams.heldBytes,
                                                    formula, differenceOf(found, expected))
                                                .c_str());
            }
        }
        QVERIFY2(errorCount > count / 50 && errorCount < count / 2,
                 std::to_string(errorCount).c_str());
    }
};

QTEST_APPLESS_MAIN(PipelinesTest)
#include "pipelines_test.moc"
