#include "calculation/evaluate.h"
#include "document/query.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "widgets/grid/cell_grid.h"
#include "widgets/sheet/cell_dialog.h"
#include "widgets/sheet/sheet_page.h"
#include "widgets/window/commands.h"
#include "widgets/workbench/workbench.h"

#include <QPointer>

namespace cascade::gui {
namespace {

/// What an action did, with its error among the notices: an error value stays on the worker.
ActionRun planned(Engine& engine, CellId action) {
    if (!engine.contents().contains(action)) {
        return {};
    }
    ActionRun run = planAction(engine.calculator(), action, engine.calculator().options().moment());
    if (const Value error = std::exchange(run.error, {}); error.isError()) {
        run.notices.push_back(
            {NoticeKind::Error, Workbench::tr("The action failed, and changed nothing. %1")
                                    .arg(toQt(problemOf(engine.contents(), error, action).message))
                                    .toStdString()});
    }
    return run;
}

void report(Workbench& window, const QString& name, const std::vector<Notice>& notices) {
    QStringList lines;
    bool isAlarming = false;
    for (const auto& [kind, message] : notices) {
        lines << name + ": " + toQt(message);
        isAlarming = isAlarming || kind == NoticeKind::Warning || kind == NoticeKind::Error;
    }
    if (isAlarming) {
        window.warn(lines.join('\n'));
    } else {
        window.inform(lines.empty() ? Workbench::tr("Ran %1").arg(name) : lines.join("   "));
    }
}

void runAction(Workbench& window, CellId action) {
    WorkbookDocument& document = window.document();
    if (!document.contents().contains(action)) {
        return;
    }
    const QString name = toQt(document.contents().cell(action).name);
    Query::once(document).run([action](Engine& engine) { return planned(engine, action); },
                              [window = QPointer(&window), name](ActionRun run) {
                                  if (window &&
                                      window->document().change(Workbench::tr("Run %1").arg(name),
                                                                std::move(run.edits))) {
                                      report(*window, name, run.notices);
                                  }
                              });
}

/// Above the current row, and with its name ready to be typed over.
void insertCell(CellGrid& grid, const QString& stem, const std::optional<CellBody>& body) {
    WorkbookDocument& document = grid.sheet().document();
    CellEdits edits(document);
    Cell cell = edits.blankCell(FreshNames(document.contents()).numbered(stem));
    cell.body = body.value_or(cell.body);
    const QString label = Workbench::tr("Add %1").arg(toQt(cell.name));
    if (edits.insert(label, {std::move(cell)}, grid.currentIndex().row())) {
        grid.goToColumn(SheetModel::NameColumn);
    }
}

void moveSelection(CellGrid& grid, int rows) {
    WorkbookDocument& document = grid.sheet().document();
    const std::vector<CellId> cells = grid.selectedCells();
    const int count = static_cast<int>(cells.size());
    const int first = cells.empty() ? -1 : grid.sheet().rowOf(cells.front()) + rows;
    if (first >= 0 && first + count < grid.sheet().rowCount()) {
        CellEdits(document).move(cells, document.currentSheet(), first);
        if (count > 1) {
            grid.selectRows(first, first + count - 1);
        }
    }
}

void addMoveToSheetMenu(Workbench& window, CellGrid& grid) {
    QMenu* menu = window.menu(Workbench::Menu::Cell).addMenu(Workbench::tr("Move to &Sheet"));
    menu->setObjectName("moveToSheet");
    QObject::connect(
        menu, &QMenu::aboutToShow, &grid, [menu, &grid, &document = window.document()] {
            menu->clear();
            for (const Sheet& sheet : document.contents().sheets()) {
                menu->addAction(plainTitle(toQt(sheet.name)), &grid,
                                [&grid, &document, id = sheet.id] {
                                    CellEdits(document).move(grid.selectedCells(), id, edit::atEnd);
                                })
                    ->setEnabled(sheet.id != document.currentSheet());
            }
        });
}

void addContextMenu(Workbench& window, CellGrid& grid) {
    grid.setContextMenuPolicy(Qt::CustomContextMenu);
    QObject::connect(&grid, &QWidget::customContextMenuRequested, &window, [&](QPoint where) {
        QMenu menu(&grid);
        const auto addGroup = [&](std::initializer_list<const char*> names) {
            for (const char* name : names) {
                menu.addAction(window.findChild<QAction*>(name));
            }
            menu.addSeparator();
        };
        addGroup({"cut", "copy", "paste", "exportSelection"});
        addGroup({"debug.start", "debug.origin", "debug.watch"});
        menu.addActions(window.menu(Workbench::Menu::Cell).actions());
        menu.exec(grid.viewport()->mapToGlobal(where));
    });
}

} // namespace

void addCellCommands(Workbench& window, SheetPage& page) {
    const MenuFiller menu(window, Workbench::Menu::Cell);
    WorkbookDocument& document = window.document();
    CellGrid& grid = page.grid();
    QAction* insert = menu.add("insertCell", Workbench::tr("&Insert Cell"), {},
                               [&grid] { insertCell(grid, Workbench::tr("Cell"), {}); });
    insert->setShortcuts({Qt::CTRL | Qt::Key_Plus, Qt::Key_Insert});
    confine(insert, grid);
    menu.add("insertTable", Workbench::tr("Insert Input &Table"), Qt::CTRL | Qt::Key_T, [&grid] {
        insertCell(grid, Workbench::tr("Table"),
                   InputTable{.columns = {{toText(Workbench::tr("Item")), Kind::Text},
                                          {toText(Workbench::tr("Amount")), Kind::Decimal}}});
    });
    confine(menu.add("deleteCells", Workbench::tr("&Delete Cells"), Qt::CTRL | Qt::Key_Minus,
                     [&] { CellEdits(document).remove(grid.selectedCells()); }),
            grid);
    menu.add("renameCell", Workbench::tr("Re&name"), Qt::SHIFT | Qt::Key_F2,
             [&grid] { grid.editColumn(SheetModel::NameColumn); });
    menu.add("cellProperties", Workbench::tr("&Format, Note and Slider…"), Qt::CTRL | Qt::Key_1,
             [&] {
                 if (std::vector<CellId> cells = grid.selectedCells(); !cells.empty()) {
                     CellDialog(document, std::move(cells), &window).exec();
                 }
             });
    menu.separate();
    confine(menu.add("moveUp", Workbench::tr("Move &Up"), Qt::ALT | Qt::Key_Up,
                     [&grid] { moveSelection(grid, -1); }),
            grid);
    confine(menu.add("moveDown", Workbench::tr("Move Do&wn"), Qt::ALT | Qt::Key_Down,
                     [&grid] { moveSelection(grid, 1); }),
            grid);
    addMoveToSheetMenu(window, grid);
    menu.separate();
    QAction* run = menu.add("runAction", Workbench::tr("&Run Action"), Qt::CTRL | Qt::Key_R,
                            [&] { runAction(window, document.currentCell()); });
    const auto enableRun = [run, &document] {
        const CellId id = document.currentCell();
        run->setEnabled(document.contents().contains(id) &&
                        document.contents().cell(id).isAction());
    };
    QObject::connect(&document, &WorkbookDocument::currentCellChanged, run, enableRun);
    QObject::connect(&document, &WorkbookDocument::edited, run, enableRun);
    enableRun();
    QObject::connect(&grid, &CellGrid::runRequested, &window,
                     [&window](CellId action) { runAction(window, action); });
    addContextMenu(window, grid);
}

} // namespace cascade::gui
