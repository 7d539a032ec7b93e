#pragma once

#include "core/language/resolver.h"
#include "workbook/contents.h"

#include <vector>

namespace cascade {

/// The cells that a reference in a formula of the sheet `from` could mean: that sheet's cell,
/// else those of other sheets. More than one is ambiguous.
struct Candidates {
    CellId first = CellId::None;
    std::vector<CellId> rivals;

    bool isUnique() const { return first != CellId::None && rivals.empty(); }
};

Candidates lookUp(const Contents& contents, SheetId from, const Reference& reference);

/// Says which cells an ambiguous name could mean, as `language` would write them.
std::string describeAmbiguity(const Contents& contents, const Candidates& candidates,
                              const Language& language);

/// Where a name from a command line or a request points: `Cell` or `Sheet!Cell`, unquoted.
struct Address {
    SheetId sheet = SheetId::None; ///< None if `sheetName` is not a sheet yet.
    Text sheetName;
    Text cellName;
    std::optional<CellId> cell;
};

/// A bare name is looked up as from the first sheet, and a new one belongs there. A cell whose
/// own name has a `!` is found too. Throws EditRefused if the name is ambiguous.
Address locate(const Contents& contents, std::u16string_view name);
/// The same for a cell that must exist. The refusal suggests near names.
CellId requireCell(const Contents& contents, std::u16string_view name);
/// ` Did you mean …?` with the names of cells that are spelled nearly so, or nothing.
std::string nearCellsHint(const Contents& contents, std::u16string_view name);

} // namespace cascade
