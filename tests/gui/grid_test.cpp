#include "gui_support/user.h"
#include "widgets/editor/formula_editor.h"
#include "widgets/grid/cell_grid.h"
#include "widgets/problems/problems_panel.h"

#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QGroupBox>
#include <QLineEdit>
#include <QTabBar>
#include <QTest>
#include <QToolButton>
#include <QToolTip>

#include <random>

namespace cascade::gui::testing {

using enum SheetModel::Column;

namespace {

QToolButton& offer(User& user, int number) {
    return User::find<QToolButton>(user.find<QWidget>("advice"), QString("offer%1").arg(number));
}

} // namespace

/// Editing in the grid and in the formula bar.
class GridTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void buildsAModelByTypingAlone() {
        User user;
        user.type("Price\t20\nTotal\t=Price * 3\n");
        QCOMPARE(user.names(), "Price Total");
        QCOMPARE(user.source("Total"), "Price * 3");
        QCOMPARE(user.shown("Total", ValueColumn), "60");
        QCOMPARE(user.current(), "");
        QCOMPARE(user.grid().currentIndex().column(), NameColumn);

        user.type("\t1 + 1\n");
        QCOMPARE(user.value("Cell1"), "2");
    }

    void f2KeepsTheTextAndEscapeDropsTheEdit() {
        User user("a: =1\nb: =a + 1\nc: =5");
        user.click("a", FormulaColumn);
        user.press(Qt::Key_F2);
        user.type("0\n");
        QCOMPARE(user.value("b"), "11");
        QCOMPARE(user.current(), "b");
        QVERIFY(user.grid().afterglow().strengthAt(user.id("c")) == 0);

        user.type("99");
        user.press(Qt::Key_Escape);
        QCOMPARE(user.source("b"), "a + 1");
        QVERIFY(user.grid().hasFocus());
    }

    void recalculatedCellsLightUp() {
        User user("a: =1\nb: =a + 1\nc: =5");
        double strength = 0;
        connect(&user.document(), &WorkbookDocument::calculated, &user.window(),
                [&] { strength = user.grid().afterglow().strengthAt(user.id("b")); });
        user.click("a", ValueColumn);
        user.type("2\n");
        QVERIFY(strength > 0.9);
    }

