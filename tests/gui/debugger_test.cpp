#include "gui_support/panel_driver.h"
#include "widgets/debugger/paused_formula.h"

#include <QApplication>
#include <QTest>
#include <QToolTip>
#include <QTreeView>

using namespace cascade;
using namespace cascade::gui;
using namespace cascade::gui::testing;

namespace {

class Debugging : public PanelDriver {
public:
    explicit Debugging(const QString& cells) : PanelDriver(cells) { trigger("show.debugger"); }

    PausedFormula& formula() { return visible<PausedFormula>("pausedFormula"); }

    /// What the status line says afterwards.
    QString key(const QKeySequence& keys) {
        press("pausedFormula", keys);
        return label("debugStatus");
    }

    QTextCursor cursorOver(const QString& part) {
        const auto start = static_cast<std::uint32_t>(formula().text().indexOf(part));
        return formula().cursorOver({start, start + static_cast<std::uint32_t>(part.size())});
    }

    /// The text of the marks that set this property.
    QString marked(QTextFormat::Property property) {
        QStringList texts;
        for (const QTextEdit::ExtraSelection& mark : formula().extraSelections()) {
            if (mark.format.hasProperty(property) && mark.cursor.selectedText().size() > 1) {
                texts << mark.cursor.selectedText();
            }
        }
        return texts.join('|');
    }

    void setFormula(const QString& name, const char16_t* source) {
        document().changeCell("", id(name),
                              [source](Cell& cell) { cell.formula()->source = source; });
        settle();
    }
};

} // namespace

class DebuggerTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void showsValuesInPlace() {
        Debugging desktop("y: =If(a > 1, a * 10, a - 5)\na: =2");
        QCOMPARE(desktop.rows("evaluationTree"),
                 "If(a > 1, a * 10, a - 5)|20|Decimal; .a > 1|true|Boolean; ..a|2|Decimal; "
                 ".a * 10|20|Decimal; ..a|2|Decimal; .a - 5|not evaluated|");
        QCOMPARE(desktop.marked(QTextFormat::ForegroundBrush), "a - 5");
        desktop.formula().setTextCursor(desktop.cursorOver(" a * 10"));
        QCOMPARE(desktop.label("debugSelection"), "a * 10  →  20  (Decimal)");

