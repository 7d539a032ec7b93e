#include "office/spreadsheet/sheet.h"

#include "core/runtime/limits.h"
#include "tables/selection.h"

#include <algorithm>

namespace cascade::office::spreadsheet {

void Sheet::add(std::uint32_t row, std::uint32_t column, Value value) {
    const Area place{.top = row, .left = column, .bottom = row + 1, .right = column + 1};
    if (value.isNull()) {
        state(place);
        return;
    }
    limits::checkItemCount(static_cast<double>(++cellCount_));
    filled_ = filled_.joined(place);
    columns_.resize(filled_.right);
    columns_[column].push_back({row, std::move(value)});
}

Area Sheet::usedArea() const {
    // More than anybody prepares for data: a stray style, or whole columns that were formatted.
    constexpr std::uint32_t mostSpareRows = 10'000;
    Area used = filled_.width() == 0 ? filled_ : filled_.joined(stated_);
    if (used.bottom - filled_.bottom > mostSpareRows) {
        used.bottom = filled_.bottom;
    }
    return used;
}

std::vector<Ref<const Column>> Sheet::columns(const Area& area) const {
    std::vector<Ref<const Column>> columns;
    columns.reserve(area.width());
    for (std::uint32_t column = area.left; column < area.right; ++column) {
        columns.push_back(columnOf(column, area));
    }
    return columns;
}

std::vector<std::optional<Kind>> Sheet::sharedKinds(const Area& area) const {
    std::vector<std::optional<Kind>> kinds(area.width());
    for (std::uint32_t column = area.left; column < area.right; ++column) {
        std::optional<Kind>& kind = kinds[column - area.left];
        for (const Cell& cell : cellsOf(column, area)) {
            const Kind own = cell.value.kind();
            if (own != Kind::Error && std::exchange(kind, own).value_or(own) != own) {
                kind.reset();
                break;
            }
        }
    }
    return kinds;
}

std::vector<Sheet::Cell> Sheet::cellsOf(std::uint32_t column, const Area& area) const {
    std::vector<Cell> cells;
    if (column < columns_.size()) {
        std::ranges::copy_if(columns_[column], std::back_inserter(cells),
                             [&](const Cell& cell) { return area.contains(cell.row, column); });
    }
    if (!std::ranges::is_sorted(cells, {}, &Cell::row)) {
        std::ranges::stable_sort(cells, {}, &Cell::row);
    }
    return cells;
}

Ref<const Column> Sheet::columnOf(std::uint32_t column, const Area& area) const {
    constexpr std::uint32_t longestStoredGap = 256;
    std::vector<Ref<const Column>> parts;
    std::vector<Value> run;
    std::uint32_t runEnd = area.top;
    const auto fillUpTo = [&](std::uint32_t end) {
        const std::uint32_t gap = end - std::exchange(runEnd, end);
        if (gap <= longestStoredGap) {
            run.resize(run.size() + gap);
            return;
        }
        parts.push_back(makeColumn(std::exchange(run, {})));
        parts.push_back(constantColumn({}, gap));
    };
    for (Cell& cell : cellsOf(column, area)) {
        if (cell.row < runEnd) {
            run.back() = std::move(cell.value);
            continue;
        }
        fillUpTo(cell.row);
        run.push_back(std::move(cell.value));
        ++runEnd;
    }
    fillUpTo(area.bottom);
    parts.push_back(makeColumn(std::move(run)));
    return parts.size() == 1 ? parts.front() : concatenate(parts);
}

} // namespace cascade::office::spreadsheet
