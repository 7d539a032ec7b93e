#include "gui_support/panel_driver.h"
#include "widgets/dependencies/dependency_view.h"

#include <QAbstractItemModelTester>
#include <QBarCategoryAxis>
#include <QChartView>
#include <QMenu>
#include <QTest>
#include <QToolButton>
#include <QXYSeries>

using namespace cascade;
using namespace cascade::gui;
using namespace cascade::gui::testing;

namespace {

QChart& chartOf(PanelDriver& desktop) {
    return *desktop.visible<QChartView>("chartView").chart();
}

QList<QPointF> pointsOf(PanelDriver& desktop) {
    return dynamic_cast<QXYSeries&>(*chartOf(desktop).series().at(0)).points();
}

void setFormula(PanelDriver& desktop, const QString& name, const char16_t* source) {
    desktop.document().changeCell("", desktop.id(name),
                                  [source](Cell& cell) { cell.formula()->source = source; });
    desktop.settle();
}

QString boxesOf(const DependencyView& view) {
    QStringList boxes;
    for (const DependencyPicture::Box& box : view.picture().boxes) {
        boxes << box.name + (box.value.isEmpty() ? "" : ':' + box.value);
    }
    return boxes.join(", ");
}

} // namespace

class PanelsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void chartsFollowEditsAndAreKept() {
        PanelDriver desktop("T: '=ForAll(Sequence(2), {a: Value, b: Value * k})'\nk: =10");
        desktop.trigger("show.chart");
        QCOMPARE(pointsOf(desktop), (QList<QPointF>{{1, 10}, {2, 20}}));
        const auto saved = [&] {
            return desktop.document().contents().cell(desktop.id("T")).chart;
        };
        QVERIFY(!saved());
        desktop.choose("chartStyle", "Scatter");
        QVERIFY(saved() == (Chart{Chart::Style::Scatter, u"a", {u"b"}}));
        setFormula(desktop, "k", u"-1");
        QCOMPARE(pointsOf(desktop), (QList<QPointF>{{1, -1}, {2, -2}}));
        desktop.visible<QToolButton>("chartY").menu()->actions().front()->trigger();
        desktop.settle();
        QCOMPARE(chartOf(desktop).series().size(), 2);
        setFormula(desktop, "T", u"[{a: 1}]");
        QCOMPARE(desktop.label("chartNote"), "The table has no column named 'b'.");
        desktop.click("keepChart");
        QVERIFY(!saved());
    }

    void aChartShowsTextAsTextAndExports() {
        PanelDriver desktop(
            R"(T: {m: '#table({"<i>x", "y"}, {{"<b>", 1}, {"<b>", 2}, {"c", "?"}})'})");
        desktop.trigger("show.chart");
        auto& axis = dynamic_cast<QBarCategoryAxis&>(*chartOf(desktop).axes(Qt::Horizontal)[0]);
        QCOMPARE(axis.titleText(), "&lt;i&gt;x");
        QCOMPARE(axis.categories(), (QStringList{"&lt;b&gt;", "&lt;b&gt;\u200B", "c"}));
        QCOMPARE(desktop.label("chartNote"), "Values left out as no numbers: 1.");
        desktop.willChoose(desktop.path("bars"));
        desktop.click("exportChart");
        const QImage picture(desktop.path("bars.png"));
        QCOMPARE(picture.size(), QSize(1600, 900));
        QCOMPARE(picture.pixelColor(850, 450), QColor(0x0072B2));
    }

    void aLongLineKeepsItsSpike() {
        PanelDriver desktop("L: {m: 'List.Transform({1..20000}, each if _ = 7777 then 5 else 0)'}");
        qDeleteAll(desktop.find<QWidget>("value").findChildren<QAbstractItemModelTester*>());
        desktop.trigger("show.chart");
        QVERIFY(pointsOf(desktop).size() < 5'000);
        QVERIFY(pointsOf(desktop).contains(QPointF(7777, 5)));
    }

    void dependenciesMarkFaultsAndNavigate() {
        PanelDriver desktop("mid: =a + 1\na: =1\nbad: =1 / (mid - 2)\nx: =y + mid\ny: =x");
        desktop.trigger("show.dependencies");
        auto& view = desktop.visible<DependencyView>("dependencyView");
        QCOMPARE(boxesOf(view), "mid:2, a:1, bad:Error, x:On a cycle, y:On a cycle");
        QCOMPARE(desktop.label("dependencySummary"), "Precedents: 1. Dependents: 3.");
        const std::vector<QRectF> areas = view.picture().layout.boxes;
        QVERIFY(areas[1].right() < areas[0].left() && areas[0].right() < areas[2].left());
        QTest::mouseClick(view.viewport(), Qt::LeftButton, {},
                          view.mapFromScene(areas[2].center()));
        desktop.settle();
        QCOMPARE(desktop.document().currentCell(), desktop.id("bad"));
        desktop.press("dependencyView", Qt::Key_Left);
        desktop.press("dependencyView", Qt::Key_Return);
        QCOMPARE(desktop.document().currentCell(), desktop.id("mid"));
    }

    void arrowsJoinTheirBoxes() {
        const std::vector<QSizeF> sizes{{80, 30}, {41.5, 30}, {120, 15}};
        const std::vector<GraphEdge> edges{{2, 1}, {0, 1}, {1, 1}, {1, 2}};
        const GraphLayout layout = layOutGraph(sizes, edges);
        QCOMPARE(layout.boxes[1].size(), sizes[1]);
        for (std::size_t edge = 0; edge < edges.size(); ++edge) {
            const QMarginsF near(2, 2, 2, 2);
            const auto& [line, tip] = layout.arrows[edge];
            QVERIFY((layout.boxes[edges[edge].from] + near).contains(line.pointAtPercent(0)));
            QVERIFY((layout.boxes[edges[edge].to] + near).contains(tip));
        }
    }

    void withoutGraphvizThePanelSaysSo() {
        PanelDriver desktop("a: =1\nb: =a");
        const QByteArray path = qgetenv("PATH");
        qputenv("PATH", desktop.path("absent").toUtf8());
        desktop.trigger("show.dependencies");
        qputenv("PATH", path);
        QVERIFY(desktop.label("veil").contains("Install the package 'graphviz'"));
        desktop.trigger("recalculate");
        QCOMPARE(boxesOf(desktop.visible<DependencyView>("dependencyView")), "a:1, b:1");
    }

    void aCellWithManyReadersStaysLegible() {
        QString cells = "hub: =1";
        for (int reader = 0; reader < 500; ++reader) {
            cells += QString("\nr%1: =1 / (%1 - 400 * hub)").arg(reader);
        }
        PanelDriver desktop(cells);
        desktop.trigger("show.dependencies");
        const QString boxes = boxesOf(desktop.visible<DependencyView>("dependencyView"));
        QVERIFY2(boxes.startsWith("hub:1, r400:Error") && boxes.endsWith("+492"),
                 qPrintable(boxes));
    }

    void seeksAGoal() {
        PanelDriver desktop("area: =side * side\nside: =1");
        desktop.setLocale("de-DE");
        desktop.trigger("data.goalSeek");
        desktop.type("target", "-1\r");
        QVERIFY(desktop.label("outcome").startsWith("No value was found."));
        desktop.type("target", "6,25\r");
        QCOMPARE(desktop.label("outcome"), "With side at 2,5, area is 6,25.");
        QCOMPARE(desktop.source("side"), "1");
        desktop.confirm();
        QCOMPARE(desktop.source("side"), "2.5");
    }

    void theLabShowsOneFormula() {
        PanelDriver desktop("w: =Value(\"1.500\") * 0.5");
        desktop.trigger("show.localeLab");
        desktop.type("labLocales", "en-US, de-DE\r");
        QCOMPARE(desktop.rows("labLocaleRows"),
                 "en-US  English (United States)|Value(\"1.500\") * 0.5|0.75|0.75; "
                 "de-DE  German (Germany)|Value(\"1.500\") * 0,5|750|750");
        desktop.choose("labScope", "An M formula");
        desktop.type("labFormula", "w + 1");
        QVERIFY(desktop.rows("labLocaleRows").endsWith("w + 1|1.75|1,75"));
        desktop.type("labLocales", "en-US xx\r");
        QVERIFY(desktop.label("labVerdict").startsWith("'xx' is not a known locale"));
    }

    void theLabPinsAndExcuses() {
        PanelDriver desktop("twice: =w * 2\nw: =Value(\"1.500\")\nlabel: =Text(1.5)");
        desktop.trigger("data.checkCultures");
        desktop.type("labLocales", "en-US de-DE\r");
        QVERIFY(desktop.rows("labCells").contains("twice|Inherited from w; .3|en-US; .3000|de-DE"));
        desktop.clickItem("labCells", "w");
        desktop.click("pinCulture");
        QCOMPARE(desktop.source("w"), "Value(\"1.500\", \"en-US\")");
        desktop.clickItem("labCells", "label");
        desktop.click("meantToVary");
        QCOMPARE(desktop.label("labVerdict"), "Under 2 cultures, no cell differs unexpectedly.");
    }

    void importsWhatThePreviewShows() {
        PanelDriver desktop;
        Q_EMIT desktop.window().dataFileOffered(desktop.write(
            "trips.csv", "Day;Km;Zip\n03/04/2026;1.234,5;01067\n05/04/2026;7;10115\n"));
        desktop.settle();
        QVERIFY(desktop.label("importMessage").startsWith("Please check"));
        QCOMPARE(desktop.rows("valueTable"), "3/4/2026|1234.5|01067; 5/4/2026|7|10115");
        desktop.choose("dayOrder", "3 April");
        desktop.clickItem("columns", "Zip");
        desktop.choose("kind", "number");
        const QString preview = desktop.rows("valueTable");
        QCOMPARE(preview, "4/3/2026|1234.5|1067; 4/5/2026|7|10115");
        desktop.type("name", "Trips");
        desktop.confirm();
        QCOMPARE(desktop.label("valueTitle"), "Trips");
        QCOMPARE(desktop.rows("valueTable"), preview);
    }

    void offersOnlyTheImportChoicesThatApply() {
        PanelDriver desktop;
        Q_EMIT desktop.window().dataFileOffered(
            desktop.write("log.csv", "Day,Note,N\n25-03-14,\"a,1\n25-03-16,b\",2\n"));
        desktop.settle();
        QVERIFY(!desktop.isShown("member"));
        QVERIFY(desktop.label("importMessage").contains("joined lines"));
        desktop.click("quotes");
        desktop.choose("dayOrder", "April 2003");
        QCOMPARE(desktop.rows("valueTable"), "3/14/2025|\"a|1; 3/16/2025|b\"|2");
    }

    void saysWhyAFileCannotBeImported() {
        PanelDriver desktop;
        Q_EMIT desktop.window().dataFileOffered(desktop.path("missing.csv"));
        desktop.settle();
        QVERIFY(desktop.label("importMessage").contains("missing.csv"));
        desktop.confirm();
        QVERIFY(desktop.document().contents().allCells().empty());
    }
};

QTEST_MAIN(PanelsTest)
#include "panels_test.moc"
