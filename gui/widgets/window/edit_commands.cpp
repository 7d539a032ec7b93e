#include "document/strings.h"
#include "document/workbook_document.h"
#include "widgets/editor/formula_editor.h"
#include "widgets/grid/cell_grid.h"
#include "widgets/grid/grid_clipboard.h"
#include "widgets/sheet/find_bar.h"
#include "widgets/sheet/formula_bar.h"
#include "widgets/sheet/name_box.h"
#include "widgets/sheet/sheet_page.h"
#include "widgets/window/commands.h"
#include "widgets/workbench/workbench.h"

#include <algorithm>

namespace cascade::gui {
namespace {

/// Goes to a cell that the step changes, unless the current one is among them, so that no change
/// is made out of sight.
void takeStep(WorkbookDocument& document, void (WorkbookDocument::*step)()) {
    std::vector<CellId> changed;
    const auto listening =
        QObject::connect(&document, &WorkbookDocument::edited,
                         [&changed](const std::vector<CellId>& cells) { changed = cells; });
    (document.*step)();
    QObject::disconnect(listening);
    std::erase_if(changed,
                  [&document](CellId cell) { return !document.contents().contains(cell); });
    if (!changed.empty() && std::ranges::count(changed, document.currentCell()) == 0) {
        document.setCurrentCell(changed.back());
    }
}

void addHistory(const MenuFiller& menu, WorkbookDocument& document) {
    QAction* undo = menu.add("undo", {}, QKeySequence::Undo,
                             [&document] { takeStep(document, &WorkbookDocument::undo); });
    QAction* redo =
        menu.add("redo", {}, {}, [&document] { takeStep(document, &WorkbookDocument::redo); });
    redo->setShortcuts({Qt::CTRL | Qt::Key_Y, Qt::CTRL | Qt::SHIFT | Qt::Key_Z});
    const auto describe = [](QAction* action, const QString& title, const History::Step* step) {
        action->setEnabled(step != nullptr);
        action->setText(title.arg(step ? plainTitle(toQt(step->label)) : "").trimmed());
    };
    const auto refresh = [=, &document] {
        describe(undo, Workbench::tr("&Undo %1"), document.history().nextUndo());
        describe(redo, Workbench::tr("&Redo %1"), document.history().nextRedo());
    };
    QObject::connect(&document, &WorkbookDocument::edited, undo, refresh);
    QObject::connect(&document, &WorkbookDocument::loaded, undo, refresh);
    refresh();
}

void addClipboard(const MenuFiller& menu, SheetPage& page) {
    CellGrid& grid = page.grid();
    auto* clipboard = new GridClipboard(grid);
    const auto add = [&](const char* name, const QString& title, const QKeySequence& keys,
                         auto act) {
        confine(menu.add(name, title, keys, [=] { std::invoke(act, clipboard); }), grid);
    };
    add("cut", Workbench::tr("Cu&t"), QKeySequence::Cut, &GridClipboard::cut);
    add("copy", Workbench::tr("&Copy"), QKeySequence::Copy, &GridClipboard::copy);
    add("copyAsQuery", Workbench::tr("Copy as &Query"), {}, &GridClipboard::copyAsQuery);
    add("paste", Workbench::tr("&Paste"), QKeySequence::Paste, &GridClipboard::paste);
    add("pasteTable", Workbench::tr("Paste as Input Ta&ble"), Qt::CTRL | Qt::SHIFT | Qt::Key_V,
        &GridClipboard::pasteAsTable);
    add("clear", Workbench::tr("C&lear"), QKeySequence::Delete, &GridClipboard::clear);
    QObject::connect(clipboard, &GridClipboard::formulaOffered, &page, [&page] {
        FormulaEditor& editor = page.formulaBar().editor();
        editor.setFocus();
        editor.selectAll();
        editor.paste();
        page.editInBar();
    });
}

} // namespace

void addEditCommands(Workbench& window, SheetPage& page) {
    const MenuFiller menu(window, Workbench::Menu::Edit);
    FindBar& finder = page.findBar();
    FormulaBar& bar = page.formulaBar();
    addHistory(menu, window.document());
    menu.separate();
    addClipboard(menu, page);
    menu.separate();
    menu.add("find", Workbench::tr("&Find…"), QKeySequence::Find, [&] { finder.open(false); });
    menu.add("findNext", Workbench::tr("Find &Next"), Qt::Key_F3, [&] { finder.findNext(); });
    menu.add("findPrevious", Workbench::tr("Find Pre&vious"), Qt::SHIFT | Qt::Key_F3,
             [&] { finder.findPrevious(); });
    menu.add("replace", Workbench::tr("R&eplace…"), Qt::CTRL | Qt::Key_H,
             [&] { finder.open(true); });
    menu.add("goTo", Workbench::tr("&Go to Name…"), Qt::CTRL | Qt::Key_G, [&bar] {
        bar.nameBox().setFocus();
        bar.nameBox().selectAll();
    });
    menu.separate();
    menu.add("editFormula", Workbench::tr("Edit in Formula B&ar"), Qt::CTRL | Qt::Key_U,
             [&page] { page.editInBar(); });
    menu.add("formatFormula", Workbench::tr("F&ormat Formula"), Qt::CTRL | Qt::SHIFT | Qt::Key_F,
             [&bar] {
                 bar.editor().format();
                 bar.store();
             });
    menu.add("goToDefinition", Workbench::tr("Go to &Definition"), Qt::Key_F12,
             [&bar] { bar.editor().goToDefinition(); });
}

} // namespace cascade::gui
