#pragma once

#include "workbook/edit.h"
#include "workbook/name_index.h"

#include <deque>
#include <optional>
#include <span>
#include <vector>

namespace cascade {

struct Sheet {
    SheetId id = SheetId::None;
    Text name;
    std::vector<CellId> cells;
    std::vector<std::string> comments;
};

/// What a workbook's file holds: sheets of cells, and no results. A copy is independent.
///
/// Sheet names are distinct, and so are the names of one sheet's cells. No name is empty.
class Contents {
public:
    /// Contents with the one empty sheet `Main`. A default Contents has none.
    static Contents blank();

    /// Makes the change and returns the edit that undoes it. Throws EditRefused.
    Edit apply(Edit change);
    SheetId addSheet(Text name);
    CellId addCell(SheetId sheet, Cell cell);

    const Settings& settings() const { return settings_; }
    const std::vector<Sheet>& sheets() const { return sheets_; }
    /// Throws EditRefused if the sheet is gone.
    const Sheet& sheet(SheetId id) const;
    const Sheet* findSheet(std::u16string_view name) const;
    /// The id that the next new sheet will get.
    SheetId nextSheetId() const { return nextSheetId_; }

    bool contains(CellId id) const;
    /// Each requires `contains(id)`.
    const Cell& cell(CellId id) const { return entry(id).cell; }
    SheetId sheetOf(CellId id) const { return entry(id).sheet; }
    /// The cell's name, after `Sheet!` if another sheet has a cell of that name too.
    std::u16string displayName(CellId id) const;
    /// Every cell, sheet by sheet.
    std::vector<CellId> allCells() const;
    /// One more than the highest CellId given out, which is also the next one.
    std::size_t cellIdLimit() const { return entries_.size(); }

    std::optional<CellId> find(SheetId sheet, std::u16string_view name) const;
    /// The cells of that name, on any sheet.
    std::vector<CellId> cellsNamed(std::u16string_view name) const;

private:
    struct Entry {
        SheetId sheet = SheetId::None; ///< None once the cell is removed.
        Cell cell;
    };

    const Entry& entry(CellId id) const { return entries_[static_cast<std::size_t>(id)]; }
    Entry& entry(CellId id) { return entries_[static_cast<std::size_t>(id)]; }
    Entry& existing(CellId id);
    Sheet& changeable(SheetId id) { return const_cast<Sheet&>(sheet(id)); }
    void requireFreeName(SheetId sheet, const Text& name) const;
    void requireFreeSheetName(const Text& name) const;

    CellId insert(SheetId sheet, Cell&& added, std::size_t position, CellId id);
    Edit perform(edit::InsertCell change);
    Edit perform(edit::RemoveCell change);
    Edit perform(edit::ReplaceCell change);
    Edit perform(edit::MoveCell change);
    Edit perform(edit::InsertSheet change);
    Edit perform(edit::RemoveSheet change);
    Edit perform(edit::RenameSheet change);
    Edit perform(edit::MoveSheet change);
    Edit perform(edit::ChangeSettings change);

    Settings settings_;
    std::vector<Sheet> sheets_;
    SheetId nextSheetId_{};
    std::deque<Entry> entries_; ///< By CellId.
    NameIndex names_;
};

} // namespace cascade
