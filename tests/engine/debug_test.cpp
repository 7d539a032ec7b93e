#include "core/text/message.h"
#include "core/values/list.h"
#include "culture/culture.h"
#include "debug/applied_steps.h"
#include "debug/bookmark.h"
#include "debug/call_stack.h"
#include "debug/change_log.h"
#include "debug/error_trail.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "presentation/shown_formula.h"
#include "value_text/display.h"
#include "workbook/languages.h"

#include <random>
#include <set>

using namespace cascade;
using namespace cascade::testing;
using Stride = Debugger::Stride;

namespace {

std::string shown(const Value& value) {
    return toUtf8(displayText(value, *Culture::named("en-US")));
}

/// `expression` before it runs, and `expression=value` after.
std::string where(const Debugger& debugger) {
    const Pause& pause = debugger.pause();
    const ShownFormula formula(debugger.formula(), Dialect::Dot);
    return toUtf8(formula.excerpt(pause.site().span)) +
           (pause.result ? '=' + shown(pause.result->value) : "");
}

std::string watched(const Debugger& debugger, const char16_t* expression) {
    const Evaluation evaluation = debugger.watch({debugger.formula().language, expression});
    return evaluation.diagnostics.empty() ? shown(evaluation.outcome.result.value)
                                          : evaluation.diagnostics[0].message;
}

Span spanOf(const Model& model, std::string_view cell, std::u16string_view part) {
    const auto start = static_cast<std::uint32_t>(toUtf16(model.source(cell)).find(part));
    return {start, start + static_cast<std::uint32_t>(part.size())};
}

std::string inPlace(const Model& model, std::string_view cell, const Trace& trace,
                    EventNumber event, std::u16string_view part) {
    for (const auto& [node, row] : trace.valuesIn(model.id(cell), event)) {
        if (node->site.span == spanOf(model, cell, part)) {
            return node->wasSkipped ? "skipped" : shown(node->result->value);
        }
    }
    return "missing";
}

/// A random formula over `x`, `T`, `Long`, `Twice` and `Dice`, in which `?` stands for a smaller
/// one.
std::string randomFormula(std::mt19937& random, bool isM, int depth) {
    static const std::vector<std::string> fxShapes{"x",
                                                   "0",
                                                   "Rand()",
                                                   "(? + ?)",
                                                   "(? / ?)",
                                                   "If(? > 1, ?, ?)",
                                                   "IfError(?, ?)",
                                                   "Sum(T, n * ?)",
                                                   "With({x: ?}, ?)",
                                                   "CountRows(Filter(T, n > ?))",
                                                   "Sum(T, Dice() + Twice(x) + ?)",
                                                   "Twice(?)"};
    static const std::vector<std::string> mShapes{
        "x",
        "(error \"e\")",
        "Number.Random()",
        "(? + ?)",
        "(if ? > 1 then ? else ?)",
        "(try ? otherwise ?)",
        "(let a = ?, b = ? in a)",
        "[p = ?, q = ?][q]",
        "Twice(?)",
        "Dice() + ?",
        "List.Last(List.Generate(() => {0, ?}, each _{0} < 2, each {_{0} + 1, ?}, each _{1}))",
        "Table.RowCount(Table.SelectRows(Long, each [n] > 70 and ? < 1))",
        "List.Sum(List.Transform({1, 2}, each _ * ?))",
        "List.Sum(Table.AddColumn(T, \"c\", each [n] + ?)[c])"};
    const std::vector<std::string>& shapes = isM ? mShapes : fxShapes;
    std::string text;
    for (const char character : shapes[random() % (depth == 0 ? 3 : shapes.size())]) {
        text +=
            character == '?' ? randomFormula(random, isM, depth - 1) : std::string(1, character);
    }
    return text;
}

} // namespace

class DebugTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void stepsBothWays() {
        Model model("a: =2\ny: =(a + 1) * 4");
        Debugger debugger(model.calculator(), {model.id("y")});
        std::vector<std::string> stops{where(debugger)};
        while (debugger.step(Stride::Into)) {
            stops.push_back(where(debugger));
        }
        QCOMPARE(stops, (std::vector<std::string>{"(a + 1) * 4", "a + 1", "a=2", "a + 1=3",
                                                  "(a + 1) * 4=12"}));
        for (auto stop = stops.rbegin() + 1; stop != stops.rend(); ++stop) {
            QVERIFY(debugger.step(Stride::Into, Direction::Backward));
            COMPARE_TEXT(where(debugger), *stop);
        }
        debugger.step(Stride::Into);
        debugger.step(Stride::Over);
        COMPARE_TEXT(where(debugger), "a + 1=3");
        debugger.step(Stride::Over, Direction::Backward);
        debugger.step(Stride::Into);
        debugger.step(Stride::Out);
        COMPARE_TEXT(where(debugger), "a + 1=3");
    }

    void entersCellsAndCallsAcrossLanguages() {
        Model model;
        model.m("Twice", "(n as number) as number => let d = n * 2 in d");
        model.m("Base", "1 + 2");
        model.fx("y", "Twice(Base)");
        Debugger debugger(model.calculator(), {model.id("y")});
        while (debugger.visits().size() == 1) {
            QVERIFY(debugger.step(Stride::Into));
        }
        COMPARE_TEXT(where(debugger), "1 + 2");
        debugger.step(Stride::Out);
        COMPARE_TEXT(where(debugger), "Base=3");
        while (where(debugger) != "n * 2") {
            QVERIFY(debugger.step(Stride::Into));
        }
        QCOMPARE(debugger.pause().site().cell, model.id("Twice"));
        QCOMPARE(debugger.pause().stack.front().site.cell, model.id("y"));
        COMPARE_TEXT(watched(debugger, u"n + Base"), "6");
    }

    void entersACellThatHasAnUnreachedName() {
        Model model;
        model.m("Base", "if 1 < 2 then 3 else Nowhere");
        model.m("y", "Base + 1");
        Debugger debugger(model.calculator(), {model.id("y")});
        while (where(debugger) != "1 < 2") {
            QVERIFY(debugger.step(Stride::Into));
        }
        QCOMPARE(debugger.pause().site().cell, model.id("Base"));
    }

    void showsWhatWasNotEvaluatedAndForcesNothing() {
        Model model;
        model.m(
            "q",
            "let unused = error \"no\", r = [a = 1 + 1, b = 1 / 0] in if true then r[a] else 7");
        const Trace trace = recordTrace(Replay(model.calculator(), {model.id("q")}));
        for (const char16_t* part : {u"error \"no\"", u"1 / 0", u"7"}) {
            COMPARE_TEXT(inPlace(model, "q", trace, 0, part), "skipped");
        }
        COMPARE_TEXT(inPlace(model, "q", trace, 0, u"1 + 1"), "2");
    }

    void valuesInPlaceAreThoseOfThePausedRow() {
        Model model;
        model.fx("f", "Sum(Sequence(9) As n, If(n.Value > 6, n.Value * 10, 0 - n.Value))");
        model.m("q", "List.Sum(List.Transform({1..9}, (n) => let large = n * 10, small = 0 - n "
                     "in if n > 6 then large else small))");
        for (const auto& [cell, large, small] :
             {std::tuple("f", u"n.Value * 10", u"0 - n.Value"), {"q", u"n * 10", u"0 - n"}}) {
            Debugger debugger(model.calculator(), {model.id(cell)});
            const RowFormula rows = debugger.trace().rowFormulas.at(0);
            const auto inRow = [&, cell = cell](std::size_t row, std::u16string_view part) {
                debugger.goToRow(rows, row);
                return inPlace(model, cell, debugger.trace(), debugger.pause().event, part);
            };
            COMPARE_TEXT(inRow(7, large) + ' ' + inRow(7, small), "80 skipped");
            COMPARE_TEXT(inRow(1, large) + ' ' + inRow(1, small), "skipped -2");
        }
    }

    void recordsThePauseWhenTheTraceIsFull() {
        Model model;
        model.m("q", "let f = (n) => if n = 0 then 7 * 6 else @f(n - 1) in f(300)");
        Debugger debugger(model.calculator(), {model.id("q")});
        QVERIFY(debugger.run(std::array{Breakpoint{model.id("q"), spanOf(model, "q", u"7 * 6")}},
                             false));
        const Trace trace = debugger.trace({.mostNodes = 50});
        QVERIFY(trace.isCutShort);
        COMPARE_TEXT(inPlace(model, "q", trace, debugger.pause().event, u"7 * 6"), "42");
        QCOMPARE(callStack(debugger).size(), 302);
    }

    void runsIntoTheCellsThatItReads() {
        Model model("a: =2 * 3\nb: =a + a\nbad: =1 / (b - 12)\ntop: =b + IfError(bad, 0)");
        const std::array breakpoints{Breakpoint{model.id("a"), spanOf(model, "a", u"2 * 3")}};
        Debugger debugger(model.calculator(), {model.id("top")});
        QVERIFY(debugger.run(breakpoints, true));
        COMPARE_TEXT(where(debugger), "2 * 3");
        QCOMPARE(callStack(debugger).size(), 3);
        COMPARE_TEXT(where(debugger.lookBack(1, callStack(debugger)[1].event)), "a");
        QVERIFY(debugger.run({}, true));
        VERIFY_CONTAINS(where(debugger), "1 / (b - 12)=Error");
        QVERIFY(!debugger.run({}, true));
        COMPARE_TEXT(where(debugger), "b + IfError(bad, 0)=12");
        QVERIFY(debugger.run(breakpoints, false, Direction::Backward));
        COMPARE_TEXT(where(debugger), "2 * 3");
    }

    void returnsToItsPlaceAfterAnEdit() {
        Model model("part: =Sum(Sequence(50), 1 / (Value - 20))\ntop: =part + 1");
        Debugger debugger(model.calculator(), {model.id("top")});
        QVERIFY(debugger.run({}, true));
        const Bookmark bookmark(debugger);
        model.fx("part", "0 + Sum(Sequence(50), 1 / (Value - 20))");
        VERIFY_CONTAINS(where(bookmark.resume(model.calculator())), "1 / (Value - 20)=Error");
        model.fx("part", "Sum(Sequence(50), 1 / (Value - 18))");
        debugger = bookmark.resume(model.calculator());
        COMPARE_TEXT(where(debugger), "1 / (Value - 18)=0.5");
        QCOMPARE(debugger.pause().row, 19);
        QCOMPARE(debugger.visits().size(), 2);
    }

    void reachesRowsOfALargeTable() {
        Model model;
        model.fx("Total", "Sum(Sequence(40000) As row, 1 / (row.Value - 30001))");
        Debugger debugger(model.calculator(), {model.id("Total")});
        const RowFormula rows = debugger.trace().rowFormulas.at(0);
        QVERIFY(debugger.goToRow(rows, 23'456));
        COMPARE_TEXT(watched(debugger, u"row.Value"), "23457");
        const Trace trace = debugger.trace();
        QVERIFY(trace.isCutShort && trace.nodes.size() < 100);
        QCOMPARE(std::ranges::count(trace.nodes, 23'456, &TraceNode::row), 1);
        QVERIFY(debugger.goToFailingRow(rows));
        QCOMPARE(debugger.pause().row, 30'000);
        QVERIFY(debugger.goToRowWhere(rows, {&powerFxLanguage(), u"row.Value * 2 = 10"}));
        QCOMPARE(debugger.pause().row, 4);
        QVERIFY(!debugger.goToRow(rows, 40'000));
        VERIFY_CONTAINS(refusalOf<EditRefused>(
                            [&] { debugger.goToRowWhere(rows, {&powerFxLanguage(), u"nope"}); }),
                        "nope");
    }

    void breaksOnConditionsAndErrors() {
        Model model;
        model.m("q", "let late = 1 + 2 in List.Sum(List.Transform({1..9}, each "
                     "if _ = 8 then error \"eight\" else _ * 10))");
        Debugger debugger(model.calculator(), {model.id("q")});
        const std::vector<Breakpoint> breakpoints{
            {model.id("q"), spanOf(model, "q", u"_ * 10"),
             Formula{&mLanguage(), u"Number.Mod(_, late) = 0"}}};
        QVERIFY(debugger.run(breakpoints, true));
        COMPARE_TEXT(where(debugger) + ' ' + watched(debugger, u"_"), "_ * 10 3");
        QVERIFY(debugger.run(breakpoints, true));
        COMPARE_TEXT(watched(debugger, u"_"), "6");
        QVERIFY(debugger.run(breakpoints, true));
        COMPARE_TEXT(where(debugger), "error \"eight\"=Error: eight");
        QVERIFY(debugger.run(breakpoints, false, Direction::Backward));
        COMPARE_TEXT(watched(debugger, u"_"), "6");
        QVERIFY(!debugger.run({}, false));
        QCOMPARE(debugger.pause().stack.size(), 1);
    }

    void listsAppliedSteps() {
        Model model;
        model.m("q", "let Source = #table({\"n\"}, {{1}, {2}}), Spare = 1,"
                     " Kept = Table.SelectRows(Source, each [n] > 1) in Kept");
        const AppliedSteps applied = listAppliedSteps(Replay(model.calculator(), {model.id("q")}));
        std::string listed;
        for (const AppliedStep& step : applied.steps) {
            listed += message("{} {} {}; ", step.name, step.result.has_value(),
                              step.rowCount.value_or(0));
        }
        COMPARE_TEXT(listed, "Source true 2; Spare false 0; Kept true 1; ");
    }

    void followsAnErrorToItsRow() {
        Model model;
        model.m("Check", "(n) => if n = 0 then error \"zero\" else n");
        model.m(
            "T",
            "Table.AddColumn(#table({\"n\"}, {{1}, {0}}), \"c\", each Check([n]), type number)");
        model.fx("Total", "Sum(T, c)");
        model.fx("Report", "Total + 1");
        const CellId report = model.id("Report");
        const ErrorTrail trail =
            followError(model.calculator(), model.result(report).value, report);
        QCOMPARE(trail.path,
                 (std::vector{model.id("Check"), model.id("T"), model.id("Total"), report}));
        const Debugger debugger = debugOrigin(model.calculator(), trail).value();
        COMPARE_TEXT(where(debugger), "error \"zero\"=Error: zero");
        QCOMPARE(debugger.pause().row, 1);
    }

    void debugsACalculatedColumn() {
        Model model("T: {table: {columns: {n: Decimal}, calculated: {a: =n - 2, b: =1 / a}, "
                    "rows: [[1], [2]]}}\nTotal: =Sum(T, b)");
        const CellId total = model.id("Total");
        const ErrorTrail trail = followError(model.calculator(), model.result(total).value, total);
        const Debugger debugger = debugOrigin(model.calculator(), trail).value();
        QCOMPARE(debugger.replay().subject().column, 1);
        COMPARE_TEXT(watched(debugger, u"n"), "2");

        Debugger reader(model.calculator(), {total});
        const std::array breakpoints{
            Breakpoint{.cell = model.id("T"), .span = {0, 5}, .column = 1}};
        QVERIFY(reader.run(breakpoints, false));
        COMPARE_TEXT(where(reader), "1 / a");
        COMPARE_TEXT(where(Bookmark(reader).resume(model.calculator())), "1 / a");
        QVERIFY(reader.step(Stride::Into, Direction::Backward));
        COMPARE_TEXT(where(reader), "n - 2=0");
    }

    void tellsWhyCellsChanged() {
        Model model("x: =5\nk: =1\nisLarge: =x > 3\nlabel: =isLarge & \"\"\nsum: =x + k");
        model.set(u"x", Formula{&powerFxLanguage(), u"6"});
        ChangeLog log(model.calculator());
        model.recalculate(&log);
        const ChangeLog::Entry& sum = *log.find(model.id("sum"));
        COMPARE_TEXT(shown(sum.before) + model["sum"], "67");
        QCOMPARE(log.causesOf(sum.cell), std::vector{model.id("x")});
        QVERIFY(!log.find(model.id("isLarge"))->changed);
        QCOMPARE(log.sparedCells(), std::vector{model.id("label")});
        QCOMPARE(slowestCells(model.calculator(), 9).size(), 5);
    }

    void spansFollowTheCommaDialect() {
        const Formula formula{&powerFxLanguage(), u"\"😀;\"; Max(1.5, 2); 1 / 0"};
        const ShownFormula german(formula, Dialect::Comma);
        COMPARE_TEXT(toUtf8(german.text()), "\"😀;\";; Max(1,5; 2);; 1 / 0");
        COMPARE_TEXT(toUtf8(german.excerpt({20, 25})), "1 / 0");
        QCOMPARE(german.toStored({8, 19}), (Span{7, 18}));
    }

    void steppingBackRetracesEveryStep() {
        Model model("x: =1 + 1");
        model.m("T", "#table(type table [n = number], {{1}, {0}})");
        model.m("Twice", "(n as number) as number => n * 2");
        model.m("Dice", "() as number => Number.Random()");
        model.m("Long", "T");
        std::mt19937 random(2);
        for (int round = 0; round < 40; ++round) {
            const std::string formula = randomFormula(random, round % 2 == 0, 2);
            round % 2 == 0 ? model.m("y", formula) : model.fx("y", formula);
            Debugger debugger(model.calculator(), {model.id("y")});
            std::vector<std::string> stops{where(debugger)};
            while (debugger.step(Stride::Into)) {
                stops.push_back(where(debugger));
            }
            for (stops.pop_back(); !stops.empty(); stops.pop_back()) {
                QVERIFY(debugger.step(Stride::Into, Direction::Backward));
                COMPARE_TEXT(formula + ": " + where(debugger), formula + ": " + stops.back());
            }
        }
    }

    void showsTheCellsRandomNumbersInWhateverOrderTheyWereRead() {
        const std::string table = R"(Table.FromColumns({{1..80}}, {"n"}))";
        const std::vector<std::string> formulas{
            "{Number.Random(), Number.Random(), Number.Random()}",
            "let f = () => {Number.Random()} in f() & f() & f()",
            "let f = each Number.Random() in List.Transform({1, 2}, f) & List.Transform({1, 2}, f)",
            "List.Generate(() => 0, each _ < 9, each _ + 1, each Number.Random())",
            "List.Accumulate({1..9}, {}, (list, _) => list & {Number.Random()})",
            "Table.AddColumn(" + table + R"(, "r", each Number.Random())[r])",
            "Table.TransformColumns(" + table + R"(, {"n", each Number.Random()})[n])",
            "Table.Group(" + table +
                R"(, "n", {{"s", each List.Sum([n])}, {"r", each Number.Random()}})[r])",
            "List.Transform({1..9}, each Expression.Evaluate(\"Number.Random()\", #shared))"};
        for (const std::string& formula : formulas) {
            Model model;
            model.m("y", formula);
            const Result& result = model.result(model.id("y"));
            const auto& items = result.value.as<List>();
            std::set<double> drawn;
            for (std::size_t index = items.size(); index-- > 0;) {
                drawn.insert(items.at(index).asNumber());
            }
            QVERIFY2(drawn.size() == items.size(), formula.c_str());
            const Trace trace = recordTrace(Replay(model.calculator(), {model.id("y")}));
            COMPARE_TEXT(formula + toUtf8(mLanguage().literal(trace.outcome.result)),
                         formula + toUtf8(mLanguage().literal(result)));
        }
    }

    void tracingNeverChangesAResult() {
        std::uint64_t seed = 0;
        Model model(Contents::blank(), {.moment = [&seed] { return Moment{{}, ++seed}; }});
        model.fx("x", "2");
        model.m("T", "#table(type table [n = number], {{1}, {2}, {0}})");
        model.m("Twice", "(n as number) as number => n * 2");
        model.m("Dice", "() as number => let roll = Number.Random() in roll");
        model.m("Long", R"(Table.Buffer(Table.FromColumns({{1..72}}, {"n"})))");
        std::mt19937 random(1);
        for (int round = 0; round < 400; ++round) {
            const bool isM = round % 2 == 0;
            const std::string formula = randomFormula(random, isM, 3);
            isM ? model.m("y", formula) : model.fx("y", formula);
            model.fx("unrelated", std::to_string(round));
            const Trace trace = recordTrace(Replay(model.calculator(), {model.id("y")}));
            const Language& language = isM ? mLanguage() : powerFxLanguage();
            COMPARE_TEXT(formula + toUtf8(language.literal(trace.outcome.result)),
                         formula + toUtf8(language.literal(model.result(model.id("y")))));
        }
    }
};

QTEST_APPLESS_MAIN(DebugTest)
#include "debug_test.moc"
