#include "culture/culture.h"
#include "document/query.h"
#include "gui_support/user.h"
#include "models/appearance/colors.h"
#include "widgets/controls/locale_box.h"
#include "widgets/controls/theme.h"
#include "widgets/editor/formula_editor.h"
#include "widgets/files/recovery.h"
#include "widgets/grid/cell_grid.h"

#include <QAbstractButton>
#include <QAccessible>
#include <QApplication>
#include <QComboBox>
#include <QDir>
#include <QLineEdit>
#include <QMimeData>
#include <QSignalSpy>
#include <QTest>
#include <QTextBrowser>

namespace cascade::gui::testing {
namespace {

using enum SheetModel::Column;

constexpr const char* endless = "List.Count(List.Generate(() => 0, each true, each 0))";

} // namespace

/// The worker, files, menus and settings.
class WindowTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    // NOLINTNEXTLINE(readability-function-size): each QTRY macro expands to dozens of statements.
    void anEndlessCellLeavesTheWindowWorking() {
        User user(
            QString("n: =0\nloop:\n  m: if n = 0 then 1 else %1\nafter: =loop + 1").arg(endless));
        user.click("n", ValueColumn);
        QTest::keyClick(&user.grid(), '1');
        QTest::keyClick(QApplication::focusWidget(), Qt::Key_Return);
        QTRY_VERIFY(user.find<QWidget>("cancelButton").isVisible());
        QVERIFY(user.document().status(user.id("after")).isPending);
        QTRY_COMPARE(user.value("n"), "1");
        user.find<QAction>("save").trigger();
        QVERIFY(user.read("model.cascade").contains("n: =1"));

        user.clickButton("cancelButton");
        QVERIFY(user.value("loop").contains("cancelled"));
        user.find<QAction>("recalculate").trigger();
        QTRY_VERIFY(user.document().status(user.id("loop")).isPending);
        user.trigger("undo");
        QCOMPARE(user.value("after"), "2");
    }

    void cancelGetsPastEverySlowCell() {
        User user(QString("n: =0\nnext: =2\nR:\n  m: '[b = n = 0 or %1]'\npart: =R.b\nwhole: =R\n"
                          "loop:\n  m: n = 0 or %1\nquick: =n + 1")
                      .arg(endless));
        user.click("n", ValueColumn);
        QTest::keyClick(&user.grid(), '1');
        QTest::keyClick(QApplication::focusWidget(), Qt::Key_Return);
        QTRY_VERIFY(user.find<QWidget>("cancelButton").isVisible());
        user.clickButton("cancelButton");
        QVERIFY(user.value("part").contains("cancelled") &&
                user.value("loop").contains("cancelled"));
        QCOMPARE(user.value("quick"), "2");
        QCOMPARE(user.document().pendingCount(), 0);
        user.trigger("undo");
        QCOMPARE(user.value("part"), "true");
    }

    void aLongCycleIsOneProblemWhoseMessageIsKeptOnce() {
        constexpr int length = 500;
        QStringList cells;
        for (int index = 0; index < length; ++index) {
            cells << QString("c%1: =c%2").arg(index).arg((index + 1) % length);
        }
        User user(cells.join('\n'));
        QCOMPARE(user.find<QAbstractButton>("problemCount").text(), "1 problem");
        QVERIFY(user.value("c0").contains("c499"));
        QVERIFY(user.value("c1").startsWith("Circular") && user.value("c1").size() < length);
    }

    void onlyTheLastQuestionAboutThePresentIsAnswered() {
        User user("a: =1");
        Query query(user.document());
        const QSignalSpy dropped(&query, &Query::dropped);
        const QSignalSpy failed(&query, &Query::failed);
        QString heard;
        const auto hear = [&heard](const QString& answer) { heard += answer; };
        const auto wait = [](Engine& engine) -> QString {
            while (true) {
                engine.cancel().check();
            }
        };
        query.run(wait, hear);
        query.run([](Engine&) { return QString("second"); }, hear);
        user.settle();
        query.run(wait, hear);
        user.trigger("insertCell");
        query.run([](Engine&) -> QString { throw EditRefused("No."); }, hear);
        user.settle();
        QCOMPARE(heard, "second");
        QCOMPARE(dropped.size(), 1);
        QCOMPARE(failed.at(0).at(0), "No.");
    }

    void theLocaleIsSearchedAndChangesNoValue() {
        User user("a: =Max(1.5, 1)");
        user.press(Qt::CTRL | Qt::Key_L);
        user.type("deutschland)\n");
        QCOMPARE(user.document().locale().tag(), std::string("de-DE"));
        QCOMPARE(user.shown("a", FormulaColumn), "Max(1,5; 1)");
        QCOMPARE(user.bar().text(), "Max(1,5; 1)");
        user.trigger("separators.dot");
        QCOMPARE(user.shown("a", FormulaColumn), "Max(1.5, 1)");
        QCOMPARE(user.shown("a", ValueColumn), "1,5");
        QVERIFY(!user.window().isWindowModified());

        WorkbookDocument next;
        const MainWindow nextWindow(next);
        QCOMPARE(next.locale().tag(), std::string("de-DE"));
        QCOMPARE(next.dialect(), Dialect::Dot);
    }

