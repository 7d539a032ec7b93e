#pragma once

#include <QItemSelection>

#include <vector>

namespace cascade::gui {

/// Those that any range of the selection covers, in order and each once.
std::vector<int> rowsOf(const QItemSelection& selection);
std::vector<int> columnsOf(const QItemSelection& selection);

} // namespace cascade::gui
