#pragma once

namespace cascade::gui {

class Workbench;
class WorkbookFile;

/// Adds File > Write Queries Back, which is enabled while the document is one that came from a TMDL
/// project or a folder of files of M. It lists what will change, and asks first.
void addWriteBackCommand(Workbench& window, WorkbookFile& file);

} // namespace cascade::gui
