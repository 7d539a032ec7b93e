#include "debug/change_log.h"

#include <algorithm>

namespace cascade {

void ChangeLog::clear() {
    entries_.clear();
    keepAlives_.clear();
    spared_.clear();
    places_ = decltype(places_)();
    placed_ = 0;
}

const ChangeLog::Entry* ChangeLog::find(CellId cell) const {
    for (; placed_ < entries_.size(); ++placed_) {
        places_[entries_[placed_].cell] = placed_;
    }
    const auto place = places_.find(cell);
    return place == places_.end() ? nullptr : &entries_[place->second];
}

std::vector<CellId> ChangeLog::causesOf(CellId cell) const {
    std::vector<CellId> causes;
    for (const auto link : calculator_.graph().inputs(nodeOf(cell))) {
        if (const Entry* input = find(cellOf(link.node)); input && input->changed) {
            causes.push_back(input->cell);
        }
    }
    return causes;
}

std::vector<CellId> slowestCells(const Calculator& calculator, std::size_t count) {
    std::vector<CellId> cells = calculator.contents().allCells();
    const auto last = cells.begin() + static_cast<std::ptrdiff_t>(std::min(count, cells.size()));
    std::ranges::partial_sort(cells, last, std::greater(),
                              [&calculator](CellId id) { return calculator.seconds(id); });
    cells.erase(last, cells.end());
    return cells;
}

} // namespace cascade
