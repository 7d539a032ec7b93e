#include "calculation/evaluate.h"
#include "core/text/message.h"
#include "core/values/function.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "storage/disk_file_system.h"
#include "workbook/languages.h"

#include <random>
#include <set>

using namespace cascade;
using namespace cascade::testing;

namespace {

/// `c0 = first`, and each further cell one more than the one before, written last to first.
Contents chainOf(std::size_t length, const std::string& first) {
    Contents contents = Contents::blank();
    for (std::size_t index = length; index-- > 0;) {
        const std::string formula = index == 0 ? first : message("c{} + 1", index - 1);
        contents.addCell(contents.sheets()[0].id, {toUtf16(message("c{}", index)),
                                                   Formula{&powerFxLanguage(), toUtf16(formula)}});
    }
    return contents;
}

/// Asks for cancellation as soon as a formula calls it.
class Canceller final : public Function {
public:
    explicit Canceller(std::shared_ptr<CancelFlag> flag) : flag_(std::move(flag)) {}

    Signature signature() const override { return {}; }
    Value call(Context&, std::span<const Value>) const override {
        flag_->request();
        return 0.0;
    }

private:
    std::shared_ptr<CancelFlag> flag_;
};

std::string everything(const Model& model) {
    std::string text;
    for (const CellId id : model.contents().allCells()) {
        text += message("{} = {} -> {}\n", model.contents().displayName(id),
                        model.contents().cell(id).formula()->source, model.shown(id));
    }
    return text;
}

} // namespace

class RecalculationTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void runsEachCellOnceAfterItsInputs() {
        Model model("t: =x + a + b\na: =x\nb: =x\nx: =0\nother: =5");
        const std::string order = model.fx("x", "1");
        QVERIFY2(order == "x a b t" || order == "x b a t", order.c_str());
        COMPARE_TEXT(model["t"], "3");
    }

    void stopsWhereNothingChanged() {
        Model model("x: =5\nisLarge: =x > 3\nlabel: =If(isLarge, \"large\", \"small\")");
        COMPARE_TEXT(model.fx("x", "6"), "x isLarge");
        COMPARE_TEXT(model.fx("x", "6"), "x");
        COMPARE_TEXT(model.fx("x", "1"), "x isLarge label");
    }

    void bindsAgainWhenATypeChanges() {
        Model model("x: =1\ny: =x & \"!\"\nz: =x.a");
        VERIFY_CONTAINS(model["z"], "error");
        model.fx("x", "{a: 2}");
        COMPARE_TEXT(model["z"], "2");
        VERIFY_CONTAINS(model["y"], "error");
    }

    void shadowedNamesAreNoEdges() {
        Model model("x: =1");
        model.fx("with", "With({x: 2}, x)");
        model.fx("column", "Sum(Table({x: 3}), x)");
        model.m("local", "let x = 4 in x");
        model.fx("past", "Sum(Table({x: 3}), x + [@x])");
        COMPARE_TEXT(model.fx("x", "10"), "x past");
        COMPARE_TEXT(model["past"], "13");
    }

    void missingNameHeals() {
        Model model("y: =Rate * 2\nrate: =1");
        VERIFY_CONTAINS(model["y"], "'rate'");
        model.fx("Rate", "4");
        COMPARE_TEXT(model["y"], "8");
        model.remove("Rate");
        VERIFY_CONTAINS(model["y"], "'Rate'");
    }

    void anMCellRunsAroundAMissingName() {
        Model model("Live: =false");
        model.m("Pick", "if Live then Remote else try Far!Away otherwise 3");
        model.fx("Twice", "Pick * 2");
        COMPARE_TEXT(model["Twice"], "6");
        QCOMPARE(model.calculator().diagnostics(model.id("Pick")).size(), 2U);
        COMPARE_TEXT(model.fx("Far!Away", "4"), "Away Pick Twice");
        COMPARE_TEXT(model["Twice"], "8");
        model.fx("Live", "true");
        VERIFY_CONTAINS(model["Twice"], "error: The name 'Remote' isn't known.");
        model.m("Remote", "5");
        COMPARE_TEXT(model["Twice"], "10");
        QVERIFY(model.calculator().diagnostics(model.id("Pick")).empty());
    }

    void findsNamesAcrossSheets() {
        Model model("y: =x");
        model.fx("One!x", "1");
        COMPARE_TEXT(model["y"], "1");
        model.fx("Two!x", "2");
        VERIFY_CONTAINS(model["y"], "several sheets");
        model.fx("sum", "One.x + Two!x");
        model.m("product", "One!x * Two!x");
        COMPARE_TEXT(model["sum"] + model["product"], "32");
        model.fx("Main!x", "3");
        COMPARE_TEXT(model["y"], "3");
        model.fx("own", "Self.Name & Parent.x");
        COMPARE_TEXT(model["own"], "\"own3\"");
    }

    void cycleSpoilsOnlyItsMembersAndReaders() {
        Model model("a: =b + 1\nb: =a + 1\nc: =5\nd: =a * c");
        COMPARE_TEXT(model["a"], "error: Circular reference: a → b → a.");
        COMPARE_TEXT(model["b"], "error: Circular reference: b → a → b.");
        VERIFY_CONTAINS(model["d"], "Circular reference");
        COMPARE_TEXT(model["c"], "5");
        model.fx("b", "1");
        COMPARE_TEXT(model["d"], "10");
    }

    void aCellNamedLikeAnEnumerationClosesNoCycle() {
        Model model("Color: =Color.Red");
        COMPARE_TEXT(model["Color"], "Color.Red");
        model.fx("Good", "Color.Lime");
        model.fx("Chosen", "Good");
        model.fx("Color", "If(true, Chosen, Color.Red)");
        COMPARE_TEXT(model["Color"], "Color.Lime");
        model.fx("Chosen", "{Lime: 5}");
        model.fx("Color", "Chosen");
        COMPARE_TEXT(model["Good"], "5");
        model.fx("Color", "Color.Mine");
        VERIFY_CONTAINS(model["Color"], "Circular reference");
    }

    void movingASheetReordersTheInputTables() {
        Model model;
        model.set(u"A", InputTable{{{u"n"}}});
        model.set(u"Other!B", InputTable{{{u"n"}}});
        model.m("Names", "Excel.CurrentWorkbook()[Name]");
        model.apply({edit::MoveSheet{model.contents().sheets()[1].id, 0}});
        COMPARE_TEXT(model["Names"], R"({"B", "A"})");
    }

    void cellsAndSeedsShareNoRandomNumbers() {
        std::set<std::string> numbers;
        for (std::uint64_t seed = 0; seed < 20; ++seed) {
            Model model(Contents::blank(), {.moment = [seed] { return Moment{.seed = seed}; }});
            for (int cell = 0; cell < 20; ++cell) {
                const std::string name = message("c{}", cell);
                cell % 2 == 0 ? model.fx(name, "Rand()") : model.m(name, "Number.Random()");
                numbers.insert(model[name]);
            }
        }
        QCOMPARE(numbers.size(), 400);
    }

    void longChainAndCycle() {
        Model model(chainOf(100'000, "1"));
        COMPARE_TEXT(model["c99999"], "100000");
        model.fx("c0", "c99999");
        VERIFY_CONTAINS(model["c500"], "Circular reference: c0 → c99999 → c99998");
        model.fx("c0", "2");
        COMPARE_TEXT(model["c99999"], "100001");
    }

    void opensWithALongCycle() {
        Contents contents = chainOf(5'000, "c2999 + seed");
        contents.addCell(contents.sheets()[0].id, {u"seed", Formula{&mLanguage(), u"7"}});
        Model model(contents);
        VERIFY_CONTAINS(model["c2999"], "Circular reference: c0 → c2999 → c2998");
        VERIFY_CONTAINS(model["c4999"], "Circular reference");
        model.fx("c0", "seed");
        COMPARE_TEXT(model["c4999"], "5006");
    }

    void functionsCrossLanguages() {
        Model model("Rate: =0.5");
        model.fx("Tax", "Tax(x: Decimal): Decimal = x * Rate");
        model.m("Twice", "(x as number) as number => x * 2");
        model.m("fromM", "Tax(10)");
        model.fx("fromFx", "Twice(Tax(10))");
        COMPARE_TEXT(model["fromM"] + ' ' + model["fromFx"], "5 10");
        model.fx("Rate", "0.1");
        COMPARE_TEXT(model["fromM"] + ' ' + model["fromFx"], "1 2");
    }

    void aTimeBeyondItsDayIsATimeOfDayInM() {
        Model model;
        model.fx("Early", "Time(-6, -30, 0)");
        model.fx("Late", "[Time(30, 0, 0)]");
        model.m("both", "{Early} & Late[Value]");
        COMPARE_TEXT(model["both"], "{#time(17, 30, 0), #time(6, 0, 0)}");
    }

    void recursiveFunctionsAreNoCycle() {
        Model model;
        model.m("IsEven", "(n) => if n = 0 then true else IsOdd(n - 1)");
        model.m("IsOdd", "(n) => if n = 0 then false else IsEven(n - 1)");
        model.m("Answer", "IsEven(1001)");
        COMPARE_TEXT(model["Answer"], "false");
        model.m("IsOdd", "(n) => true");
        COMPARE_TEXT(model["Answer"], "true");
    }

    void tablesCrossLanguages() {
        Model model;
        model.m("T", R"(#table(type table [n = Int64.Type, x = number], {{1, 0.5}, {2, 1.5}}))");
        model.m("L", "{1, 2, 3}");
        model.fx("Total", "Sum(T, n * x) + Sum(L, Value)");
        model.fx("Kept", "Filter(T, n > 1)");
        model.m("Back", "Kept{0}[x]");
        COMPARE_TEXT(model["Total"] + ' ' + model["Back"], "9.5 1.5");
    }

    void catalogsAreDependencies() {
        Model model("x: =1");
        model.m("shared", "#shared[x] + #sections[Main][x]");
        model.m("evaluated", R"(Expression.Evaluate("shared + x", #shared))");
        model.m("evaluated", R"(Expression.Evaluate("x * 10", #shared))");
        model.fx("x", "2");
        COMPARE_TEXT(model["shared"] + ' ' + model["evaluated"], "4 20");
    }

    void clockAndRandomNumbersAreDependencies() {
        std::uint64_t tick = 0;
        const auto moment = [&tick] {
            ++tick;
            return Moment{DateTime::of(Date{static_cast<std::int32_t>(739'000 + tick)}), tick};
        };
        Model model(Contents::blank(), {.moment = moment});
        model.fx("now", "Today()");
        model.m("dice", "Number.Random()");
        model.fx("fixed", "1");
        const std::string before = model["now"];
        model.calculator().noteTimePassed();
        COMPARE_TEXT(model.update(), "now dice");
        QVERIFY(model["now"] != before);
    }

    void filesAreDependencies() {
        const Folder folder;
        Model model(Contents::blank(), {.files = std::make_shared<DiskFileSystem>(folder.path())});
        model.m("text", R"(Text.FromBinary(File.Contents("a.txt")))");
        model.fx("length", "Len(text)");
        VERIFY_CONTAINS(model["length"], "There is no file 'a.txt'");
        QVERIFY(!model.calculator().noteChangedFiles());
        folder.write("a.txt", "four");
        QVERIFY(model.calculator().noteChangedFiles());
        COMPARE_TEXT(model.update(), "text length");
        COMPARE_TEXT(model["length"], "4");
    }

    void inputTablesCalculateColumns() {
        Model model(R"(Rate: =0.1
Items:
  table:
    columns: {Net: Decimal}
    calculated: {Tax: =ThisItem.Net * Rate, Gross: =Net + Tax}
    rows: [[10], [20]]
Total: =Sum(Items, Gross))");
        model.m("Seen", R"(List.Sum(Excel.CurrentWorkbook(){[Name = "Items"]}[Content][Tax]))");
        model.fx("Rate", "0.5");
        COMPARE_TEXT(model["Total"] + ' ' + model["Seen"], "45 15");
    }

    void actionIsOneStep() {
        Model model(R"(Count: =1
Log: {table: {columns: {At: Decimal}}}
Twice: =Count * 2
Next:
  action: |
    =Set(Count, Count + 1); Collect(Log, {At: Count}); Notify("done")
Wrong:
  action: =Set(Twice, 1))");
        COMPARE_TEXT(model["Count"], "1");
        VERIFY_CONTAINS(model["Wrong"], "error");
        ActionRun run = planAction(model.calculator(), model.id("Next"), {});
        COMPARE_TEXT(run.notices.at(0).message, "done");
        model.apply(std::move(run.edits));
        COMPARE_TEXT(model["Twice"] + ' ' + model["Log"], "4 Table({At:2})");
        model.undo();
        model.update();
        COMPARE_TEXT(model["Twice"] + ' ' + model["Log"], "2 Table()");
    }

    void formulasOfOneShapeKeepTheirOwnMeanings() {
        Model model(
            "a: =6\nb: =3\nz: =0\nt: =\"7\"\nq1: =a / b\nq2: =b / a\nq3: =a / z\nq4: =b / b\n"
            "q5: =t / a + q3\nq6: =a / a + q3\nq7: =t / b + q2");
        COMPARE_TEXT(model["q1"] + ' ' + model["q2"] + ' ' + model["q4"], "2 0.5 1");
        const auto origin = [&model](const char* name) {
            return model.result(model.id(name)).value.as<Error>().origin->cell;
        };
        QCOMPARE(origin("q3"), model.id("q3"));
        QCOMPARE(origin("q6"), model.id("q3"));
        model.fx("a", "0");
        QCOMPARE(origin("q2"), model.id("q2"));
        QCOMPARE(origin("q7"), model.id("q2"));
    }

    void formulasOfOneShapeGiveWhatEachGivesAlone() {
        const std::vector<std::string> shapes{"? + ?",
                                              "With({a: 10}, ? * ?)",
                                              "Sum([1, 2], ?) + ?",
                                              "If(? > 1, ?, Color.Red = Color.Red)",
                                              "Main!? & ?",
                                              "Abs(?) /* ? */",
                                              "$\"{?}-{?}\"",
                                              "Sum(AddColumns([1], ?, 2), ?)",
                                              "f2900 & ?",
                                              "-12.5%",
                                              "1..2"};
        const std::vector<std::string> names{"a",   "b",     "t",     "z",    "'a'",
                                             "'b'", "Value", "Color", "Other"};
        std::mt19937 random(1);
        Contents contents =
            Model("a: =2\nb: =3\nt: =\"4\"\nValue: =50\nColor: =60\nOther: =70").contents();
        // So many are scanned ahead, on another thread.
        for (int index = 0; index < 3'000; ++index) {
            std::string formula = shapes[random() % shapes.size()];
            for (std::size_t mark = 0; (mark = formula.find('?')) != std::string::npos;) {
                formula.replace(mark, 1, names[random() % names.size()]);
            }
            contents.addCell(
                contents.sheets()[0].id,
                {toUtf16(message("f{}", index)), Formula{&powerFxLanguage(), toUtf16(formula)}});
        }
        Model model(contents);
        const std::string together = everything(model);
        for (const CellId id : contents.allCells()) {
            model.apply({edit::ReplaceCell{id, contents.cell(id)}});
        }
        COMPARE_TEXT(everything(model), together);
    }

    void editingAnInputAgainFollowsChangesToTheGraph() {
        Model model("a: =1\nb: =Min(a, 3)\nc: =b + 1\nd: =0");
        COMPARE_TEXT(model.fx("a", "3"), "a b c");
        COMPARE_TEXT(model.fx("a", "4"), "a b");
        model.fx("d", "a * 2");
        COMPARE_TEXT(model.fx("a", "2"), "a b c d");
        COMPARE_TEXT(model["c"] + model["d"], "34");
    }

    void whatPowerFxKeepsBesideAValueIsNoMetadata() {
        Model model;
        model.fx("Noon", "Date(2026, 1, 1) + 0.5");
        model.fx("Json", R"(ParseJSON("[1.50]"))");
        model.m("Seen", "{Value.Metadata(Noon), Value.Metadata(Json{0})}");
        COMPARE_TEXT(model["Seen"], "{[], []}");
        model.fx("Kept", "Day(Noon + 0.5) & JSON(Json)");
        COMPARE_TEXT(model["Kept"], R"("2[1.50]")");
    }

    void actionsLeaveCalculatedColumnsAlone() {
        Model model(R"(Items:
  table: {columns: {n: Decimal}, calculated: {twice: =n * 2}, rows: [[1]]}
Copy:
  action: =Collect(Items, First(Items))
Other: |
  =[{n: 1, twice: 9}]
Foreign:
  action: =Collect(Items, Other))");
        model.apply(planAction(model.calculator(), model.id("Copy"), {}).edits);
        COMPARE_TEXT(model["Items"], "Table({n:1,twice:2},{n:1,twice:2})");
        const ActionRun run = planAction(model.calculator(), model.id("Foreign"), {});
        QVERIFY(run.edits.empty() && run.error.isError());
        VERIFY_CONTAINS(run.error.as<Error>().message.utf8(), "'twice' is a calculated column");

        for (const char16_t* action :
             {u"Patch(Items, First(Items), {twice: 2})", u"Collect(Items, {n: 5, twice: 2})",
              u"UpdateIf(Items, true, {twice: 2})", u"Update(Items, First(Items), {twice: 2})",
              u"Set(Items, [{n: 5, twice: 2}])"}) {
            model.set(u"Write", Action{{&powerFxLanguage(), action}});
            model.update();
            VERIFY_CONTAINS(model["Write"], "'twice' is a calculated column");
        }
    }

    void cancelledCellCanBeGivenUp() {
        Model model("fine: =1");
        const std::shared_ptr<CancelFlag> flag = model.options().cancel;
        model.set(u"Cancel", HostValue{Ref<const Function>(make<Canceller>(flag))});
        QVERIFY_THROWS_EXCEPTION(
            Cancelled, model.m("endless", "List.Count(List.Generate(Cancel, each true, each _))"));
        flag->clear();
        QCOMPARE(model.calculator().interrupted(), std::vector{model.id("endless")});
        model.calculator().giveUpInterrupted("Stopped.");
        model.fx("fine", "2");
        COMPARE_TEXT(model["endless"] + model["fine"], "error: Stopped.2");
    }

    void refusedEditChangesNothing() {
        Model model("a: =1\nb: =2");
        Cell twin = model.contents().cell(model.id("b"));
        twin.name = u"c";
        const SheetId sheet = model.contents().sheets()[0].id;
        const Edits edits{edit::RemoveCell{model.id("a")}, edit::InsertCell{sheet, twin},
                          edit::InsertCell{sheet, twin}};
        VERIFY_CONTAINS(refusalOf<EditRefused>([&] { model.apply(edits); }), "already has a cell");
        model.update();
        COMPARE_TEXT(everything(model), "a = 1 -> 1\nb = 2 -> 2\n");
    }
};

QTEST_APPLESS_MAIN(RecalculationTest)
#include "recalculation_test.moc"
