#pragma once

#include "core/language/language.h"
#include "workbook/cell.h"

#include <optional>
#include <string>
#include <vector>

namespace cascade {

/// What can be learned of a cell's formula without the workbook, and so on any thread. It is valid
/// until the cell is edited.
struct FormulaShape {
    /// Replaces all that it holds, in the same memory.
    void scan(const Cell& source, CellId id);

    CellId cell = CellId::None;
    std::vector<BareName> names;
    /// The source with those names blanked out, and then the dialect. Only if there are any.
    std::u16string blanked;
    /// Of a formula that is only a number, as most inputs are.
    std::optional<Compilation> compiled;
};

} // namespace cascade
