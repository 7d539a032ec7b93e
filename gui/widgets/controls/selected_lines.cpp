#include "widgets/controls/selected_lines.h"

#include <algorithm>

namespace cascade::gui {
namespace {

std::vector<int> linesOf(const QItemSelection& selection, int (QItemSelectionRange::*first)() const,
                         int (QItemSelectionRange::*last)() const) {
    std::vector<int> lines;
    for (const QItemSelectionRange& range : selection) {
        for (int line = (range.*first)(); line <= (range.*last)(); ++line) {
            lines.push_back(line);
        }
    }
    if (selection.size() > 1) {
        std::ranges::sort(lines);
        lines.erase(std::ranges::unique(lines).begin(), lines.end());
    }
    return lines;
}

} // namespace

std::vector<int> rowsOf(const QItemSelection& selection) {
    return linesOf(selection, &QItemSelectionRange::top, &QItemSelectionRange::bottom);
}

std::vector<int> columnsOf(const QItemSelection& selection) {
    return linesOf(selection, &QItemSelectionRange::left, &QItemSelectionRange::right);
}

} // namespace cascade::gui
