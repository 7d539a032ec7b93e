#include "calculation/scenario.h"
#include "core/text/message.h"
#include "culture/culture.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "workbook/languages.h"

#include <latch>
#include <thread>

using namespace cascade;
using namespace cascade::testing;

namespace {

/// A Scenario of one input and one result, by name.
class WhatIf {
public:
    WhatIf(const Model& model, std::string_view input, std::string_view result,
           Scenario::Thread thread = Scenario::Thread::SameAsBase)
        : model_(model), input_(model.id(input)), result_(model.id(result)),
          scenario_(model.calculator(), {{input_}}, {result_}, thread) {}

    /// The result's literal, a colon, and the names of the cells that ran.
    std::string operator()(const Value& value) {
        scenario_.set(input_, value);
        std::string ran;
        for (const CellId cell : scenario_.calculate()) {
            ran += ' ' + toUtf8(model_.contents().displayName(cell));
        }
        const Result& result = scenario_.outcome(result_).result;
        return message("{}:{}",
                       result.value.isError()
                           ? u"error"
                           : model_.contents().cell(result_).language()->literal(result),
                       ran);
    }

private:
    const Model& model_;
    CellId input_;
    CellId result_;
    Scenario scenario_;
};

Value valueOf(std::string_view powerFx) {
    Model model;
    model.fx("value", powerFx);
    return model.result(model.id("value")).value;
}

} // namespace

class ScenarioTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void runsOnlyTheCellsBetween() {
        Model model("Price: =10\nVolume: =2 * 50\nRevenue: =Price * Volume\nCost: =Volume * 4\n"
                    "Profit: =Revenue - Cost\nAfter: =Profit * 2\nAside: =Price + 1");
        const std::uint64_t revision = model.history().revision();
        WhatIf profit(model, "Price", "Profit");
        COMPARE_TEXT(profit(Decimal(12)), "800: Price Revenue Profit");
        COMPARE_TEXT(profit(Decimal(5)), "100: Price Revenue Profit");
        COMPARE_TEXT(model["Price"] + ' ' + model["Profit"], "10 600");
        QCOMPARE(model.history().revision(), revision);
        COMPARE_TEXT(model.update(), "");
    }

    void stopsWhereNothingChanged() {
        Model model("x: =5\nisLarge: =x > 3\nlabel: =If(isLarge, 1, 0)");
        WhatIf label(model, "x", "label");
        COMPARE_TEXT(label(Decimal(6)), "1: x isLarge");
        COMPARE_TEXT(label(Decimal(1)), "0: x isLarge label");
        COMPARE_TEXT(label(Decimal(1)), "0: x");
    }

    void takesSeveralInputsAndResults() {
        Model model("a: =1\nb: =a + 1\nsum: =a + b\nproduct: =a * b\nfixed: =9");
        const CellId a = model.id("a");
        const std::vector results{model.id("sum"), model.id("product"), model.id("fixed")};
        Scenario scenario(model.calculator(), {{a, Decimal(3)}, {model.id("b"), Decimal(10)}},
                          results);
        const auto numbers = [&] {
            scenario.calculate();
            std::string text;
            for (const CellId cell : results) {
                text += message("{} ", scenario.outcome(cell).result.value.toDouble());
            }
            return text;
        };
        COMPARE_TEXT(numbers(), "13 30 9 ");
        scenario.set(a, Decimal(4));
        COMPARE_TEXT(numbers(), "14 40 9 ");
    }

    void passesThroughBothLanguages() {
        Model model("Least: =1");
        model.m("Rows", R"(#table(type table [n = number], {{1}, {2}, {3}}))");
        model.m("Kept", "Table.SelectRows(Rows, each [n] >= Least)");
        model.fx("Total", "Sum(Kept, n)");
        COMPARE_TEXT(WhatIf(model, "Least", "Total")(Decimal(2)), "5: Least Kept Total");
    }

    void anInputOfAnotherTypeRevealsOtherCells() {
        Model model("T: '=Table({amount: 1}, {amount: 2})'\nrate: =10\n"
                    "amount: =CountRows(T) * rate\nTotal: =Sum(T, amount)");
        WhatIf total(model, "T", "Total");
        COMPARE_TEXT(total(valueOf("Table({amount: 4})")), "4: T Total");
        COMPARE_TEXT(total(valueOf("[1, 2, 3]")), "90: T amount Total");
        COMPARE_TEXT(total(valueOf("[1]")), "10: T amount Total");
        COMPARE_TEXT(model["Total"], "3");
    }

    void anInputCutsItsCycle() {
        Model model("a: =b + 1\nb: =a + 1\nc: =b * 2");
        COMPARE_TEXT(WhatIf(model, "a", "c")(Decimal(1)), "4: a b c");
        VERIFY_CONTAINS(model["c"], "Circular reference");
    }

    void reachesRecursiveFunctionsAndCatalogs() {
        Model model("Step: =1");
        model.m("Down", "(n) => if n <= 0 then 0 else 1 + Up(n - Step)");
        model.m("Up", "(n) => Down(n)");
        model.m("Count", "Down(10)");
        model.m("Listed", "Record.Field(#shared, \"Count\") * 10");
        WhatIf listed(model, "Step", "Listed");
        COMPARE_TEXT(listed(Decimal(2)), "50: Step Down Up Count Listed");
        COMPARE_TEXT(listed(Decimal(5)), "20: Step Down Up Count Listed");
    }

    void keepsEachCellsRandomNumbersAndIsNotHeard() {
        int traces = 0;
        std::uint64_t seed = 0;
        Model model(Contents::blank(), {.trace = [&](const auto&) { ++traces; },
                                        .moment = [&] { return Moment{.seed = ++seed}; }});
        model.fx("x", "1");
        model.m("noisy", R"(Diagnostics.Trace(1, "t", Number.Random() + x * 0))");
        model.fx("later", "2");
        COMPARE_TEXT(WhatIf(model, "x", "noisy")(Decimal(2)), model["noisy"] + ": x noisy");
        QCOMPARE(traces, 1);
    }

    void refusesAnAction() {
        const Model model("n: =1\nReset:\n  action: =Set(n, 0)");
        VERIFY_CONTAINS(refusalOf<EditRefused>([&] { WhatIf(model, "Reset", "n")({}); }),
                        "'Reset' is an action");
    }

    void carriesOnAfterACancellation() {
        Model model("x: =1\ny: =x + 1");
        WhatIf y(model, "x", "y");
        model.options().cancel->request();
        QVERIFY_THROWS_EXCEPTION(Cancelled, y(Decimal(2)));
        model.options().cancel->clear();
        COMPARE_TEXT(y(Decimal(3)), "4: x y");
    }

    void sharesLazyValuesOnlyOnTheSameThread() {
        Model model("x: =1\nsettled: =[1, 2]");
        model.m("lazy", "List.Transform({1, 2}, each _ * 2)");
        model.m("y", "(if x > 1 then lazy{1} else 0) + Table.RowCount(settled)");
        COMPARE_TEXT(WhatIf(model, "x", "y", Scenario::Thread::Any)(Decimal(2)), "6: lazy x y");
        COMPARE_TEXT(WhatIf(model, "x", "y")(Decimal(2)), "6: x y");
    }

    void twoThreadsCalculateOneWorkbook() {
        Model model("x: =0\nRate: =3");
        model.m("Squares", "List.Transform({0..999}, each _ * _)");
        model.m("Pick", "(n) => Squares{n}");
        model.m("picked", "Pick(x)");
        model.fx("y", "picked * Rate");
        std::latch start(2);
        const auto sumOver = [&](int first, double& sum) {
            start.arrive_and_wait();
            const CellId x = model.id("x");
            const CellId y = model.id("y");
            Scenario scenario(model.calculator(), {{x}}, {y}, Scenario::Thread::Any);
            for (int trial = first; trial < 1'000; trial += 2) {
                scenario.set(x, Decimal(trial));
                scenario.calculate();
                sum += scenario.outcome(y).result.value.toDouble();
            }
        };
        double even = 0;
        double odd = 0;
        std::thread other([&] { sumOver(1, odd); });
        sumOver(0, even);
        other.join();
        QCOMPARE(even, 3.0 * 166'167'000);
        QCOMPARE(odd, 3.0 * 166'666'500);
        COMPARE_TEXT(model["y"], "0");
    }

    void calculatorsOfTwoCulturesShareTheContents() {
        const Model model("text: =Text(1.5)");
        Calculator german(model.contents(), {.culture = Culture::named("de-DE")});
        german.recalculate();
        COMPARE_TEXT(toUtf8(german.result(model.id("text")).value.asText()), "1,5");
        COMPARE_TEXT(model["text"], "\"1.5\"");
    }
};

QTEST_APPLESS_MAIN(ScenarioTest)
#include "scenario_test.moc"
