#include "culture/culture.h"
#include "document/workbook_document.h"
#include "models/cells/sheet_model.h"
#include "models/outline/outline_model.h"
#include "models/problems/problems_model.h"
#include "models/values/value_model.h"
#include "models/verification/difference_model.h"
#include "storage/workbook_format.h"
#include "workbook/name_lookup.h"

#include <QAbstractItemModelTester>
#include <QSignalSpy>
#include <QTest>

#ifdef QT_WIDGETS_LIB
#error "The models must not bring Qt Widgets with them."
#endif

namespace cascade::gui {
namespace {

void load(WorkbookDocument& document, const std::vector<std::string>& cells) {
    std::string text = "cascade: 1\nculture: en-US\ntimezone: UTC\nsheets:\n  Main:\n";
    for (const std::string& cell : cells) {
        text += "    " + cell + '\n';
    }
    document.setLocale(Culture::named("en-US"));
    document.load(readWorkbook(text).contents);
}

QString shown(const QAbstractItemModel& model, int row, int column, QModelIndex parent = {}) {
    return model.index(row, column, parent).data().toString();
}

/// Shows a value in the model, as the value pane does.
void browse(WorkbookDocument& document, ValueModel& model,
            const std::shared_ptr<ValueReader>& reader, const ViewRequest& request) {
    model.suspend();
    Query::once(document).run(
        [reader, request](Engine& engine) { return reader->open(engine, request, {PageKey()}); },
        [&model](ValueShape shape) { model.setShape(std::move(shape), std::nullopt); });
}

} // namespace

/// Each item model without a view, under Qt's checks of what a model must keep to.
class ItemModelsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void sheetFollowsEditsAndUndo() {
        WorkbookDocument document;
        SheetModel model(document);
        const QAbstractItemModelTester tester(&model);
        load(document, {"Price: =20", "Total: =Price * 3"});
        QCOMPARE(model.rowCount(), 3);
        QTRY_COMPARE(shown(model, 1, SheetModel::ValueColumn), "60");

        QVERIFY(model.setData(model.index(0, SheetModel::FormulaColumn), "7"));
        QTRY_COMPARE(shown(model, 1, SheetModel::ValueColumn), "21");

        CellEdits(document).remove({model.cellAt(1)});
        QCOMPARE(model.rowCount(), 2);
        document.undo();
        QCOMPARE(shown(model, 1, SheetModel::NameColumn), "Total");
    }

    void problemsListOnlyWhereAnErrorBegins() {
        WorkbookDocument document;
        ProblemsModel model(document, nullptr);
        const QAbstractItemModelTester tester(&model);
        load(document, {"Count: =0", "Share: =1 / Count", "Twice: =Share * 2"});
        QTRY_VERIFY(!document.isBusy());
        QCOMPARE(model.rowCount(), 1);
        QCOMPARE(shown(model, 0, ProblemsModel::CellColumn), "Share");

        SheetModel sheet(document);
        QVERIFY(sheet.setData(sheet.index(0, SheetModel::FormulaColumn), "4"));
        QTRY_COMPARE(model.rowCount(), 0);
    }

    void valueReadsPagesAsTheyAreLookedAt() {
        WorkbookDocument document;
        load(document, {"Numbers: =Sequence(500)"});
        const auto reader = document.makeOnWorker<ValueReader>();
        ValueModel model(document, reader);
        const QAbstractItemModelTester tester(&model);
        const CellId cell = requireCell(document.contents(), u"Numbers");
        ViewRequest request;
        request.source.fetch = [cell](Engine& engine) { return engine.calculator().outcome(cell); };

        browse(document, model, reader, request);
        QVERIFY(QTest::qWaitFor([&] { return model.rowCount() == 500; }));
        QTRY_COMPARE(shown(model, 299, 0), "300");

        request.filterColumn = u"Value";
        request.filter = u"> 497";
        browse(document, model, reader, request);
        QVERIFY(QTest::qWaitFor([&] { return model.rowCount() == 3; }));
        QTRY_COMPARE(shown(model, 0, 0), "498");
    }

    void outlineIsResetOnlyWhenATreeChangesItsForm() {
        OutlineModel model({"Name"}, nullptr);
        const QAbstractItemModelTester tester(&model);
        const QSignalSpy resets(&model, &QAbstractItemModel::modelReset);
        const auto row = [](const QString& text, int level) {
            return OutlineRow{.texts = {text}, .level = level};
        };

        model.setRows({row("a", 0), row("b", 0), row("c", 0)});
        model.setRows({row("d", 0)});
        QCOMPARE(model.rowCount({}), 1);
        QCOMPARE(resets.size(), 0);

        model.setRows({row("a", 0), row("b", 1), row("c", 0)});
        model.setRows({row("a", 0), row("x", 1), row("c", 0)});
        QCOMPARE(resets.size(), 1);
        QCOMPARE(model.rowCount({}), 2);
        QCOMPARE(shown(model, 0, 0, model.indexOf(0)), "x");
    }

    void differenceLeavesAMissingRowEmpty() {
        using Row = Difference::Row;
        DifferenceModel model(&Difference::Pair::own, nullptr);
        const QAbstractItemModelTester tester(&model);
        model.show({.columns = {u"Price"},
                    .pairs = {{Row{0, {1.0}}, Row{0, {2.0}}}, {Row{1, {3.0}}, std::nullopt}}},
                   Culture::named("en-US"));
        QCOMPARE(model.rowCount(), 2);
        QCOMPARE(shown(model, 0, 0), "2");
        QVERIFY(model.index(0, 0).data(Qt::BackgroundRole).isValid());
        QCOMPARE(shown(model, 1, 0), "");
    }
};

} // namespace cascade::gui

QTEST_MAIN(cascade::gui::ItemModelsTest)
#include "item_models_test.moc"
