#include "core/text/message.h"
#include "culture/culture.h"
#include "editing/column_rename.h"
#include "editing/draft.h"
#include "editing/goal_seek.h"
#include "editing/query_steps.h"
#include "editing/rename.h"
#include "editing/text_block.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "value_text/plain_text.h"
#include "value_text/typed_values.h"
#include "workbook/languages.h"

using namespace cascade;
using namespace cascade::testing;

namespace {

void rename(Model& model, std::string_view from, std::string_view to) {
    model.apply(planRename(model.calculator(), model.id(from), toUtf16(to)));
}

std::string refusalToRename(Model& model, std::string_view from, std::string_view to) {
    return refusalOf<EditRefused>([&] { rename(model, from, to); });
}

Draft draftIn(const Model& model, const Language& language, std::u16string_view text,
              Dialect dialect = Dialect::Dot) {
    return {{&language, Text(text), dialect}, {model.contents().sheets()[0].id}};
}

std::string firstCompletion(Model& model, const Language& language, std::u16string_view text) {
    const Completions found = complete(model.calculator(), draftIn(model, language, text),
                                       static_cast<std::uint32_t>(text.size()));
    return found.candidates.empty() ? "(none)" : found.candidates[0].insertion.utf8();
}

std::string typed(std::u16string_view text, const char* locale) {
    const Value value = readTypedValue(text, *Culture::named(locale));
    return message("{} {}", kindName(value.kind()), toPlainText(value));
}

GoalSearch seek(const Model& model, std::string_view cell, double target) {
    return seekGoal(model.calculator(), {model.id(cell), target, model.id("x")});
}

} // namespace

class EditingTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void renameRewritesReferencesOnly() {
        Model model("Rate: =2");
        model.fx("a", "Rate + Main.Rate + [@Rate] + {Rate: 1}.Rate + Len(\"Rate\") /* Rate */");
        model.fx("b", "With({Rate: 5}, Rate)");
        model.m("c", "[Rate = Rate][Rate] + (let Rate = 1 in Rate) + Main!Rate // Rate");
        rename(model, "Rate", "Tax rate");
        COMPARE_TEXT(model.source("a"), "'Tax rate' + Main.'Tax rate' + [@'Tax rate'] + "
                                        "{Rate: 1}.Rate + Len(\"Rate\") /* Rate */");
        COMPARE_TEXT(model.source("b"), "With({Rate: 5}, Rate)");
        COMPARE_TEXT(model["a"] + model["c"], "115");
        model.undo();
        model.update();
        COMPARE_TEXT(model["Rate"] + model["a"] + model["c"], "2115");
    }

    void renameLeavesAnEnumerationOfTheSameName() {
        Model model("Color: =Color.Blue\nIsRed: =Color = Color.Red");
        rename(model, "Color", "Paint");
        COMPARE_TEXT(model.source("Paint") + ' ' + model.source("IsRed"),
                     "Color.Blue Paint = Color.Red");
    }

    void renameQualifiesWhatWouldBeCaptured() {
        Model model("x: =1");
        model.fx("Other!y", "10");
        model.fx("row", "Sum(Table({y: 100}), y + x)");
        model.m("local", "let y = 100 in y + x");
        model.fx("far", "y");
        rename(model, "x", "y");
        COMPARE_TEXT(model["row"] + ' ' + model["local"] + ' ' + model["far"], "101 101 10");
        COMPARE_TEXT(model.source("local"), "let y = 100 in y + Main!y");
    }

    void renameReachesFunctionsActionsAndColumns() {
        Model model(
            "Rate: =2\nT: {table: {columns: {n: Decimal}, calculated: {d: =Scale(n) + Rate}, "
            "rows: [[1]]}}\nGo:\n  action: =Set(Rate, 3)");
        model.fx("Scale", "Scale(n: Decimal): Decimal = n * Rate");
        rename(model, "Rate", "R");
        rename(model, "Scale", "S");
        COMPARE_TEXT(model.source("S"), "S(n: Decimal): Decimal = n * R");
        COMPARE_TEXT(model.source("Go"), "Set(R, 3)");
        COMPARE_TEXT(model["T"], "Table({d:4,n:1})");
    }

    void renameRefusesWhatItCannotProve() {
        Model model("x: =1\ny: =2");
        VERIFY_CONTAINS(refusalToRename(model, "x", "y"), "already has a cell named 'y'");
        model.m("user", "List.Sum({x})");
        VERIFY_CONTAINS(refusalToRename(model, "y", "List.Sum"), "means something else in 'user'");
        model.m("user", "if true then List.Sum({x}) else Nowhere");
        VERIFY_CONTAINS(refusalToRename(model, "y", "List.Sum"), "means something else in 'user'");
        model.m("user", "#shared[x]");
        VERIFY_CONTAINS(refusalToRename(model, "x", "z"), "'user' looks it up by its name");
        model.fx("user", "x +");
        VERIFY_CONTAINS(refusalToRename(model, "x", "z"), "has a syntax error");
        model.fx("broken", "1 +");
        model.fx("user", "Sum(broken, x)");
        VERIFY_CONTAINS(refusalToRename(model, "x", "z"), "a cell that has an error");
    }

    void renamesAroundAndOntoAMissingName() {
        Model model("x: =1\ny: =2\nT: {table: {columns: {n: Decimal}, rows: [[4]]}}");
        model.m("user", "T{0}[n] + x + (try Nowhere otherwise 0)");
        rename(model, "x", "z");
        model.apply(planColumnChange(model.calculator(), model.id("T"), 0,
                                     InputTable::TypedColumn{u"k", Kind::Decimal},
                                     Culture::invariant()));
        COMPARE_TEXT(model.source("user"), "T{0}[k] + z + (try Nowhere otherwise 0)");
        rename(model, "y", "Nowhere");
        COMPARE_TEXT(model["user"], "7");
    }

    void columnRenameReachesFormulasAndCharts() {
        Model model(R"(n: =100
Items:
  table: {columns: {n: Decimal, k: Decimal}, calculated: {twice: =n * 2}, rows: [[1, 2], [3, 4]]}
  chart: {style: bar, y: [n]}
Large: =Filter(Items, n > 1) // n
Total: =Sum(Large, n + [@n]) + First(Items).n + n
Query: {m: 'List.Sum(Items[n]) + n'}
ByText: {m: 'List.Sum(Table.Column(Items, "n"))'}
Add:
  action: |
    =Collect(Items, {n: 5})
Other: |
  =[{k: 7}]
Apart: =Sum(Other, k)
Both: =Sum(Items, k) + Sum(Other, k))");
        const auto renameColumn = [&model](std::size_t column, const Text& name) {
            model.apply(planColumnChange(model.calculator(), model.id("Items"), column,
                                         InputTable::TypedColumn{name, Kind::Decimal},
                                         Culture::invariant()));
        };
        VERIFY_CONTAINS(refusalOf<EditRefused>([&] { renameColumn(1, u"Large"); }),
                        "'Total' uses that name already");
        renameColumn(0, u"Unit count");
        COMPARE_TEXT(model.source("Large"), "Filter(Items, 'Unit count' > 1) // n");
        COMPARE_TEXT(model.source("Total"),
                     "Sum(Large, 'Unit count' + [@n]) + First(Items).'Unit count' + n");
        COMPARE_TEXT(model.source("Add"), "Collect(Items, {'Unit count': 5})");
        COMPARE_TEXT(model["Total"] + ' ' + model["Query"], "204 104");
        VERIFY_CONTAINS(model["Items"], "twice:6");
        VERIFY_CONTAINS(model["ByText"], "error");
        QVERIFY(model.contents().cell(model.id("Items")).chart->y.at(0) == u"Unit count");

        model.fx("k", "0");
        VERIFY_CONTAINS(refusalOf<EditRefused>([&] { renameColumn(1, u"Key"); }),
                        "'Both' might then read the cell of the old name");
        model.remove("k");
        renameColumn(1, u"Key");
        COMPARE_TEXT(model["Apart"], "7");
        VERIFY_CONTAINS(model["Both"], "error");
    }

    void sheetRenameRewritesQualifiers() {
        Model model("a: =Old.x + Old!x\nb:\n  m: Old!x");
        model.fx("Old!x", "1");
        const SheetId sheet = model.contents().findSheet(u"Old")->id;
        model.apply(planSheetRename(model.calculator(), sheet, u"New one"));
        COMPARE_TEXT(model.source("a") + ' ' + model.source("b"),
                     "'New one'.x + 'New one'!x #\"New one\"!x");
        COMPARE_TEXT(model["a"] + model["b"], "21");
    }

    void completesCellsFunctionsAndColumns() {
        Model model("Unit price: =1");
        model.m("Sales", "#table({\"quantity\"}, {{1}})");
        COMPARE_TEXT(firstCompletion(model, powerFxLanguage(), u"1 + uni"), "'Unit price'");
        COMPARE_TEXT(firstCompletion(model, powerFxLanguage(), u"Sum(Sales, qua"), "quantity");
        VERIFY_CONTAINS(firstCompletion(model, powerFxLanguage(), u"looku"), "LookUp");
        COMPARE_TEXT(firstCompletion(model, mLanguage(), u"Uni"), "#\"Unit price\"");
        VERIFY_CONTAINS(firstCompletion(model, mLanguage(), u"SelectRo"), "Table.SelectRows");
        VERIFY_CONTAINS(firstCompletion(model, mLanguage(), u"Table.SelectRows(Sales, each [q"),
                        "quantity");
    }

    void explainsADraft() {
        Model model("Rate: =1");
        const Draft draft =
            draftIn(model, powerFxLanguage(), u"Round(Rate; 1,5) + Rat", Dialect::Comma);
        const SignatureHelp help = signatureHelp(model.calculator(), draft, 13).value();
        QCOMPARE(help.parameter->start, help.text.find(u"; ") + 2);
        QCOMPARE(diagnose(model.calculator(), draft).at(0).span, (Span{19, 22}));
        QCOMPARE(meaningAt(model.calculator(), draft, 8)->cell, model.id("Rate"));
        COMPARE_TEXT(meaningAt(model.calculator(), draft, 2)->entry->name, "Round");
        const auto tokens =
            powerFxLanguage().authoring().highlight(draft.formula.source, Dialect::Comma);
        QCOMPARE(matchingBrackets(tokens, 16)->second, (Span{5, 6}));
    }

    void readsTypedValues() {
        COMPARE_TEXT(typed(u"1.234,5", "de-DE"), "decimal 1234.5");
        COMPARE_TEXT(typed(u"1\u202F234,5", "fr-FR"), "decimal 1234.5");
        COMPARE_TEXT(typed(u"1'234.5", "de-CH"), "decimal 1234.5");
        COMPARE_TEXT(typed(u"12,34,567", "en-IN"), "decimal 1234567");
        COMPARE_TEXT(typed(u"19%", "en-US"), "decimal 0.19");
        COMPARE_TEXT(typed(u"($1,200.50)", "en-US"), "decimal -1200.5");
        COMPARE_TEXT(typed(u"1e-40", "en-US"), "number 1e-40");
        COMPARE_TEXT(typed(u"3.4.2026", "de-DE"), "date 2026-04-03");
        COMPARE_TEXT(typed(u"3/4/2026 1:30 PM", "en-US"), "datetime 2026-03-04T13:30:00");
        COMPARE_TEXT(typed(u"TRUE", "en-US"), "logical true");
        COMPARE_TEXT(typed(u"'12", "en-US"), "text 12");
        for (const char16_t* text :
             {u"1,5", u"01234", u"1234567890123456789", u"3-4", u"May 2026", u"1 2"}) {
            COMPARE_TEXT(typed(text, "en-US"), "text " + toUtf8(text));
        }
        COMPARE_TEXT(typed(u"1.5", "de-DE"), "text 1.5");
    }

    void typedTextReadsBack() {
        const Date day = *Date::fromCivil(1901, 2, 3);
        const std::vector<Value> values{*Decimal::parse("-1234.5"),
                                        0.1 + 0.2,
                                        1e300,
                                        day,
                                        true,
                                        DateTime::of(day, Time{1}),
                                        Time{13 * ticksPerHour},
                                        Text(u"'quoted"),
                                        Text(u"12")};
        for (const char* tag :
             {"en-US", "de-DE", "fr-FR", "sv-SE", "ar-EG", "th-TH", "fa-IR", "ja-JP"}) {
            const Culture& locale = *Culture::named(tag);
            for (const Value& value : values) {
                const auto again = readTypedValue(typedText(value, locale), value.kind(), locale);
                COMPARE_TEXT(toPlainText(again.value_or(Value())), toPlainText(value));
            }
        }
    }

    void pastedBlockBecomesATable() {
        const Culture& german = *Culture::named("de-DE");
        const TextBlock block = readTextBlock(u"Name\tPreis\tPLZ\tName\r\n\"a\tb\"\t1.234,"
                                              u"5\t01067\t1.2.2026\r\n\"c\" d\t\t80331\r\n");
        QVERIFY(readTextBlock(writeTextBlock(block)) == block);
        Model model;
        model.set(u"T", inputTableFrom(block, german));
        model.m("Rows", "Table.ToRows(T)");
        COMPARE_TEXT(model["Rows"], "{{\"a#(tab)b\", 1234.5, \"01067\", #date(2026, 2, 1)}, "
                                    "{\"\"\"c\"\" d\", null, \"80331\", null}}");
        COMPARE_TEXT(toUtf8(clipboardField(Text(u"=1+1"), german)), "'=1+1");
    }

    void addsQuerySteps() {
        std::u16string query =
            u"#table({\"a b\", \"n\"}, {{\"x\", \"1,5\"}, {\"x\", \"2\"}, {\"y\", \"0\"}}) // rows";
        query = withStep(query, u"n", step::ChangeType{Kind::Number, "de-DE"});
        query = withStep(query, u"n", step::Filter{step::Filter::Test::Greater, 0.0});
        query = withStep(query, u"a b", step::Filter{step::Filter::Test::Contains, Text(u"x")});
        query = withStep(query, u"a b", step::Group{step::Group::Aggregate::Sum, u"n"});
        query = withStep(query, u"a b", step::Sort{true});
        query = withStep(query, u"Sum of n", step::Rename{u"Total"});
        query = withStep(query, u"a b", step::Remove{});
        Model model;
        model.m("Q", toUtf8(query));
        COMPARE_TEXT(model["Q"], "#table({\"Total\"}, {{3.5}})");
        VERIFY_CONTAINS(toUtf8(query), "// rows");
        VERIFY_CONTAINS(toUtf8(query),
                        "    #\"Filtered Rows1\" = Table.SelectRows(#\"Filtered Rows\", ");
    }

    void seeksAGoal() {
        const Model model("x: =1\nline: =x * 3 + 1\nsquare: =(x - 5) ^ 2\nroot: =Sqrt(x)\n"
                          "steps: =Round(x, 0)\nfixed: =2");
        COMPARE_TEXT(seek(model, "line", 1.15).input.source.utf8(), "0.05");
        COMPARE_TEXT(seek(model, "square", 4).input.source.utf8(), "3");
        COMPARE_TEXT(seek(model, "root", 0.01).input.source.utf8(), "0.0001");
        QVERIFY(seek(model, "square", 0).found);
        QVERIFY(!seek(model, "square", -1).found);
        QVERIFY(!seek(model, "steps", 2.5).found);
        VERIFY_CONTAINS(refusalOf<EditRefused>([&] { seek(model, "fixed", 3); }),
                        "does not depend");
        COMPARE_TEXT(model["x"], "1");
    }
};

QTEST_APPLESS_MAIN(EditingTest)
#include "editing_test.moc"
