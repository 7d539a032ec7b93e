#include "document/workbook_document.h"
#include "widgets/sheet/sheet_page.h"
#include "widgets/sheet/sheet_tabs.h"
#include "widgets/window/commands.h"
#include "widgets/window/settings_dialog.h"
#include "widgets/workbench/workbench.h"

namespace cascade::gui {

void addSheetCommands(Workbench& window, SheetPage& page) {
    const MenuFiller menu(window, Workbench::Menu::Sheet);
    SheetTabs& tabs = page.tabs();
    menu.add("addSheet", Workbench::tr("&Add Sheet"), Qt::CTRL | Qt::SHIFT | Qt::Key_N,
             [&] { tabs.addSheet(); });
    menu.add("renameSheet", Workbench::tr("Re&name Sheet…"), {}, [&] { tabs.renameSheet(); });
    menu.add("deleteSheet", Workbench::tr("&Delete Sheet"), {}, [&] { tabs.removeSheet(); });
    menu.separate();
    menu.add("moveSheetLeft", Workbench::tr("Move &Left"), Qt::CTRL | Qt::SHIFT | Qt::Key_PageUp,
             [&] { tabs.moveSheet(-1); });
    menu.add("moveSheetRight", Workbench::tr("Move &Right"),
             Qt::CTRL | Qt::SHIFT | Qt::Key_PageDown, [&] { tabs.moveSheet(1); });
    menu.separate();
    menu.add("previousSheet", Workbench::tr("&Previous Sheet"), Qt::CTRL | Qt::Key_PageUp,
             [&] { tabs.turnSheet(-1); });
    menu.add("nextSheet", Workbench::tr("Ne&xt Sheet"), Qt::CTRL | Qt::Key_PageDown,
             [&] { tabs.turnSheet(1); });

    tabs.setContextMenuPolicy(Qt::CustomContextMenu);
    QObject::connect(&tabs, &QWidget::customContextMenuRequested, &window, [&](QPoint where) {
        tabs.setCurrentIndex(tabs.tabAt(where));
        QMenu::exec(window.menu(Workbench::Menu::Sheet).actions(), tabs.mapToGlobal(where), nullptr,
                    &tabs);
    });
}

void addDataCommands(Workbench& window) {
    const MenuFiller menu(window, Workbench::Menu::Data);
    WorkbookDocument& document = window.document();
    menu.add("recalculate", Workbench::tr("&Recalculate"), Qt::Key_F9,
             [&] { document.recalculate(); });
    menu.add("cancel", Workbench::tr("&Cancel Calculation"), Qt::SHIFT | Qt::Key_Escape,
             [&] { document.cancel(); });
    menu.separate();
    menu.add("workbookSettings", Workbench::tr("Workbook Culture, &Time Zone and Rules…"), {},
             [&] { SettingsDialog(document, &window).exec(); });
    menu.separate();
}

} // namespace cascade::gui