    void theCultureChangesValues() {
        User user("a: =Value(\"1.500\")");
        user.onDialog([](QWidget& dialog) {
            auto& culture = User::find<SearchBox>(dialog, "culture");
            culture.showPopup();
            culture.hidePopup();
            culture.setEditText("de-DE");
            QTest::keyClick(&culture, Qt::Key_Return);
            dynamic_cast<QDialog&>(dialog).accept();
        });
        user.trigger("workbookSettings");
        QCOMPARE(user.value("a"), "1500");
    }

    void savesWhatIsBeingTypedAndKeepsComments() {
        User user("# By hand\na: =1");
        user.click("a", FormulaColumn);
        user.type("42");
        user.press(Qt::CTRL | Qt::Key_S);
        QVERIFY(user.read("model.cascade").contains("# By hand\n    a: =42"));
        QVERIFY(!user.window().isWindowModified());
    }

    void asksBeforeDiscarding() {
        User user;
        user.type("a\t1\n");
        user.willAnswer(QMessageBox::Cancel);
        QVERIFY(!user.window().close());
        user.willChoose(user.path("kept"));
        user.trigger("save");
        QVERIFY(user.read("kept.cascade").contains("a: =1"));
        user.trigger("insertCell");
        user.willAnswer(QMessageBox::Discard);
        user.trigger("new");
        QCOMPARE(user.names(), "");

        auto& recent = user.find<QMenu>("recentFiles");
        Q_EMIT recent.aboutToShow();
        recent.actions().front()->trigger();
        QCOMPARE(user.names(), "a");
    }

    void aFailedSaveOrOpenLosesNothing() {
        User user("a: =1");
        user.trigger("insertCell");
        QVERIFY(QFile::remove(user.path("model.cascade")) &&
                QDir().mkdir(user.path("model.cascade")));
        user.willAnswer(QMessageBox::Ok);
        user.trigger("save");
        QVERIFY(user.window().isWindowModified());
        user.willAnswer(QMessageBox::Discard);
        QVERIFY(!user.open(user.write("bad.cascade", "cascade: 1\nsheets: [\n")));
        QVERIFY(user.notice().contains("bad.cascade:"));
        QCOMPARE(user.names(), "Cell1 a");
    }

    void noticesAChangeOnDisk() {
        User user("a: =1");
        user.write("model.cascade", "cascade: 1\nsheets:\n  Main:\n    theirs: =2\n");
        QTRY_VERIFY(user.notice("changedOnDisk").contains("Another program"));
        user.willAnswer(QMessageBox::Cancel);
        user.trigger("save");
        user.clickButton("Reload");
        QCOMPARE(user.names(), "theirs");
    }

    void asksOnlyIfTheBytesChanged() {
        User user("a: =1");
        user.trigger("insertCell");
        user.write("model.cascade", user.read("model.cascade"));
        user.trigger("save");
        QVERIFY(!user.window().isWindowModified());

        user.write("model.cascade", "theirs");
        user.willPressEnter();
        user.trigger("save");
        QCOMPARE(user.read("model.cascade"), "theirs");
        user.willAnswer(QMessageBox::Save);
        user.trigger("save");
        QVERIFY(user.read("model.cascade").contains("a: =1"));
    }

    void offersTheCopyThatACrashLeft() {
        User user("a: =1");
        user.click("a", ValueColumn);
        user.type("7\n");
        const QDir copies(Recovery::folder());
        QTRY_COMPARE(copies.entryList({"*.cascade"}).size(), 1);
        const QString stem = copies.filePath(copies.entryList({"*.cascade"}).front().chopped(8));
        for (const QString extension : {".cascade", ".origin"}) {
            QVERIFY(QFile::copy(stem + extension, copies.filePath("crashed" + extension)));
        }

        WorkbookDocument document;
        const MainWindow next(document);
        // The first window's own copy is locked, so only the other is offered.
        QCOMPARE(next.findChildren<QAbstractButton*>("Recover").size(), 1);
        User::find<QAbstractButton>(next, "Recover").click();
        QTRY_COMPARE(document.shownValue(document.currentCell()), "7");
        QVERIFY(next.isWindowModified() && next.windowTitle().startsWith("model"));
        QVERIFY(!copies.exists("crashed.cascade"));
    }

