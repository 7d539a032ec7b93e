#pragma once

namespace cascade::gui {

class Workbench;

/// Adds the docks and dialogs that look into the workbook, with their menu items.
void addPanels(Workbench& window);

} // namespace cascade::gui
