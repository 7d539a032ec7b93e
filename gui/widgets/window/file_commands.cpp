#include "document/strings.h"
#include "document/workbook_document.h"
#include "widgets/files/exporter.h"
#include "widgets/files/known_files.h"
#include "widgets/files/workbook_file.h"
#include "widgets/foreign/write_back_command.h"
#include "widgets/grid/cell_grid.h"
#include "widgets/sheet/sheet_page.h"
#include "widgets/window/commands.h"
#include "widgets/workbench/workbench.h"

namespace cascade::gui {
namespace {

void addRecentMenu(QMenu& parent, WorkbookFile& file) {
    QMenu* recent = parent.addMenu(Workbench::tr("Open &Recent"));
    recent->setObjectName("recentFiles");
    QObject::connect(&file, &WorkbookFile::used, &noteRecentFile);
    QObject::connect(recent, &QMenu::aboutToShow, &file, [recent, &file] {
        recent->clear();
        for (const QString& path : recentFiles()) {
            recent->addAction(plainTitle(path), &file, [&file, path] { file.open(path); });
        }
        if (recent->isEmpty()) {
            recent->addAction(Workbench::tr("No recent files"))->setEnabled(false);
        }
    });
}

} // namespace

void addFileCommands(Workbench& window, SheetPage& page, WorkbookFile& file) {
    const MenuFiller menu(window, Workbench::Menu::File);
    auto* exporter = new Exporter(window, file);
    menu.add("new", Workbench::tr("&New"), QKeySequence::New, [&file] { file.startNew(); });
    menu.add("open", Workbench::tr("&Open…"), QKeySequence::Open,
             [&file] { file.chooseAndOpen(); });
    menu.add("openFolder", Workbench::tr("Open &Folder…"), {},
             [&file] { file.chooseAndOpenFolder(); });
    addRecentMenu(window.menu(Workbench::Menu::File), file);
    menu.separate();
    menu.add("save", Workbench::tr("&Save"), QKeySequence::Save, [&file] { file.save(); });
    menu.add("saveAs", Workbench::tr("Save &As…"), Qt::CTRL | Qt::SHIFT | Qt::Key_S,
             [&file] { file.saveAs(); });
    addWriteBackCommand(window, file);
    menu.separate();
    menu.add("exportSelection", Workbench::tr("&Export Selected Values…"), Qt::CTRL | Qt::Key_E,
             [&page, exporter] { exporter->exportValues(page.grid().selectedCells()); });
    menu.add("exportAll", Workbench::tr("Export All &Values…"), {}, [&window, exporter] {
        exporter->exportValues(window.document().contents().allCells());
    });
    menu.add("exportSection", Workbench::tr("Export Sheet as &M Section…"), {},
             [exporter] { exporter->exportSection(); });
    menu.separate();
}

} // namespace cascade::gui
