#pragma once

/// The window's menu items. Each function adds one family, and connects it to what does the work.
namespace cascade::gui {

class SheetPage;
class Workbench;
class WorkbookFile;

void addFileCommands(Workbench& window, SheetPage& page, WorkbookFile& file);
/// Undo, the clipboard and searching.
void addEditCommands(Workbench& window, SheetPage& page);
void addCellCommands(Workbench& window, SheetPage& page);
void addSheetCommands(Workbench& window, SheetPage& page);
/// Recalculating, and the workbook's culture.
void addDataCommands(Workbench& window);
/// The person's locale, separators and palette, which are remembered.
void addPreferences(Workbench& window, SheetPage& page);
/// The function reference and the About box.
void addHelp(Workbench& window, SheetPage& page);

} // namespace cascade::gui
