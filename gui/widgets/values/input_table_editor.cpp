#include "widgets/values/input_table_editor.h"

#include "document/cell_edits.h"
#include "document/engine.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "editing/column_rename.h"
#include "editing/table_edits.h"
#include "widgets/controls/controls.h"
#include "widgets/controls/form_dialog.h"
#include "widgets/editor/advice_strip.h"
#include "widgets/editor/formula_editor.h"
#include "widgets/values/value_browser.h"
#include "widgets/values/value_table.h"
#include "widgets/workbench/workbench.h"
#include "workbook/input_table.h"
#include "workbook/languages.h"
#include "workbook/validation.h"

#include <QClipboard>
#include <QComboBox>
#include <QGuiApplication>
#include <QLineEdit>

namespace cascade::gui {
namespace {

/// Adds the field that a typed column has beside its name. The result reads the definition.
std::function<ColumnDefinition(Text)> addFieldFor(FormDialog& dialog, Kind kind) {
    QComboBox* type = dialog.addField(InputTableEditor::tr("&Type:"),
                                      makeComboBox("type", InputTableEditor::tr("Type")));
    for (const Kind other : columnKindsAndAny()) {
        type->addItem(toQt(columnTypeName(other)));
    }
    type->setCurrentText(toQt(columnTypeName(kind)));
    return [type](Text name) {
        return InputTable::TypedColumn{
            std::move(name), columnKindsAndAny()[static_cast<std::size_t>(type->currentIndex())]};
    };
}

std::function<ColumnDefinition(Text)> addFieldFor(FormDialog& dialog, Draft draft,
                                                  WorkbookDocument& document) {
    constexpr int lines = 3;
    const Dialect dialect = document.dialect();
    draft.formula = {&powerFxLanguage(), draft.formula.shownIn(dialect), dialect};
    auto* editor = dialog.addField(InputTableEditor::tr("&Formula:"), new FormulaEditor(document));
    editor->setObjectName("formula");
    editor->setPlaceholderText(
        InputTableEditor::tr("Power Fx over the row, such as Price * Units"));
    editor->setFixedHeight(editor->heightFor(lines));
    editor->setDraft(draft);
    dialog.addField({}, new AdviceStrip)->follow(*editor);
    QObject::connect(editor, &FormulaEditor::accepted, &dialog, &QDialog::accept);
    QObject::connect(editor, &FormulaEditor::rejected, &dialog, &QDialog::reject);
    return [editor](Text name) {
        const Formula typed = editor->draft().formula;
        return InputTable::FormulaColumn{
            std::move(name), Formula::typed(*typed.language, typed.source, typed.dialect)};
    };
}

} // namespace

InputTableEditor::InputTableEditor(Workbench& window, ValueBrowser& browser)
    : QObject(&browser), window_(window), browser_(browser) {
    connect(&browser.model(), &ValueModel::typed, this,
            [this](const QModelIndex& index, const QString& text) {
                type(tr("Type into a Table"), index.row(), index.column(),
                     {{text.toStdU16String()}});
            });
    connect(&browser.table(), &ValueTable::pasteRequested, this, &InputTableEditor::paste);
    connect(&browser.table(), &ValueTable::clearRequested, this, &InputTableEditor::clearSelection);
    connect(&browser, &ValueBrowser::menuRequested, this, &InputTableEditor::addToMenu);
}

const InputTable* InputTableEditor::table() const {
    const Contents& contents = window_.document().contents();
    const CellId cell = browser_.shownCell();
    return contents.contains(cell) && browser_.isAtTop() ? contents.cell(cell).inputTable()
                                                         : nullptr;
}

void InputTableEditor::change(const QString& label, CellId cell,
                              FunctionRef<void(InputTable&)> modify) {
    window_.document().changeCell(label, cell, [&](Cell& changed) {
        if (!changed.inputTable()) {
            throw EditRefused(tr("The cell is no input table any more.").toStdString());
        }
        modify(std::get<InputTable>(changed.body));
        validate(changed);
    });
}

void InputTableEditor::redefine(const QString& label, CellId cell, std::size_t column,
                                const ColumnDefinition& definition) {
    WorkbookDocument& document = window_.document();
    change(label, cell, [&](InputTable& changed) {
        const bool keepsName = nameOf(columnOf(changed, column)) == nameOf(definition);
        InputTable redefined = changed;
        redefineColumn(redefined, column, definition, document.locale());
        if (keepsName) {
            changed = std::move(redefined);
            return;
        }
        // What is wrong with the definition is said at once. The worker finds the references.
        validate(Cell{document.contents().cell(cell).name, std::move(redefined)});
        CellEdits(document).planOnWorker(label, [=](Engine& engine) {
            return planColumnChange(engine.calculator(), cell, column, definition, engine.locale());
        });
    });
}

void InputTableEditor::changeOrWarn(const QString& label, FunctionRef<void(InputTable&)> modify) {
    if (!table()) {
        return;
    }
    // Until a sorted or filtered view is made again, nobody knows which row is where.
    if (browser_.isOutdated() && browser_.model().shape().order) {
        window_.warn(tr("The view is being sorted or filtered. Try again in a moment."));
        return;
    }
    try {
        change(label, browser_.shownCell(), modify);
    } catch (const EditRefused& refusal) {
        window_.warn(refusal.what());
        browser_.invalidate();
    }
}

std::vector<std::size_t> InputTableEditor::tableRows(int first, std::size_t count) const {
    std::vector<std::size_t> rows;
    for (int row = first; rows.size() < count; ++row) {
        rows.push_back(browser_.model().tableRow(row));
    }
    return rows;
}

void InputTableEditor::type(const QString& label, int row, int column, const TextBlock& block) {
    changeOrWarn(label, [&](InputTable& changed) {
        typeInto(changed, tableRows(row, block.size()), static_cast<std::size_t>(column), block,
                 window_.document().locale());
    });
}

void InputTableEditor::paste() {
    const ValueTable& view = browser_.table();
    if (view.selectionModel()->hasSelection()) {
        type(tr("Paste into a Table"), view.selectedRows().front(), view.selectedColumns().front(),
             readTextBlock(viewOf(QGuiApplication::clipboard()->text())));
    }
}

void InputTableEditor::clearSelection() {
    if (!table()) {
        return;
    }
    std::vector<int> rows = browser_.table().selectedRows();
    std::vector<int> columns = browser_.table().selectedColumns();
    if (std::ssize(columns) == browser_.model().columnCount() && columns.size() > 1) {
        deleteSelectedRows();
        return;
    }
    std::erase_if(rows, [this](int row) { return row >= browser_.model().shape().shownRows; });
    std::erase_if(columns, [this](int column) { return column >= std::ssize(table()->columns); });
    if (!rows.empty() && !columns.empty()) {
        type(tr("Clear in a Table"), rows.front(), columns.front(),
             TextBlock(rows.size(), std::vector<std::u16string>(columns.size())));
    }
}

void InputTableEditor::deleteSelectedRows() {
    const std::vector<int> rows = browser_.table().selectedRows();
    if (!rows.empty()) {
        changeOrWarn(tr("Delete Rows"), [&](InputTable& changed) {
            removeRows(changed, tableRows(rows.front(), rows.size()));
        });
        browser_.table().clearSelection();
    }
}

void InputTableEditor::addToMenu(QMenu& menu, int column, const QModelIndex& index) {
    if (!table()) {
        return;
    }
    const auto place = static_cast<std::size_t>(column);
    menu.addSection(tr("Input table"));
    if (index.isValid()) {
        menu.addAction(tr("&Insert Row Above"), this,
                       [this, row = browser_.model().tableRow(index.row())] {
                           changeOrWarn(tr("Insert Row"),
                                        [row](InputTable& changed) { insertRow(changed, row); });
                       });
        menu.addAction(tr("Delete &Rows"), this, &InputTableEditor::deleteSelectedRows);
    }
    menu.addAction(tr("&Edit Column…"), this,
                   [this, place, isCalculated = place >= table()->columns.size()] {
                       askForColumn(place, isCalculated);
                   });
    menu.addAction(tr("De&lete Column"), this, [this, place] {
        changeOrWarn(tr("Delete Column"),
                     [place](InputTable& changed) { removeColumn(changed, place); });
    });
    menu.addAction(tr("Add &Typed Column…"), this, [this] { askForColumn({}, false); });
    menu.addAction(tr("Add &Calculated Column…"), this, [this] { askForColumn({}, true); });
}

void InputTableEditor::askForColumn(std::optional<std::size_t> column, bool isCalculated) {
    if (!table()) {
        return;
    }
    const Dialect dialect = window_.document().dialect();
    ColumnDefinition old = InputTable::TypedColumn();
    if (column) {
        old = columnOf(*table(), *column);
    } else if (isCalculated) {
        old = InputTable::FormulaColumn{{}, {&powerFxLanguage(), {}, dialect}};
    }
    const QString title = column ? tr("Edit Column") : tr("Add Column");
    auto* dialog = new FormDialog("columnDialog", title, &browser_);
    QLineEdit* name = dialog->addField(tr("&Name:"), makeLineEdit("name", tr("Name")));
    name->setText(toQt(nameOf(old)));
    std::function<ColumnDefinition(Text)> read;
    if (const auto* calculated = std::get_if<InputTable::FormulaColumn>(&old)) {
        const CellId cell = browser_.shownCell();
        const Draft draft{.formula = calculated->formula,
                          .place = {window_.document().contents().sheetOf(cell), cell},
                          .column = column ? *column - table()->columns.size()
                                           : table()->calculated.size()};
        read = addFieldFor(*dialog, draft, window_.document());
    } else {
        read = addFieldFor(*dialog, std::get<InputTable::TypedColumn>(old).kind);
    }
    dialog->openFor([this, title, name, read, column, cell = browser_.shownCell()] {
        const ColumnDefinition definition = read(toText(name->text().trimmed()));
        if (column) {
            redefine(title, cell, *column, definition);
        } else {
            change(title, cell, [&](InputTable& changed) { addColumn(changed, definition); });
        }
    });
}

} // namespace cascade::gui