    void followsSourceFilesAndAsksForOtherFolders() {
        User user;
        const QTemporaryDir elsewhere;
        QFile::copy(user.write("near.txt", "one"), elsewhere.filePath("far.txt"));
        const QString reader = "shared %1 = Text.FromBinary(File.Contents(\"%2\"));\n";
        const QString section = "section S;\n" + reader.arg("Near", "near.txt") +
                                reader.arg("Far", elsewhere.filePath("far.txt"));
        QVERIFY(user.open(user.write("queries.pq", section.toUtf8())));
        QVERIFY(user.value("Far").contains("outside the folders"));
        QVERIFY(user.notice("folderAccess").contains(elsewhere.path()));
        user.clickButton("Allow");
        QCOMPARE(user.value("Far"), "one");
        user.write("near.txt", "changed");
        QTRY_COMPARE(user.value("Near"), "changed");

        user.willChoose(user.path("out.pq"));
        user.trigger("exportSection");
        QVERIFY(user.read("out.pq").contains("shared Near ="));
    }

    void exportsValues() {
        User user("t: |\n  =Table({n: 1.5, s: \"=cmd\"})\nx: =2");
        user.willChoose(user.path("t.csv"));
        user.trigger("exportSelection");
        QCOMPARE(user.read("t.csv"), "n,s\n1.5,'=cmd\n");
        QVERIFY(user.notice().contains("has a ' before it: row 1 of 't'."));
        user.willChoose(user.path("all"));
        user.trigger("exportAll");
        QVERIFY(user.read("all.xlsx").startsWith("PK"));
        user.trigger("exportSection");
        QVERIFY(user.notice().contains("'t'"));
    }

    void theStartPageOpensASample() {
        User user;
        user.window().showStartPage();
        user.clickButton("sales.cascade");
        QVERIFY(user.grid().isVisible());
        QVERIFY(user.document().status(user.id("Revenue")).scalar.isNumeric());
        const QString before = user.value("Revenue");
        user.click("SmallestOrder", FormulaColumn);
        user.type("900\n");
        QVERIFY(user.value("Revenue") != before);
    }

    void aDroppedWorkbookOpens() {
        User user;
        QMimeData data;
        data.setUrls(
            {QUrl::fromLocalFile(user.write("rates.fx", "Rate = 0.2;\nTwice = Rate * 2;"))});
        QDragEnterEvent enter({}, Qt::CopyAction, &data, {}, {});
        QDropEvent drop({}, Qt::CopyAction, &data, {}, {});
        QApplication::sendEvent(&user.window(), &enter);
        QApplication::sendEvent(&user.window(), &drop);
        user.settle();
        QCOMPARE(user.value("Twice"), "0.4");
    }

    void theReferenceOpensAtTheFunctionInHand() {
        User user("a: =Left(\"abc\", 1)");
        user.setLocale("de-DE");
        user.press(Qt::Key_F1);
        QVERIFY(user.find<QTextBrowser>("functionPage")
                    .toPlainText()
                    .contains(QRegularExpression("Left\\([^,]*;")));
        user.type("upper\n");
        QVERIFY(user.bar().text().startsWith("Upper("));
    }

    void remembersLayoutAndColours() {
        User user;
        user.trigger("show.problems");
        user.trigger("theme.dark");
        QVERIFY(isDark(user.grid().palette()));
        user.grid().setColumnWidth(NameColumn, 77);
        QVERIFY(user.window().close());
        applyTheme(Theme::System);
        QVERIFY(!isDark(QApplication::palette()));

        WorkbookDocument document;
        const MainWindow next(document);
        QVERIFY(!User::find<QDockWidget>(next, "problems").isHidden());
        QCOMPARE(User::find<CellGrid>(next).columnWidth(NameColumn), 77);
        QVERIFY(isDark(QApplication::palette()));
        applyTheme(Theme::System);
    }

    void everyControlHasANameToBeSpoken() {
        User user;
        int controls = 0;
        QStringList nameless;
        for (QWidget* widget : user.window().findChildren<QWidget*>()) {
            // A row of tabs is spoken as the title of each.
            const bool isPart = widget->inherits("QTabBar") ||
                                qobject_cast<QComboBox*>(widget->parentWidget()) != nullptr ||
                                widget->window() != &user.window();
            if ((widget->focusPolicy() & Qt::TabFocus) && !widget->focusProxy() && !isPart) {
                const QAccessibleInterface* spoken = QAccessible::queryAccessibleInterface(widget);
                if (spoken->text(QAccessible::Name).isEmpty()) {
                    nameless << widget->metaObject()->className() + widget->objectName();
                }
                ++controls;
            }
        }
        QCOMPARE(nameless.join(' '), "");
        QVERIFY(controls > 50);
    }

    void noTwoCommandsShareAShortcut() {
        User user;
        QHash<QKeySequence, QString> owners;
        for (const QAction* action : user.window().findChildren<QAction*>()) {
            for (const QKeySequence& keys : action->shortcuts()) {
                if (action->shortcutContext() == Qt::WindowShortcut) {
                    QVERIFY2(!owners.contains(keys), qPrintable(owners[keys] + action->text()));
                    owners[keys] = action->text();
                }
            }
        }
        QVERIFY(owners.size() > 20);
    }
};

} // namespace cascade::gui::testing

QTEST_MAIN(cascade::gui::testing::WindowTest)
#include "window_test.moc"
