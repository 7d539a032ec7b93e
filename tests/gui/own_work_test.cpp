#include "engine_support/checks.h"
#include "foreign_support/excel_files.h"
#include "gui_support/panel_driver.h"
#include "models/cells/sheet_model.h"
#include "storage/disk.h"
#include "widgets/grid/cell_grid.h"

#include <QAbstractButton>
#include <QDir>
#include <QTableView>

using namespace cascade;
using namespace cascade::gui;
using namespace cascade::gui::testing;
using cascade::testing::ExcelFile;

namespace {

QString put(PanelDriver& user, const QString& name, const std::string& bytes) {
    QDir().mkpath(QFileInfo(user.path(name)).path());
    return user.write(name, QByteArray::fromStdString(bytes));
}

/// Opens a copy of the sample in `book`, whose data is at `csv`.
void openSample(PanelDriver& user, const QString& csv) {
    put(user, csv, readWholeFile("samples/sales.csv"));
    user.open(put(user, "book/orders.xlsx", readWholeFile("samples/orders.xlsx")));
    user.settle();
}

QString testCount(PanelDriver& user) {
    user.settle();
    return user.find<QAbstractButton>("testCount").text();
}

} // namespace

class OwnWorkTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void dataBesideTheFileIsOneClickAway() {
        PanelDriver user;
        openSample(user, "book/sales.csv");
        QCOMPARE(user.names(), "Status Sales Discounts Revenue");
        QCOMPARE(user.document().currentCell(), user.id("Revenue"));
        QCOMPARE(user.notice("sources"),
                 "C:\\Reports\\Orders\\sales.csv is not on this machine. One "
                 "of that name is in the workbook's folder.");
        QCOMPARE(testCount(user), "✗ Tests: 1 of 1 failed");
        user.clickButton("Use It");
        QCOMPARE(testCount(user), "✓ Tests: 1 of 1 passed");
        QCOMPARE(user.notice("sources"), "");
    }

    void thePanelLocatesAndForgets() {
        PanelDriver user;
        openSample(user, "data/sales.csv");
        const QString query = user.source("Sales");
        user.clickButton("Show Sources");
        user.settle();
        QCOMPARE(user.rows("sourceList"), "C:\\Reports\\Orders\\sales.csv|file|not found||Sales");
        user.willChoose(user.path("data/sales.csv"));
        user.click("locateSource");
        QCOMPARE(user.rows("sourceList", 3), "C:\\Reports\\Orders\\sales.csv|file|stood in for");
        QCOMPARE(testCount(user), "✓ Tests: 1 of 1 passed");
        QCOMPARE(user.source("Sales"), query);

        user.click("forgetSource");
        QCOMPARE(user.rows("sourceList", 3), "C:\\Reports\\Orders\\sales.csv|file|not found");
        user.willChoose(user.path("data"));
        user.click("searchSources");
        QCOMPARE(testCount(user), "✓ Tests: 1 of 1 passed");
    }

    void pointingGivesConsentOnlyToWhatLiesThere() {
        PanelDriver user;
        put(user, "moved/data/a.txt", "a");
        put(user, "moved/keys/b.txt", "b");
        user.open(
            put(user, "book/a.xlsx",
                ExcelFile{"shared A = Text.FromBinary(File.Contents(\"C:\\p\\data\\a.txt\"));\r\n"
                          "shared B = Text.FromBinary(File.Contents(\"C:\\p\\keys\\b.txt\"));"}
                    .bytes()));
        user.willChoose(user.path("moved/data/a.txt"));
        user.clickButton("Locate…");
        QCOMPARE(user.value("A"), "a");
        QVERIFY(user.value("B").contains("outside the folders"));
        QVERIFY(user.notice("folderAccess").contains("moved/keys"));
        user.clickButton("Allow");
        QCOMPARE(user.value("B"), "b");
    }

    void savingMakesAWorkbookThatFindsItsData() {
        PanelDriver user;
        openSample(user, "book/sales.csv");
        user.clickButton("Use It");
        user.willChoose(user.path("orders.cascade"));
        user.trigger("save");
        QVERIFY(!user.window().isWindowModified());
        QFile::remove(user.path("book/orders.xlsx"));
        user.open(user.path("orders.cascade"));
        QCOMPARE(testCount(user), "✓ Tests: 1 of 1 passed");
        QVERIFY(user.read("orders.cascade").contains("Orders\": book\n"));
    }

    void anEditShowsTheDifferingRowsSideBySide() {
        PanelDriver user;
        user.open(put(
            user, "a.xlsx",
            ExcelFile{.section = "shared Rate = 2 meta [IsParameterQuery=true, List={2, 3}, "
                                 "Type=\"Number\"];\r\n"
                                 "shared Q = #table({\"k\", \"v\"}, {{\"a\", 0}, {\"b\", Rate}});",
                      .tables = {{"T", {"k", "v"}, {{"a", 0}, {"b", 2}}, "Q"}}}
                .bytes()));
        QCOMPARE(testCount(user), "✓ Tests: 1 of 1 passed");
        user.User::click("Rate", SheetModel::ValueColumn);
        user.User::press(Qt::Key_Space);
        user.pick("3");
        QCOMPARE(user.source("Rate"),
                 "3 meta [IsParameterQuery=true, List={2, 3}, Type=\"Number\"]");
        QCOMPARE(testCount(user), "✗ Tests: 1 of 1 failed");
        user.click("testCount");
        QCOMPARE(user.rows("testList"), "≠ Q (saved as T)|1 of 2 rows differs.");
        QCOMPARE(user.rows("savedRows"), "b|2");
        QCOMPARE(user.rows("ownRows"), "b|3");
        user.trigger("undo");
        QCOMPARE(testCount(user), "✓ Tests: 1 of 1 passed");
        QVERIFY(!user.isShown("ownRows"));
    }

    void valuesThatDifferAtTheirEndAreShownWhole() {
        PanelDriver user;
        user.open(put(user, "a.xlsx",
                      ExcelFile{.section = "shared Q = #table({\"k\"}, {{\"DE02 1203 0000 0000 "
                                           "2020 51\"}});",
                                .tables = {{"T", {"k"}, {{"DE02"}}, "Q"}}}
                          .bytes()));
        QCOMPARE(testCount(user), "✗ Tests: 1 of 1 failed");
        user.click("testCount");
        const auto& own = user.find<QTableView>("ownRows");
        QVERIFY(own.columnWidth(0) > own.fontMetrics().horizontalAdvance(user.rows("ownRows")));
        QCOMPARE(user.find<QTableView>("savedRows").columnWidth(0), own.columnWidth(0));
    }

    void aResultThatDependsOnAnOpenOrderIsAProblem() {
        PanelDriver user;
        user.open(put(user, "a.xlsx",
                      ExcelFile{"shared Q = let T = #table({\"k\", \"v\"}, {{1, 1}, {1, 2}}), "
                                "S = Table.Sort(T, \"k\") in Table.Distinct(S, \"k\");"}
                          .bytes()));
        QTRY_COMPARE(user.document().status(user.id("Q")).problems.size(), 1U);
        VERIFY_CONTAINS(user.document().status(user.id("Q")).problems[0].message,
                        "Rows tie in this sort");
    }

    void aCellCanBeMarkedAsATest() {
        PanelDriver user("A: =1\nPositive: =A > 0");
        user.select("Positive");
        user.trigger("markTest");
        QCOMPARE(testCount(user), "✓ Tests: 1 of 1 passed");
        user.User::click("A", SheetModel::ValueColumn);
        user.User::type("-1\n");
        QCOMPARE(testCount(user), "✗ Tests: 1 of 1 failed");
    }

    void aParameterWithoutAValueIsAskedFor() {
        PanelDriver user;
        const std::string rest = " meta [IsParameterQuery=true, Type=";
        user.open(put(user, "a.xlsx",
                      ExcelFile{"shared Code = null" + rest + "\"Text\"];\r\nshared Count = 1" +
                                rest + "\"Number\"];"}
                          .bytes()));
        user.settle();
        user.type("parameter.Code", "007");
        user.type("parameter.Count", "many");
        user.confirm();
        QCOMPARE(user.label("problem"),
                 "The parameter 'Count' takes a number, and 'many' is none.");
        user.type("parameter.Count", "2");
        user.confirm();
        QCOMPARE(user.source("Code").toStdString(), "\"007\"" + rest + "\"Text\"]");

        user.User::click("Count", SheetModel::ValueColumn);
        user.paste("few");
        QVERIFY(user.notice().contains("takes a number"));
        QCOMPARE(user.value("Count"), "2");
    }

    void aWorkbookWithoutQueriesIsOfferedForImport() {
        PanelDriver user("A: =1");
        user.open(put(user, "a.xlsx", ExcelFile{.tables = {{"T", {"a"}, {{1}}}}}.bytes()));
        QVERIFY(user.window().findChild<QDialog*>());
        QCOMPARE(user.names(), "A");
    }

    void aBadFileLeavesTheWorkbookAsItIs() {
        PanelDriver user("A: =1");
        QVERIFY(!user.open(put(user, "~$a.xlsx", "\4Anna")));
        QVERIFY(user.notice().contains("lock file"));
        QCOMPARE(user.names(), "A");
    }
};

QTEST_MAIN(OwnWorkTest)
#include "own_work_test.moc"
