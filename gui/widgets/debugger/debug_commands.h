#pragma once

namespace cascade::gui {

class DebuggerPanel;
class Workbench;

/// Fills the Debug menu and the panel's tool bar.
void addDebugCommands(Workbench& window, DebuggerPanel& panel);

} // namespace cascade::gui
