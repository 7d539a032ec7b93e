// What the GUI thread learns of the worker's results.

#include "document/news.h"
#include "document/workbook_document.h"
#include "workbook/languages.h"

#include <QTest>

#include <thread>

namespace cascade::gui {
namespace {

CellId add(WorkbookDocument& document, Text name, const Language& language, Text formula) {
    const auto id = static_cast<CellId>(document.contents().cellIdLimit());
    document.change("Add",
                    {edit::InsertCell{document.currentSheet(),
                                      {std::move(name), Formula{&language, std::move(formula)}}}});
    return id;
}

/// The status once `input` has this formula and all is calculated.
QString statusAfter(WorkbookDocument& document, CellId input, Text formula, CellId cell) {
    document.changeCell("Edit", input, [&](Cell& changed) { changed.formula()->source = formula; });
    if (!QTest::qWaitFor([&] { return !document.isCalculating(); }, 60'000)) {
        return "unfinished";
    }
    const CellStatus& status = document.status(cell);
    return QString("%1 %2 %3")
        .arg(QString::fromStdString(status.typeName),
             status.kind == Kind::Error ? "error" : document.shownValue(cell))
        .arg(status.problems.size());
}

} // namespace

class NewsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void itemsArriveInOrderWhileTheyAreWritten() {
        using Event = News::Event;
        constexpr NodeId count = 50'000;
        News news;
        std::thread writer([&news] {
            for (NodeId node = 0; node < count; ++node) {
                if (node % 5'000 == 0) {
                    news.addPlanned({&node, 1});
                } else if (node % 7 == 0) {
                    news.add(cellOf(node), Event::Ran, CellStatus{.scalar = 1.0 * node});
                } else {
                    news.add(cellOf(node), Event::RanToScalar, Value(1.0 * node));
                }
            }
        });
        NodeId next = 0;
        NodeId right = 0;
        while (next < count) {
            news.take([&](CellId cell, Event event, const Value& scalar, CellStatus* status) {
                const Value& value = status ? status->scalar : scalar;
                const bool fits =
                    event == Event::Planned ? next % 5'000 == 0 : value.isIdenticalTo(1.0 * next);
                right += nodeOf(cell) == next++ && fits ? 1 : 0;
            });
        }
        writer.join();
        QCOMPARE(right, count);
    }

    void aStatusFollowsValueTypeAndProblems() {
        WorkbookDocument document;
        const CellId x = add(document, u"x", mLanguage(), u"1");
        const CellId y = add(document, u"y", mLanguage(), u"if x = 0 then error \"no\" else x");
        QCOMPARE(statusAfter(document, x, u"2", y), "number 2 0");
        QCOMPARE(statusAfter(document, x, u"3", y), "number 3 0");
        QCOMPARE(statusAfter(document, x, u"0", y), "Error error 1");
        QCOMPARE(statusAfter(document, x, u"\"t\"", y), "text t 0");
        QCOMPARE(statusAfter(document, x, u"4", y), "number 4 0");
        QCOMPARE(statusAfter(document, y, u"if true then 5 else unknown", y), "number 5 1");
        QCOMPARE(statusAfter(document, y, u"6", y), "number 6 0");
    }

    void theWorkerKeepsItsIdsAfterARefusedChange() {
        WorkbookDocument document;
        const Edit insertion =
            edit::InsertCell{document.currentSheet(), {u"twin", Formula{&mLanguage(), u"1"}}};
        QVERIFY(!document.change("Add", {insertion, insertion}));
        const CellId x = add(document, u"x", mLanguage(), u"1");
        QCOMPARE(statusAfter(document, x, u"2", x), "number 2 0");
    }
};

} // namespace cascade::gui

QTEST_MAIN(cascade::gui::NewsTest)
#include "news_test.moc"
