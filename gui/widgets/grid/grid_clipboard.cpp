#include "widgets/grid/grid_clipboard.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "foreign/clipboard/copied_queries.h"
#include "foreign/clipboard/copy_as_query.h"
#include "locales/dialect_advice.h"
#include "storage/workbook_format.h"
#include "value_text/typed_values.h"
#include "widgets/grid/cell_grid.h"
#include "workbook/languages.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QMimeData>

#include <algorithm>

namespace cascade::gui {
namespace {

constexpr const char* rowsType = "application/x-cascade";

QByteArray workbookOf(const Contents& contents, const std::vector<CellId>& cells) {
    Contents copy = Contents::blank();
    for (const CellId id : cells) {
        copy.addCell(copy.sheets().front().id, contents.cell(id));
    }
    return QByteArray::fromStdString(writeWorkbook(copy));
}

} // namespace

GridClipboard::GridClipboard(CellGrid& grid)
    : QObject(&grid), grid_(grid), document_(grid.sheet().document()), edits_(document_) {}

bool GridClipboard::copy() {
    const std::vector<CellId> cells = grid_.selectedCells();
    const std::vector<int> columns = grid_.selectedColumns();
    if (cells.empty()) {
        return false;
    }
    const auto isPending = [this](CellId id) { return document_.status(id).isPending; };
    if (columns.front() != SheetModel::NameColumn &&
        std::ranges::count(columns, SheetModel::ValueColumn) > 0 &&
        std::ranges::any_of(cells, isPending)) {
        Q_EMIT document_.refused(tr("These values are still being calculated."));
        return false;
    }
    TextBlock block;
    for (const CellId id : cells) {
        std::vector<std::u16string>& row = block.emplace_back();
        for (const int column : columns) {
            row.push_back(fieldAt(id, column));
        }
    }
    auto* data = new QMimeData;
    const bool isOneField = cells.size() == 1 && columns.size() == 1;
    if (isOneField && columns.front() == SheetModel::FormulaColumn &&
        document_.contents().cell(cells.front()).formula()) {
        data->setText(toQt(edits_.draftOf(cells.front()).formula.source));
    } else {
        data->setText(toQt(writeTextBlock(block)).chopped(isOneField ? 1 : 0));
    }
    if (columns.front() == SheetModel::NameColumn) {
        data->setData(rowsType, workbookOf(document_.contents(), cells));
    }
    QGuiApplication::clipboard()->setMimeData(data);
    return true;
}

std::u16string GridClipboard::fieldAt(CellId id, int column) const {
    const Cell& cell = document_.contents().cell(id);
    const CellStatus& status = document_.status(id);
    Value field;
    switch (column) {
    case SheetModel::NameColumn:
        field = cell.name;
        break;
    case SheetModel::LanguageColumn:
        field = toText(CellEdits::nameOf(kindOf(cell)));
        break;
    case SheetModel::FormulaColumn:
        field = cell.formula() ? edits_.draftOf(id).formula.source : Text();
        break;
    case SheetModel::ValueColumn:
        if (!status.isPending) {
            field = status.summary.empty() ? status.scalar : status.summary;
        }
        break;
    case SheetModel::TypeColumn:
        field = Text::fromUtf8(status.typeName);
        break;
    default:
        field = cell.note;
    }
    return clipboardField(field, document_.locale());
}

void GridClipboard::copyAsQuery() {
    const std::vector<CellId> cells = grid_.selectedCells();
    if (cells.empty()) {
        Q_EMIT document_.refused(tr("Select the cells to copy first."));
        return;
    }
    try {
        QGuiApplication::clipboard()->setText(
            toQt(foreign::copyAsQuery(document_.contents(), cells)));
    } catch (const std::runtime_error& refusal) {
        Q_EMIT document_.refused(tr("Nothing was copied. %1").arg(refusal.what()));
    }
}

void GridClipboard::cut() {
    if (copy()) {
        clear();
    }
}

void GridClipboard::clear() {
    const std::vector<int> columns = grid_.selectedColumns();
    if (!columns.empty() && columns.front() == SheetModel::NameColumn) {
        edits_.remove(grid_.selectedCells());
        return;
    }
    Edits edits;
    for (const CellId id : grid_.selectedCells()) {
        Cell cell = document_.contents().cell(id);
        for (const int column : columns) {
            const QModelIndex index = grid_.sheet().index(grid_.sheet().rowOf(id), column);
            if (grid_.selectionModel()->isSelected(index) && index.flags() & Qt::ItemIsEditable) {
                type(cell, column, "");
            }
        }
        if (cell != document_.contents().cell(id)) {
            edits.emplace_back(edit::ReplaceCell{id, std::move(cell)});
        }
    }
    document_.change(tr("Clear"), std::move(edits));
}

void GridClipboard::paste() {
    const QMimeData* data = QGuiApplication::clipboard()->mimeData();
    const int column = grid_.currentIndex().column();
    if (data && data->hasFormat(rowsType) &&
        (column == SheetModel::NameColumn || data->text().contains('\t'))) {
        pasteRows(data->data(rowsType));
        return;
    }
    const QString text = QGuiApplication::clipboard()->text();
    if (pasteQueries(text)) {
        return;
    }
    const TextBlock block = readTextBlock(viewOf(text));
    if (block.empty()) {
        return;
    }
    const std::size_t width = block.front().size();
    // The tabs in a formula only indent it.
    const bool isOneFormula =
        width == 1 || std::ranges::any_of(allLanguages(), [&](const Language* language) {
            return language->checkSyntax(viewOf(text), document_.dialect()).empty();
        });
    if (column == SheetModel::FormulaColumn && isOneFormula && grid_.selectedRows().size() <= 1) {
        Q_EMIT formulaOffered();
    } else if (width == 1 && block.size() == 1 && column == SheetModel::NameColumn) {
        edits_.rename(document_.currentCell(), toQt(block.front().front()));
    } else if (width == 1 && column != SheetModel::NameColumn) {
        fillColumn(block);
    } else if (holdsNamedValues(block)) {
        pasteNamedValues(block);
    } else {
        pasteTable(block);
    }
}

void GridClipboard::pasteAsTable() {
    const TextBlock block = readTextBlock(viewOf(QGuiApplication::clipboard()->text()));
    if (block.empty()) {
        Q_EMIT document_.refused(tr("The clipboard holds no text."));
    } else {
        pasteTable(block);
    }
}

bool GridClipboard::pasteQueries(const QString& text) {
    const std::vector<foreign::Query> queries = foreign::readCopiedQueries(viewOf(text));
    // In a cell's formula, a single query is a formula that begins with a comment.
    const bool isOnFormula = grid_.currentIndex().column() == SheetModel::FormulaColumn &&
                             grid_.sheet().cellIn(grid_.currentIndex().row());
    if (queries.empty() || (queries.size() == 1 && isOnFormula)) {
        return false;
    }
    const Contents& contents = document_.contents();
    const auto first = static_cast<CellId>(contents.cellIdLimit());
    Edits edits = foreign::planPaste(contents, document_.currentSheet(), queries, currentRow());
    if (edits.empty()) {
        Q_EMIT document_.refused(tr("The sheet has these queries already."));
    } else if (document_.change(tr("Paste Queries"), std::move(edits))) {
        document_.setCurrentCell(first);
    }
    return true;
}

void GridClipboard::pasteRows(const QByteArray& workbook) {
    try {
        const Contents copied = readWorkbook(workbook.toStdString()).contents;
        FreshNames names(document_.contents(), document_.currentSheet());
        std::vector<Cell> cells;
        for (const CellId id : copied.allCells()) {
            cells.push_back(copied.cell(id));
            cells.back().name = names.like(toQt(cells.back().name));
        }
        edits_.insert(tr("Paste"), std::move(cells), currentRow());
    } catch (const FileError& error) {
        Q_EMIT document_.refused(error.what());
    }
}

/// A first row that is all text would be a table's header.
bool GridClipboard::holdsNamedValues(const TextBlock& block) const {
    const auto isText = [this](const std::u16string& field) {
        return readTypedValue(field, document_.locale()).is(Kind::Text);
    };
    return block.front().size() == 2 && (block.size() == 1 || !isText(block.front().back())) &&
           std::ranges::all_of(block, [&](const auto& row) { return isText(row.front()); });
}

void GridClipboard::pasteNamedValues(const TextBlock& block) {
    FreshNames names(document_.contents(), document_.currentSheet());
    std::vector<Cell> cells;
    for (const std::vector<std::u16string>& row : block) {
        cells.push_back(edits_.blankCell(names.like(toQt(row.front()).trimmed())));
        edits_.typeValue(cells.back(), toQt(row.back()));
    }
    edits_.insert(tr("Paste"), std::move(cells), currentRow());
}

void GridClipboard::pasteTable(const TextBlock& block) {
    const InputTable table = inputTableFrom(block, document_.locale());
    const Cell* current = grid_.sheet().cellIn(grid_.currentIndex().row());
    if (current && edits_.isBlank(*current)) {
        document_.changeCell(tr("Paste"), document_.currentCell(),
                             [&](Cell& cell) { cell.body = table; });
    } else {
        edits_.insert(tr("Paste"),
                      {{FreshNames(document_.contents()).numbered(tr("Table")), table}},
                      currentRow());
    }
}

/// One field fills all the selected rows. More run down from the first, into new cells if need be.
void GridClipboard::fillColumn(const TextBlock& block) {
    const int column = grid_.currentIndex().column();
    const std::vector<int> rows = grid_.selectedRows();
    const int first = rows.empty() ? grid_.currentIndex().row() : rows.front();
    const bool repeats = block.size() == 1 && !rows.empty();
    FreshNames names(document_.contents());
    Edits edits;
    for (std::size_t index = 0; index < (repeats ? rows.size() : block.size()); ++index) {
        const int row = repeats ? rows[index] : first + static_cast<int>(index);
        const Cell* existing = grid_.sheet().cellIn(row);
        Cell cell = existing ? *existing : edits_.blankCell(names.numbered(tr("Cell")));
        if (existing && !(grid_.sheet().index(row, column).flags() & Qt::ItemIsEditable)) {
            Q_EMIT document_.refused(
                tr("Nothing was pasted, because this part of '%1' cannot be typed over.")
                    .arg(toQt(cell.name)));
            return;
        }
        if (!type(cell, column, toQt(block[repeats ? 0 : index].front()))) {
            return;
        }
        existing ? edits.emplace_back(edit::ReplaceCell{grid_.sheet().cellAt(row), std::move(cell)})
                 : edits.emplace_back(edit::InsertCell{document_.currentSheet(), std::move(cell)});
    }
    document_.change(tr("Paste"), std::move(edits));
}

/// Returns false, after saying why, if the text could mean two things or does not fit the cell.
bool GridClipboard::type(Cell& cell, int column, const QString& text) const {
    // The guard that `clipboardField` puts before a sign. A quoted name has no sign after its `'`.
    const bool isGuarded = text.size() > 1 && text[0] == '\'' && QString("=+-@").contains(text[1]);
    const QString bare = text.mid(isGuarded ? 1 : 0);
    if (column == SheetModel::NoteColumn) {
        cell.note = toText(bare);
    } else if (column == SheetModel::ValueColumn && !text.startsWith('=')) {
        try {
            edits_.typeValue(cell, text);
        } catch (const EditRefused& refusal) {
            Q_EMIT document_.refused(tr("Nothing was pasted. %1").arg(refusal.what()));
            return false;
        }
    } else if (column == SheetModel::FormulaColumn || column == SheetModel::ValueColumn) {
        const QString source = bare.mid(bare.startsWith('=') ? 1 : 0);
        const auto other = otherReading(viewOf(source), document_.dialect());
        if (other && cell.language() == &powerFxLanguage() && !toQt(*other).contains(";;")) {
            Q_EMIT document_.refused(tr("Nothing was pasted, because %1 could also mean %2. Paste "
                                        "it into the formula bar to choose.")
                                         .arg(source, toQt(*other)));
            return false;
        }
        edits_.typeFormula(cell, source, document_.dialect());
    }
    return true;
}

std::size_t GridClipboard::currentRow() const {
    return static_cast<std::size_t>(grid_.currentIndex().row());
}

} // namespace cascade::gui
