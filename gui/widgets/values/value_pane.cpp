#include "widgets/values/value_pane.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "widgets/values/input_table_editor.h"
#include "widgets/values/query_step_menu.h"
#include "widgets/workbench/workbench.h"
#include "workbook/input_table.h"

namespace cascade::gui {
namespace {

/// An input table that fails as a whole still shows its rows, so that it can be mended.
Value withFailedColumns(const InputTable& table, const Value& error) {
    TableParts parts = typedPart(table)->parts();
    std::vector<Text> names = parts.names->all();
    for (const InputTable::FormulaColumn& column : table.calculated) {
        names.push_back(column.name);
        parts.columns.push_back(makeColumn(std::vector(parts.rowCount, error)));
        parts.types.emplace_back();
    }
    parts.names = makeNames(std::move(names));
    return makeTable(std::move(parts));
}

ValueSource sourceOf(const Contents& contents, CellId id) {
    if (!contents.contains(id)) {
        return {};
    }
    const Cell& cell = contents.cell(id);
    const auto fetch = [id](Engine& engine) -> Outcome {
        const Outcome& outcome = engine.calculator().outcome(id);
        const InputTable* table = engine.contents().cell(id).inputTable();
        const Value& value = outcome.result.value;
        return table && value.isError() ? Outcome{{withFailedColumns(*table, value)}} : outcome;
    };
    ValueSource source{toQt(cell.name), fetch, id, cell.format};
    if (const InputTable* table = cell.inputTable()) {
        source.typedColumns = static_cast<int>(table->columns.size());
    }
    return source;
}

} // namespace

ValuePane::ValuePane(Workbench& window) : ValueBrowser(window.document()) {
    connect(&document(), &WorkbookDocument::currentCellChanged, this,
            [this](CellId cell) { browse(sourceOf(document().contents(), cell)); });
    // Until the first answer, typing must not go to the new workbook's cell of the same id.
    connect(&document(), &WorkbookDocument::loaded, this, [this] { model().setShape({}, {}); });
    new InputTableEditor(window, *this);
    new QueryStepMenu(window, *this);
}

void ValuePane::refresh() {
    updateSource(sourceOf(document().contents(), document().currentCell()));
    ValueBrowser::refresh();
}

} // namespace cascade::gui