    void inputsTakePlainValues_data() {
        QTest::addColumn<QString>("typed");
        QTest::addColumn<QString>("stored");
        QTest::newRow("number") << "1.234,5" << "1234.5";
        QTest::newRow("percentage") << "19%" << "0.19";
        QTest::newRow("date") << "31.01.2026" << "Date(2026,1,31)";
        QTest::newRow("text") << "a \"b\"" << R"("a ""b""")";
        QTest::newRow("formula") << "=Max(1,5; 2)" << "Max(1.5, 2)";
    }

    void inputsTakePlainValues() {
        QFETCH(QString, typed);
        QFETCH(QString, stored);
        User user("a: =1");
        user.setLocale("de-DE");
        user.click("a", ValueColumn);
        user.type(typed + '\n');
        QCOMPARE(user.source("a"), stored);
    }

    void aNumberOverAPercentageIsAPercentage() {
        User user("a:\n  fx: =0.045\n  format: 0.0%\nb: =a * 2");
        user.click("a", ValueColumn);
        user.type("5\n");
        QCOMPARE(user.source("a"), "0.05");
        user.type("7\n");
        QCOMPARE(user.source("b"), "a * 2");
    }

    void controlsChangeInputs() {
        User user("a:\n  fx: =0\n  slider: {min: 0, max: 1, step: 0.1}\nb: =true");
        QWidget* viewport = user.grid().viewport();
        const int width = user.grid().columnWidth(ValueColumn);
        QTest::mousePress(viewport, Qt::LeftButton, {}, user.placeOf("a", ValueColumn, width / 4));
        QTest::mouseMove(viewport, user.placeOf("a", ValueColumn, width - 2));
        QTest::mouseRelease(viewport, Qt::LeftButton);
        user.settle();
        QCOMPARE(user.source("a"), "1");
        user.press(Qt::CTRL | Qt::Key_Z);
        QCOMPARE(user.source("a"), "0");
        for (int step = 0; step < 3; ++step) {
            user.press(Qt::ALT | Qt::Key_Right);
        }
        QCOMPARE(user.source("a"), "0.3");

        QTest::mouseClick(viewport, Qt::LeftButton, {}, user.placeOf("b", ValueColumn, 10));
        user.settle();
        QCOMPARE(user.source("b"), "false");
        user.press(Qt::Key_Space);
        QCOMPARE(user.source("b"), "true");
    }

    void theLanguageColumnTakesALetter() {
        User user("a: =2");
        user.click("", NameColumn);
        user.type("q\n");
        user.click("q", LanguageColumn);
        user.type("m\tif a > 1 then 7 else 8\n");
        QCOMPARE(user.shown("q", LanguageColumn), "M");
        QCOMPARE(user.value("q"), "7");
    }

    void renameRewritesBothLanguagesInOneStep() {
        User user("a: =1\nb: =a + 1\nc:\n  m: a * 2");
        user.type("Unit price\n");
        QCOMPARE(user.source("b"), "'Unit price' + 1");
        QCOMPARE(user.source("c"), R"(#"Unit price" * 2)");
        user.press(Qt::CTRL | Qt::Key_Z);
        QCOMPARE(user.source("c"), "a * 2");
        user.press(Qt::CTRL | Qt::Key_Y);
        QCOMPARE(user.names(), "Unit price b c");

        user.click("b", NameColumn);
        user.type("c\n");
        QVERIFY(user.notice().contains("already has a cell named 'c'"));
        user.type("2\n");
        QCOMPARE(user.names(), "Unit price c2 c");
    }

    void insertsMovesAndDeletes() {
        User user("a: =1\nb: =2\nc: =3\nd: =4");
        user.click("b", NameColumn);
        user.press(Qt::Key_Insert);
        user.type("x\n");
        QCOMPARE(user.names(), "a x b c d");
        user.click("c", TypeColumn, Qt::ShiftModifier);
        user.press(Qt::ALT | Qt::Key_Up);
        QCOMPARE(user.names(), "a b c x d");
        user.press(Qt::ALT | Qt::Key_Down);
        user.press(Qt::ALT | Qt::Key_Down);
        QCOMPARE(user.names(), "a x d b c");

        user.click("a", NameColumn);
        user.click("d", NameColumn, Qt::ControlModifier);
        user.press(Qt::Key_Delete);
        QCOMPARE(user.names(), "x b c");
        user.click("b", FormulaColumn);
        user.press(Qt::Key_Delete);
        QCOMPARE(user.source("b"), "Blank()");
        user.press(Qt::CTRL | Qt::Key_Z);
        user.press(Qt::CTRL | Qt::Key_Z);
        QCOMPARE(user.names(), "a x d b c");
    }

    void theContextMenuWorksByKeyboard() {
        User user("a: =1\nb: =2");
        user.onDialog([](QWidget& menu) { QTest::keyClick(&menu, Qt::Key_U); });
        user.click("b", NameColumn);
        QContextMenuEvent request(QContextMenuEvent::Keyboard, user.placeOf("b", NameColumn), {});
        QApplication::sendEvent(&user.grid(), &request);
        QCOMPARE(user.names(), "b a");
    }

    void copiesInTheLocalesForm() {
        User user("a: =1234.5\nb: =\"=1+1\"");
        user.setLocale("de-DE");
        user.click("a", ValueColumn);
        user.click("b", ValueColumn, Qt::ShiftModifier);
        user.press(Qt::CTRL | Qt::Key_C);
        QCOMPARE(QApplication::clipboard()->text(), "1234,5\n'=1+1\n");
        user.click("", ValueColumn);
        user.press(Qt::CTRL | Qt::Key_V);
        QCOMPARE(user.source("Cell1"), "1234.5");
        QCOMPARE(user.source("Cell2"), "\"=1+1\"");
        user.press(Qt::CTRL | Qt::Key_Z);
        QCOMPARE(user.names(), "a b");
    }

    void pastesRowsNamedValuesAndTables() {
        User user("a:\n  fx: =1\n  note: kept");
        user.press(Qt::CTRL | Qt::Key_C);
        user.click("", NameColumn);
        user.press(Qt::CTRL | Qt::Key_V);
        QCOMPARE(user.shown("a2", NoteColumn), "kept");

        user.click("", NameColumn);
        user.paste("Rate\t19%\r\nYears\t25\r\n");
        QCOMPARE(user.source("Rate"), "0.19");
        user.click("", NameColumn);
        user.paste("Item\tPrice\nTea\t1,200.5\nCake\t3\n");
        user.click("", NameColumn);
        user.type("Sum1\tSum(Table1, Price)\n");
        QCOMPARE(user.value("Sum1"), "1203.5");
        QCOMPARE(user.names(), "a a2 Rate Years Table1 Sum1");
    }

    void findsReplacesAndGoesToAName() {
        User user("a: =1.5\nb: =a + 1.5\nLast one: =0");
        user.setLocale("de-DE");
        user.press(Qt::CTRL | Qt::Key_H);
        user.type("1,5\n");
        QCOMPARE(user.current(), "b");
        user.type("\t2,25");
        user.clickButton("replaceEvery");
        QCOMPARE(user.source("b"), "a + 2.25");
        QCOMPARE(user.value("b"), "4,5");
        user.press(Qt::Key_Escape);
        user.press(Qt::CTRL | Qt::Key_G);
        user.type("last\n");
        QCOMPARE(user.current(), "Last one");
    }

    void setsFormatNoteAndSlider() {
        User user("a: =1234.5");
        user.onDialog([](QWidget& dialog) {
            User::find<QComboBox>(dialog, "format").setEditText("#,##0.00");
            QTest::keyClicks(&User::find<QPlainTextEdit>(dialog, "note"), "<b>net</b>");
            User::find<QGroupBox>(dialog, "slider").setChecked(true);
            QTest::keyClick(&dialog, Qt::Key_Return);
        });
        user.press(Qt::CTRL | Qt::Key_1);
        QCOMPARE(user.shown("a", ValueColumn), "1,234.50");
        QCOMPARE(user.document().contents().cell(user.id("a")).slider->maximum, 10'000);
        const QString tip =
            user.grid().sheet().index(0, NoteColumn).data(Qt::ToolTipRole).toString();
        QVERIFY(tip.contains("&lt;b&gt;net"));
    }

    void sheetsAreAddedRenamedMovedAndDeleted() {
        User user("a: =1");
        const auto& tabs = user.find<QTabBar>("sheetTabs");
        user.trigger("addSheet");
        user.type("b\tMain.a + 1\n");
        user.press(Qt::CTRL | Qt::Key_PageUp);
        QCOMPARE(user.names(), "a");
        user.onDialog(
            [](QWidget& dialog) { QTest::keyClicks(&User::find<QLineEdit>(dialog), "Inputs\r"); });
        user.trigger("renameSheet");
        QCOMPARE(user.source("b"), "Inputs.a + 1");
        user.trigger("moveSheetRight");
        QCOMPARE(tabs.tabText(1), "Inputs");
        QCOMPARE(tabs.currentIndex(), 1);
        user.trigger("deleteSheet");
        QCOMPARE(user.names(), "b");
        user.trigger("undo");
        QCOMPARE(tabs.count(), 2);
        QCOMPARE(user.value("b"), "2");
    }

    void anActionRunsFromItsButtonAsOneStep() {
        User user("a: =1\nb: =1\nBump:\n  action: =Set(a, a + 1); Set(b, 5)");
        QCOMPARE(user.value("a"), "1");
        QTest::mouseClick(user.grid().viewport(), Qt::LeftButton, {},
                          user.placeOf("Bump", ValueColumn, 20));
        user.settle();
        QCOMPARE(user.value("a") + user.value("b"), "25");
        user.press(Qt::CTRL | Qt::Key_Z);
        QCOMPARE(user.value("a") + user.value("b"), "11");
    }

    void problemsListWhereErrorsBegin() {
        User user("a: =1 + Missing\nb: =a + 1\nc: =0");
        auto& problems = user.find<ProblemsPanel>();
        QCOMPARE(problems.count(), 1);
        QVERIFY(user.shown("a", ValueColumn).contains("Missing"));
        user.select("c");
        user.press(Qt::Key_F8);
        QCOMPARE(user.current(), "a");
        QCOMPARE(user.bar().textCursor().selectedText(), "Missing");
        user.click("", NameColumn);
        user.type("Missing\t2\n");
        QCOMPARE(problems.count(), 0);
    }

    void anUnreachedNameIsListedBesideTheValue() {
        User user("a: =1\nb: {m: 'if a > 0 then 7 else Missing'}");
        auto& problems = user.find<ProblemsPanel>();
        QCOMPARE(user.shown("b", ValueColumn), "7");
        QCOMPARE(problems.count(), 1);
        user.select("a");
        user.press(Qt::Key_F8);
        QCOMPARE(user.current(), "b");
        QCOMPARE(user.bar().textCursor().selectedText(), "Missing");
        user.click("", NameColumn);
        user.type("Missing\t2\n");
        QCOMPARE(problems.count(), 0);
    }

    void theBarEditsSeveralLinesAndStoresOnLeaving() {
        User user("a: =1\nb: =2");
        user.press(Qt::CTRL | Qt::Key_U);
        user.press(Qt::Key_End);
        user.type(" +");
        user.press(Qt::SHIFT | Qt::Key_Return);
        user.type("2");
        user.click("b", NameColumn);
        QCOMPARE(user.source("a"), "1 +\n2");
        QCOMPARE(user.bar().text(), "2");
        user.click("a", FormulaColumn);
        user.press(Qt::Key_F2);
        QVERIFY(user.bar().hasFocus());
    }

    void completesCellsFunctionsAndColumns() {
        User user("Orders: |\n  =Table({'Unit price': 4})\nx: =0");
        user.click("x", FormulaColumn);
        for (const char* keys : {"CountI", "\t", "Ord", "\t, ", "Unit", "\t > 1)\n"}) {
            user.type(keys);
        }
        QCOMPARE(user.source("x"), "CountIf(Orders, 'Unit price' > 1)");
        QCOMPARE(user.value("x"), "1");
    }

    void aClickNamesACellWhereAnOperandIsDue() {
        User user("Unit price: =4\nCount: =3\nx: =0");
        const auto point = [&user](const QString& cell) {
            QWidget* viewport = user.grid().viewport();
            QTest::mouseClick(user.window().windowHandle(), Qt::LeftButton, {},
                              viewport->mapTo(&user.window(), user.placeOf(cell, NameColumn)));
            user.settle();
        };
        user.click("x", FormulaColumn);
        user.type("=");
        point("Unit price");
        user.type(" * ");
        point("Count");
        point("Unit price");
        QCOMPARE(user.source("x"), "'Unit price' * Count");
        QCOMPARE(user.current(), "Unit price");
    }

    void helpsWhileTyping() {
        User user("Rate: =0.5\nx: =0");
        user.setLocale("de-DE");
        user.select("x");
        user.press(Qt::CTRL | Qt::Key_U);
        user.press(Qt::CTRL | Qt::Key_A);
        user.type("Left(Rat; ");
        QVERIFY2(user.advice().contains(QRegularExpression("^Left\\([^,]*;")),
                 qPrintable(user.advice()));
        user.type("1)");
        QTRY_COMPARE(user.bar().diagnostics().size(), 1U);
        QVERIFY(user.bar().diagnostics().front().span == (Span{5, 8}));
        QCOMPARE(user.bar().extraSelections().size(), 3); // The fault and both brackets.
        user.press(Qt::Key_Escape);
        QCOMPARE(user.bar().text(), "0");
    }

    void hoversGoesToDefinitionsAndFormats() {
        User user("Rate: =0.5\nx: |\n  =Rate*2 // twice");
        user.select("x");
        const QPoint word = user.bar().cursorRect(user.bar().cursorOver({2, 2})).center();
        QHelpEvent hover(QEvent::ToolTip, word, user.bar().mapToGlobal(word));
        QApplication::sendEvent(user.bar().viewport(), &hover);
        QTRY_VERIFY(QToolTip::text().contains("Rate = 0.5"));
        QToolTip::hideText();
        user.trigger("formatFormula");
        QCOMPARE(user.source("x"), "Rate * 2 // twice");
        user.trigger("goToDefinition");
        QCOMPARE(user.current(), "Rate");
    }

    void offersAFix_data() {
        QTest::addColumn<QString>("locale");
        QTest::addColumn<QString>("typed");
        QTest::addColumn<QString>("stored");
        QTest::newRow("dot in German") << "de-DE" << "Max(a, 2)" << "Max(a, 2)";
        QTest::newRow("comma in English") << "en-US" << "Round(2,55; 1)" << "Round(2.55, 1)";
        QTest::newRow("a date") << "en-US" << "1/2/2027" << "Date(2027,1,2)";
    }

    void offersAFix() {
        QFETCH(QString, locale);
        QFETCH(QString, typed);
        QFETCH(QString, stored);
        User user("a: =1\nx: =0");
        user.setLocale(qPrintable(locale));
        user.click("x", FormulaColumn);
        user.type(typed);
        QTRY_VERIFY(offer(user, 0).isVisible());
        QTest::mouseClick(&offer(user, 0), Qt::LeftButton);
        user.type("\n");
        QCOMPARE(user.source("x"), stored);
        QVERIFY(user.document().status(user.id("x")).problems.empty());
    }

    void showsBothReadingsOfAPaste() {
        User user("x: =0");
        user.setLocale("de-DE");
        user.click("x", FormulaColumn);
        user.paste("Sum(1,2)");
        QCOMPARE(offer(user, 0).text(), "Sum(1,2)  =  1,2");
        QCOMPARE(offer(user, 1).text(), "Sum(1;2)  =  3");
        QTest::mouseClick(&offer(user, 1), Qt::LeftButton);
        user.type("\n");
        QCOMPARE(user.value("x"), "3");
    }

    /// Nothing waits for the worker here, so edits overtake its calculations.
    void theGridFollowsRandomCommands() {
        User user("a: =1\nb: =a + 1\nc: =b + 1\nd: =c + 1");
        const QStringList commands{"insertCell", "deleteCells", "moveUp", "moveDown",    "undo",
                                   "undo",       "redo",        "cut",    "copy",        "paste",
                                   "addSheet",   "nextSheet",   "clear",  "deleteSheet", "cancel"};
        std::mt19937 random(1);
        for (int round = 0; round < 300; ++round) {
            SheetModel& sheet = user.grid().sheet();
            user.grid().setCurrentIndex(sheet.index(static_cast<int>(random() % sheet.rowCount()),
                                                    static_cast<int>(random() % 4)));
            user.find<QAction>(commands[static_cast<int>(random() % commands.size())]).trigger();
            const auto& cells =
                user.document().contents().sheet(user.document().currentSheet()).cells;
            QCOMPARE(sheet.rowCount(), std::ssize(cells) + 1);
            QVERIFY(cells.empty() || sheet.rowOf(cells.back()) == std::ssize(cells) - 1);
            QVERIFY(!user.current().contains("disagree"));
        }
        user.trigger("recalculate");
        QCOMPARE(user.document().pendingCount(), 0U);
    }
};

} // namespace cascade::gui::testing

QTEST_MAIN(cascade::gui::testing::GridTest)
#include "grid_test.moc"
