#include "engine_support/sample_values.h"
#include "gui_support/panel_driver.h"
#include "widgets/values/value_table.h"
#include "workbook/languages.h"

#include <QAbstractItemModelTester>
#include <QApplication>
#include <QClipboard>
#include <QHeaderView>
#include <QPlainTextEdit>
#include <QTest>

using namespace cascade::gui;
using namespace cascade::gui::testing;

namespace {

constexpr const char* fruit = R"(Fruit: {m: '#table({"Name", "Price"},
  {{"Pear", 1.5}, {"<b>Fig</b>", 20}, {"Apple", null}, {"Plum", 3}})'})";

constexpr const char* stock = "Stock: {table: {columns: {Item: Text, Units: Decimal},\n"
                              "  rows: [[Tea, 4], [Jam, 9]]}}\n"
                              "Total: =Sum(Stock, Units)";

/// Types as a user does, into whatever has the focus after each key.
void typeIntoCells(PanelDriver& desktop, const QString& keys) {
    for (const QChar key : keys) {
        QTest::keyClick(QApplication::focusWidget(), key.toLatin1());
        desktop.settle();
    }
}

void useColumnMenu(PanelDriver& desktop, const QString& cell, const QString& item) {
    desktop.clickItem("valueTable", cell);
    desktop.click("columnMenu");
    desktop.pick(item);
}

} // namespace

class ValuePaneTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void anEndlessTableShowsItsFirstRowsAndMoreAtTheirEnd() {
        PanelDriver desktop("T: {m: 'Table.FromList({1..1000000000000}, each {_})'}");
        desktop.select("T");
        QCOMPARE(desktop.label("valueSummary"), "the first 1,000 rows");
        QVERIFY(desktop.visible<QWidget>("valueSummary").toolTip().contains("items of a list"));
        desktop.visible<ValueTable>("valueTable").scrollToBottom();
        QTRY_COMPARE(desktop.label("valueSummary"), "the first 4,000 rows");
    }

    void followsTheCellItsEditsAndTheLocale() {
        PanelDriver desktop(
            "n: =2\nT: '=ForAll(Sequence(n), {Half: Value / 2})'\nText: =\"a\" & n");
        desktop.select("T");
        QCOMPARE(desktop.rows("valueTable"), "0.5; 1");
        desktop.clickItem("valueTable", "1");
        desktop.document().changeCell("", desktop.id("n"),
                                      [](cascade::Cell& cell) { cell.formula()->source = u"3"; });
        desktop.setLocale("de-DE");
        QCOMPARE(desktop.rows("valueTable"), "0,5; 1; 1,5");
        QCOMPARE(desktop.visible<ValueTable>("valueTable").currentIndex().row(), 1);
        desktop.select("Text");
        QCOMPARE(desktop.visible<QPlainTextEdit>("wholeValue").toPlainText(), "a3");
    }

    void showsEveryKindOfValueInTheOtherLanguage() {
        PanelDriver desktop("Own: =1\nSeen: =1");
        const auto show = [&desktop](const char* sample, const cascade::Language& own,
                                     const cascade::Formula& wrapper) {
            desktop.document().changeCell("", desktop.id("Own"), [&](cascade::Cell& cell) {
                cell.body = cascade::Formula{&own, cascade::Text::fromUtf8(sample)};
            });
            desktop.document().changeCell("", desktop.id("Seen"),
                                          [&](cascade::Cell& cell) { cell.body = wrapper; });
            desktop.select("Own");
            desktop.select("Seen");
            if (desktop.document().status(desktop.id("Seen")).kind == cascade::Kind::Error) {
                QVERIFY2(!desktop.visible<QPlainTextEdit>("wholeValue").toPlainText().isEmpty(),
                         sample);
            } else {
                QVERIFY2(desktop.rows("valueTable").endsWith("last"), sample);
            }
        };
        for (const char* sample : cascade::testing::powerFxSamples) {
            show(sample, cascade::powerFxLanguage(), {&cascade::mLanguage(), u"{Own, \"last\"}"});
        }
        for (const char* sample : cascade::testing::mSamples) {
            show(sample, cascade::mLanguage(),
                 {&cascade::powerFxLanguage(), u"{a: Own, z: \"last\"}"});
        }
    }

    void sortsFiltersAndCopiesTheViewAlone() {
        PanelDriver desktop(fruit);
        QHeaderView* header = desktop.visible<ValueTable>("valueTable").horizontalHeader();
        const auto clickPrice = [&] {
            QTest::mouseClick(header->viewport(), Qt::LeftButton, {},
                              {header->sectionViewportPosition(1) + 12, 5});
            desktop.settle();
            return desktop.rows("valueTable", 1);
        };
        QCOMPARE(clickPrice(), "Pear; Plum; <b>Fig</b>; Apple");
        QCOMPARE(clickPrice(), "<b>Fig</b>; Plum; Pear; Apple");
        desktop.type("filter", "< 10");
        QCOMPARE(desktop.rows("valueTable"), "Plum|3; Pear|1.5");
        QCOMPARE(desktop.label("valueSummary"), "2 of 4 rows");
        desktop.press("valueTable", QKeySequence::SelectAll);
        desktop.press("valueTable", QKeySequence::Copy);
        QCOMPARE(QApplication::clipboard()->text().trimmed(), "Name\tPrice\nPlum\t3\nPear\t1.5");
        QVERIFY(!desktop.source("Fruit").contains("Sort"));
    }

    void calculatesOnlyTheRowsInView() {
        PanelDriver desktop(
            "Small: =1\nBig: {m: 'Table.AddColumn(Table.FromColumns({{1..1000000}}),"
            " \"Twice\", each Diagnostics.Trace(4, \"row\", [Column1] * 2))'}");
        // The tester would read every row.
        qDeleteAll(desktop.window().findChildren<QAbstractItemModelTester*>());
        int calculated = 0;
        connect(&desktop.document(), &WorkbookDocument::traced, [&calculated] { ++calculated; });
        desktop.select("Big");
        QCOMPARE(desktop.label("valueSummary"), "1,000,000 rows");
        desktop.press("valueTable", Qt::CTRL | Qt::Key_End);
        QTRY_COMPARE(desktop.visible<ValueTable>("valueTable").currentIndex().data(), "2000000");
        QTRY_VERIFY(calculated > 0);
        QVERIFY(calculated < 500);
    }

    void goesIntoNestedValuesAndBack() {
        PanelDriver desktop("R: {m: '[Name = \"x\", Parts = {1, [Deep = 7]}]'}");
        desktop.clickItem("valueTable", "List");
        desktop.press("valueTable", Qt::Key_Return);
        desktop.clickItem("valueTable", "Record");
        desktop.press("valueTable", Qt::Key_Return);
        QCOMPARE(desktop.label("valueTitle"), "R › Parts › item 2");
        QCOMPARE(desktop.rows("valueTable"), "Deep|7");
        desktop.press("valueTable", Qt::Key_Backspace);
        desktop.click("back");
        QCOMPARE(desktop.label("valueSummary"), "2 fields");
        QCOMPARE(desktop.visible<ValueTable>("valueTable").currentIndex().row(), 1);
    }

    void profilesAColumn() {
        PanelDriver desktop("L: {m: '{1..20} & {20, null, error \"no\"}'}");
        desktop.click("profileColumn");
        QCOMPARE(desktop.label("profileSummary"),
                 "Value\nValid: 21\nEmpty: 1\nErrors: 1\nDistinct: 20\nLeast: 1\nGreatest: 20");
        QVERIFY(
            desktop.visible<QWidget>("histogram").accessibleDescription().endsWith("19 to 20: 3"));
    }

    void veilsAValueThatIsOutOfDate() {
        PanelDriver desktop("T: {m: '{1}'}");
        desktop.document().changeCell("", desktop.id("T"), [](cascade::Cell& cell) {
            cell.formula()->source = u"{1..List.Count(List.Generate(() => 0, each true, each 0))}"
                                     u"{List.Sum({1..1e12})}";
        });
        QCOMPARE(desktop.label("veil"), "Calculating…");
        desktop.document().undo();
        desktop.settle();
        QVERIFY(!desktop.isShown("veil"));
    }

    void typesIntoAnInputTable() {
        PanelDriver desktop(stock);
        desktop.setLocale("de-DE");
        desktop.clickItem("valueTable", "Jam");
        desktop.press("valueTable", Qt::Key_Down);
        typeIntoCells(desktop, "Oil\t1.000,5\r");
        QCOMPARE(desktop.rows("valueTable"), "Tea|4; Jam|9; Oil|1000,5; |");
        QCOMPARE(desktop.value("Total"), "1013,5");

        QString warning;
        connect(&desktop.window(), &Workbench::warned,
                [&](const QString& text) { warning = text; });
        typeIntoCells(desktop, "many\r");
        QVERIFY(warning.contains("'many' in row 4 is no Decimal"));
        QCOMPARE(desktop.rows("valueTable"), "Tea|4; Jam|9; Oil|1000,5; |");
    }

    void editsTheRowsThatASortedViewShows() {
        PanelDriver desktop(stock);
        useColumnMenu(desktop, "Tea", "Sort the View Ascending");
        desktop.clickItem("valueTable", "Tea");
        QApplication::clipboard()->setText("Tea\t5\nZest\t6\n");
        desktop.press("valueTable", QKeySequence::Paste);
        QCOMPARE(desktop.rows("valueTable"), "Jam|9; Tea|5; Zest|6; |");
        useColumnMenu(desktop, "Jam", "Delete Rows");
        desktop.clickItem("valueTable", "6");
        desktop.press("valueTable", QKeySequence::Delete);
        QCOMPARE(desktop.rows("valueTable"), "Tea|5; Zest|; |");
    }

    void definesColumns() {
        PanelDriver desktop(stock);
        useColumnMenu(desktop, "Tea", "Add Calculated Column");
        desktop.type("name", "Units");
        desktop.type("formula", "Units * 1.5");
        desktop.confirm();
        QCOMPARE(desktop.label("problem"), "The table has two columns named 'Units'.");
        desktop.type("name", "More");
        desktop.confirm();
        QCOMPARE(desktop.rows("valueTable"), "Tea|4|6; Jam|9|13.5; ||");

        useColumnMenu(desktop, "4", "Edit Column");
        desktop.type("name", "Count");
        desktop.confirm();
        QCOMPARE(desktop.rows("valueTable"), "Tea|4|6; Jam|9|13.5; ||");

        useColumnMenu(desktop, "Tea", "Edit Column");
        desktop.choose("type", "Date");
        desktop.confirm();
        QVERIFY(desktop.label("problem").startsWith("'Tea' in row 1 is no Date"));
        desktop.press("name", Qt::Key_Escape);
        // A table whose calculated column fails can still be mended.
        useColumnMenu(desktop, "4", "Delete Column");
        useColumnMenu(desktop, "Error", "Delete Column");
        QCOMPARE(desktop.rows("valueTable"), "Tea; Jam; ");
    }

    void addsStepsToAQuery() {
        PanelDriver desktop(R"(Q: {m: '#table({"Zip", "Cost"},
          {{"10115", "1,5"}, {"20095", "7"}, {"10115", "2"}, {"80331", "4"}})'})");
        useColumnMenu(desktop, "80331", "Filter Rows");
        desktop.choose("test", "does not equal");
        desktop.confirm();
        useColumnMenu(desktop, "7", "Change Type");
        desktop.choose("culture", "de-DE");
        desktop.confirm();
        useColumnMenu(desktop, "10115", "Group By");
        desktop.choose("aggregate", "sum");
        desktop.confirm();
        useColumnMenu(desktop, "7", "Sort Rows Descending");
        QCOMPARE(desktop.rows("valueTable"), "20095|7; 10115|3.5");
        useColumnMenu(desktop, "7", "Rename Column");
        desktop.type("name", "All costs\r");
        useColumnMenu(desktop, "10115", "Remove Column");
        QCOMPARE(desktop.rows("valueTable"), "7; 3.5");
        QVERIFY(desktop.source("Q").contains("\"All costs\""));
    }
};

QTEST_MAIN(ValuePaneTest)
#include "value_pane_test.moc"