        QTextCursor sign = desktop.cursorOver(">");
        sign.setPosition(sign.selectionStart());
        const QPoint point = desktop.formula().cursorRect(sign).center() + QPoint(2, 0);
        QHelpEvent hover(QEvent::ToolTip, point, desktop.formula().mapToGlobal(point));
        QApplication::sendEvent(desktop.formula().viewport(), &hover);
        QVERIFY(QToolTip::text().endsWith("a &gt; 1  →  true  (Boolean)"));
    }

    void stepsBothWaysAcrossLanguages() {
        Debugging desktop("y: =Base * 2\nBase: {m: 'let a = 1 + 2 in a + 1'}");
        QCOMPARE(desktop.key(Qt::Key_F11), "Next: Base");
        QCOMPARE(desktop.key(Qt::Key_F11), "Next: let a = 1 + 2 in a + 1");
        QCOMPARE(desktop.label("debugTitle"), "y › Base");
        desktop.key(Qt::Key_F11);
        QCOMPARE(desktop.key(Qt::Key_F11), "Next: 1 + 2");
        QCOMPARE(desktop.key(Qt::Key_F10), "1 + 2 gave 3");
        QCOMPARE(desktop.marked(QTextFormat::BackgroundBrush), "1 + 2");

        desktop.clickTab("detailTabs", "Call Stack");
        QCOMPARE(desktop.rows("callStack"), "Base, step a|1 + 2; Base|a; y|Base");
        desktop.clickItem("callStack", "y");
        QCOMPARE(desktop.formula().text(), "Base * 2");
        QCOMPARE(desktop.key(Qt::Key_F7), "Next: 1 + 2");
        desktop.click("debug.continue.button");
        QCOMPARE(desktop.label("debugStatus"), "Ran to the end. Base * 2 gave 8");
        desktop.key(Qt::Key_F7);
        QCOMPARE(desktop.key(Qt::Key_F7), "let a = 1 + 2 in a + 1 gave 4");
    }

    void losesNoQuickKeys() {
        Debugging desktop("y: =((a + 1) * 2) - 3\na: =1");
        for (int step = 0; step < 4; ++step) {
            QTest::keyClick(&desktop.formula(), Qt::Key_F11);
            QApplication::processEvents();
        }
        desktop.settle();
        QCOMPARE(desktop.label("debugStatus"), "a + 1 gave 2");
    }

    void picksRowsAndWatches() {
        Debugging desktop(
            "y: =Sum(Sequence(500) As n, IfError(1 / (n.Value - 300), 0) + 1 / (n.Value - 400))");
        desktop.type("row", "250\r");
        desktop.type("watch", "n.Value * 2\r");
        QCOMPARE(desktop.rows("variables", 2), "n.Value * 2|500; n|Record (Value: 250)");
        desktop.click("failingRow");
        QVERIFY(desktop.label("debugStatus").startsWith("Row 400."));
        desktop.type("rowCondition", "n.Value ^ 2 > 50\r");
        QVERIFY(desktop.rows("variables").startsWith("n.Value * 2|16|"));
        desktop.type("rowCondition", "n.Value < 0\r");
        QVERIFY(desktop.label("debugStatus").startsWith("No row meets the condition. Row 8."));
        desktop.clickItem("variables", "n.Value");
        desktop.press("variables", QKeySequence::Delete);
        QCOMPARE(desktop.rows("variables", 1), "n");
    }

    void breaksInTheCommaDialectAfterEmoji() {
        Debugging desktop("y: '=Len(\"😀;\") + Sum([1.5, 2.5, 3.5], Max(Value, 0.5) * 2)'");
        desktop.setLocale("de-DE");
        desktop.formula().setTextCursor(desktop.cursorOver("Max(Value; 0,5)"));
        desktop.trigger("debug.condition");
        desktop.type("condition", "Value > 2,0");
        desktop.confirm();
        QCOMPARE(desktop.key(Qt::Key_F5), "Stopped at a breakpoint. Row 2. Next: Max(Value; 0,5)");
        QCOMPARE(desktop.marked(QTextFormat::BackgroundBrush), "Max(Value; 0,5)");
        desktop.setFormula("y", u"0 + Len(\"😀;\") + Sum([1.5, 2.5, 3.5], Max(Value, 0.5) * 2)");
        QCOMPARE(desktop.marked(QTextFormat::OutlinePen), "Max(Value; 0,5)");
        QVERIFY(desktop.key(Qt::Key_F5).contains("Row 3."));
        QVERIFY(desktop.key(Qt::SHIFT | Qt::Key_F5).contains("Row 2."));
        desktop.key(Qt::CTRL | Qt::Key_B);
        QVERIFY(desktop.key(Qt::Key_F5).startsWith("Ran to the end."));
    }

    void showsTheLevelsAtHandOfADeepEvaluation() {
        Debugging desktop(
            "q: {m: 'let f = (n) => if n = 0 then error \"end\" else @f(n - 1) in f(200)'}");
        desktop.key(Qt::Key_F5);
        const QStringList rows = desktop.rows("evaluationTree", 1).split("; ");
        QVERIFY(rows.front().startsWith("… "));
        QCOMPARE(desktop.visible<QTreeView>("evaluationTree").currentIndex().data(),
                 "error \"end\"");
        QVERIFY(rows.filter(QString(14, '.')).isEmpty());
    }

    void runsAgainAfterAnEditInPlace() {
        Debugging desktop("y: =Sum([1, 2, 0], 6 / Value)");
        QVERIFY(desktop.key(Qt::Key_F5).startsWith("An error is raised here. Row 3."));
        desktop.formula().setTextCursor(desktop.cursorOver("Value"));
        QTest::keyClicks(&desktop.formula(), "(Value + 1)");
        QCOMPARE(desktop.key(Qt::Key_Return), "Row 3. 6 / (Value + 1) gave 6");
        QCOMPARE(desktop.value("y"), "11");
        desktop.formula().setTextCursor(desktop.cursorOver("6"));
        QTest::keyClicks(&desktop.formula(), "12");
        QCOMPARE(desktop.key(Qt::Key_F7), "Row 3. Value + 1 gave 1");
        QCOMPARE(desktop.value("y"), "22");
    }

    void forcesLazyValuesOnlyWhenAsked() {
        Debugging desktop("q: {m: 'let spare = 6 * 7 in [a = 1 + 1]'}");
        QVERIFY(desktop.rows("evaluationTree").contains("1 + 1|not evaluated"));
        desktop.click("includesParts");
        QVERIFY(desktop.rows("evaluationTree").contains("1 + 1|2"));
        desktop.clickItem("evaluationTree", "[a");
        QVERIFY(desktop.rows("variables").startsWith("spare|not calculated"));
        desktop.clickItem("variables", "spare");
        desktop.press("variables", Qt::Key_Return);
        QCOMPARE(desktop.find<QPlainTextEdit>(desktop.find<QWidget>("debugValue")).toPlainText(),
                 "42");
    }

    void listsAppliedStepsWithTheirTables() {
        Debugging desktop("q: {m: 'let Source = #table({\"n\"}, {{1}, {2}}), Spare = 1,"
                          " Kept = Table.SelectRows(Source, each [n] > 1) in Kept'}");
        desktop.find<QWidget>("value").hide();
        desktop.clickTab("evaluationTabs", "Applied Steps");
        QCOMPARE(desktop.rows("appliedSteps", 3),
                 "Source|Table: 2 rows, 1 column|2; "
                 "Spare|not needed|; Kept|Table: 1 row, 1 column|1");
        desktop.clickItem("appliedSteps", "Source");
        QCOMPARE(desktop.rows("valueTable"), "1; 2");
    }

    void leadsFromATablesCellToTheOrigin() {
        PanelDriver desktop(
            "Shown: =Filter(Made, n < 9)\nCheck: {m: '(n) => if n = 0 then error \"zero\" else "
            "n'}\n"
            "Made: {m: 'Table.AddColumn(#table({\"n\"}, {{1}, {0}}), \"c\", each Check([n]))'}");
        desktop.clickItem("valueTable", "Error");
        desktop.click("origin");
        QCOMPARE(desktop.label("trail"),
                 "The error began in Check, row 2. Its path: Check → Made → Shown.");
        QCOMPARE(desktop.label("debugStatus"), "Row 2. error \"zero\" gave Error: zero");
        QCOMPARE(desktop.document().currentCell(), desktop.id("Check"));
    }

    void findsTheThreePlantedFaults() {
        Debugging desktop("a: =1");
        QVERIFY(desktop.open("samples/faults.cascade"));
        desktop.select("AveragePrice");
        desktop.trigger("debug.origin");
        QCOMPARE(desktop.label("trail"),
                 "The error began in Prices, row 3. Its path: Prices → AveragePrice.");
        QVERIFY(desktop.rows("variables", 2).contains("Units|0"));
        desktop.formula().setTextCursor(desktop.cursorOver("Revenue / Units"));
        QTest::keyClicks(&desktop.formula(), "If(Units > 0, Revenue / Units)");
        QVERIFY(desktop.key(Qt::Key_Return).startsWith("Row 3."));
        QCOMPARE(desktop.value("AveragePrice"), "5.17");
        desktop.select("Freight");
        QVERIFY(desktop.rows("evaluationTree").contains("PerParcel = Number.From(Quoted)|1250"));
        desktop.select("Profit");
        QVERIFY(desktop.label("debugStatus").contains("Profit → Costs → Bonus → Profit"));
    }

    void tellsWhyCellsChanged() {
        Debugging desktop("sum: =x + 1\nx: =5\nisLarge: =x > 3\nlabel: =isLarge & \"\"");
        desktop.trigger("debug.why");
        desktop.setFormula("x", u"6");
        const QString rows = desktop.rows("changeRuns");
        QVERIFY(rows.startsWith("1|x|5|6|(edited)|changed"));
        QVERIFY(rows.contains("|isLarge|true|true|x|the same: propagation stopped here"));
        QVERIFY(rows.contains("|label||||did not run"));
        QVERIFY(
            desktop.label("changeStory").startsWith("sum went from 6 to 7, by way of x → sum."));
        desktop.document().changeCell("", desktop.id("sum"), [](Cell& cell) { cell.note = u"n"; });
        desktop.settle();
        QCOMPARE(desktop.rows("changeRuns"), rows);
        desktop.clickItem("changeRuns", "label");
        QCOMPARE(desktop.document().currentCell(), desktop.id("label"));
        desktop.trigger("show.profile");
        QCOMPARE(desktop.rows("slowestCells").count(" ms|"), 4);
    }

    void breaksWhenAWatchedCellChanges() {
        Debugging desktop("isLarge: =x > 3\nx: =5");
        desktop.trigger("debug.breakOnChange");
        desktop.select("x");
        desktop.setFormula("x", u"6");
        QCOMPARE(desktop.label("debugTitle"), "x");
        desktop.setFormula("x", u"2");
        QVERIFY(desktop.label("debugStatus").startsWith("isLarge changed from true to false."));
        QCOMPARE(desktop.rows("watchList"), "isLarge|false|on change");
    }
};

QTEST_MAIN(DebuggerTest)
#include "debugger_test.moc"
