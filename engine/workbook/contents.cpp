#include "workbook/contents.h"

#include "core/text/message.h"
#include "workbook/validation.h"

#include <algorithm>

namespace cascade {
namespace {

template <typename Item>
void insertAt(std::vector<Item>& items, std::size_t position, Item item) {
    const auto place = static_cast<std::ptrdiff_t>(std::min(position, items.size()));
    items.insert(items.begin() + place, std::move(item));
}

/// Returns the position that the cell had. Searches from the end, where bulk removals begin.
std::size_t takeOut(std::vector<CellId>& cells, CellId id) {
    const auto place = std::find(cells.rbegin(), cells.rend(), id).base() - 1;
    const auto position = static_cast<std::size_t>(place - cells.begin());
    cells.erase(place);
    return position;
}

} // namespace

Contents Contents::blank() {
    Contents contents;
    contents.addSheet(u"Main");
    return contents;
}

Edit Contents::apply(Edit change) {
    return std::visit([this](auto& specific) { return perform(std::move(specific)); }, change);
}

SheetId Contents::addSheet(Text name) {
    return std::get<edit::RemoveSheet>(perform(edit::InsertSheet{std::move(name)})).id;
}

CellId Contents::addCell(SheetId sheet, Cell cell) {
    return insert(sheet, std::move(cell), edit::atEnd, CellId::None);
}

const Sheet& Contents::sheet(SheetId id) const {
    const auto found = std::ranges::find(sheets_, id, &Sheet::id);
    if (found == sheets_.end()) {
        throw EditRefused("That sheet no longer exists.");
    }
    return *found;
}

const Sheet* Contents::findSheet(std::u16string_view name) const {
    const auto found =
        std::ranges::find_if(sheets_, [name](const Sheet& sheet) { return sheet.name == name; });
    return found == sheets_.end() ? nullptr : &*found;
}

bool Contents::contains(CellId id) const {
    return static_cast<std::size_t>(id) < entries_.size() && entry(id).sheet != SheetId::None;
}

std::u16string Contents::displayName(CellId id) const {
    const Entry& own = entry(id);
    std::u16string name(own.cell.name.view());
    if (cellsNamed(name).size() == 1) {
        return name;
    }
    return std::u16string(sheet(own.sheet).name.view()) + u'!' + name;
}

std::vector<CellId> Contents::allCells() const {
    std::vector<CellId> cells;
    for (const Sheet& sheet : sheets_) {
        cells.insert(cells.end(), sheet.cells.begin(), sheet.cells.end());
    }
    return cells;
}

std::optional<CellId> Contents::find(SheetId sheet, std::u16string_view name) const {
    const CellId found = names_.find(
        name, [&](CellId id) { return entry(id).sheet == sheet && cell(id).name == name; });
    return found == CellId::None ? std::nullopt : std::optional(found);
}

std::vector<CellId> Contents::cellsNamed(std::u16string_view name) const {
    std::vector<CellId> cells;
    names_.find(name, [&](CellId id) {
        if (cell(id).name == name) {
            cells.push_back(id);
        }
        return false;
    });
    return cells;
}

Contents::Entry& Contents::existing(CellId id) {
    if (!contains(id)) {
        throw EditRefused("That cell no longer exists.");
    }
    return entry(id);
}

void Contents::requireFreeName(SheetId sheet, const Text& name) const {
    if (find(sheet, name)) {
        throw EditRefused(message("The sheet '{}' already has a cell named '{}'.",
                                  this->sheet(sheet).name, name));
    }
}

void Contents::requireFreeSheetName(const Text& name) const {
    validateName(name, "sheet");
    if (findSheet(name)) {
        throw EditRefused(message("There is already a sheet named '{}'.", name));
    }
}

CellId Contents::insert(SheetId sheet, Cell&& added, std::size_t position, CellId id) {
    Sheet& home = changeable(sheet);
    validate(added);
    requireFreeName(sheet, added.name);
    if (id == CellId::None) {
        id = static_cast<CellId>(entries_.size());
        entries_.emplace_back(sheet, std::move(added));
    } else if (static_cast<std::size_t>(id) >= entries_.size() || contains(id)) {
        throw EditRefused("Only a removed cell can be brought back.");
    } else {
        entry(id) = {sheet, std::move(added)};
    }
    names_.add(cell(id).name, id);
    insertAt(home.cells, position, id);
    return id;
}

Edit Contents::perform(edit::InsertCell change) {
    return edit::RemoveCell{
        insert(change.sheet, std::move(change.cell), change.position, change.id)};
}

Edit Contents::perform(edit::RemoveCell change) {
    const std::size_t position = takeOut(changeable(existing(change.id).sheet).cells, change.id);
    names_.remove(cell(change.id).name, change.id);
    Entry removed = std::exchange(entry(change.id), {});
    return edit::InsertCell{removed.sheet, std::move(removed.cell), position, change.id};
}

Edit Contents::perform(edit::ReplaceCell change) {
    Entry& target = existing(change.id);
    validate(change.cell);
    if (change.cell.name == target.cell.name) {
        std::swap(target.cell, change.cell);
        return change;
    }
    requireFreeName(target.sheet, change.cell.name);
    names_.remove(cell(change.id).name, change.id);
    std::swap(target.cell, change.cell);
    names_.add(cell(change.id).name, change.id);
    return change;
}

Edit Contents::perform(edit::MoveCell change) {
    Entry& target = existing(change.id);
    Sheet& destination = changeable(change.sheet);
    if (change.sheet != target.sheet) {
        requireFreeName(change.sheet, target.cell.name);
    }
    const std::size_t position = takeOut(changeable(target.sheet).cells, change.id);
    insertAt(destination.cells, change.position, change.id);
    return edit::MoveCell{change.id, std::exchange(target.sheet, change.sheet), position};
}

Edit Contents::perform(edit::InsertSheet change) {
    requireFreeSheetName(change.name);
    if (change.id == SheetId::None) {
        change.id = nextSheetId_;
        nextSheetId_ = static_cast<SheetId>(static_cast<std::uint32_t>(nextSheetId_) + 1);
    } else if (change.id >= nextSheetId_ || std::ranges::count(sheets_, change.id, &Sheet::id)) {
        throw EditRefused("Only a removed sheet can be brought back.");
    }
    insertAt(sheets_, change.position,
             Sheet{change.id, std::move(change.name), {}, std::move(change.comments)});
    return edit::RemoveSheet{change.id};
}

Edit Contents::perform(edit::RemoveSheet change) {
    Sheet& target = changeable(change.id);
    if (!target.cells.empty()) {
        throw EditRefused(message("The sheet '{}' still has cells.", target.name));
    }
    if (sheets_.size() == 1) {
        throw EditRefused("A workbook needs at least one sheet.");
    }
    const std::ptrdiff_t position = &target - sheets_.data();
    edit::InsertSheet inverse{target.name, static_cast<std::size_t>(position), target.comments,
                              change.id};
    sheets_.erase(sheets_.begin() + position);
    return inverse;
}

Edit Contents::perform(edit::RenameSheet change) {
    Sheet& target = changeable(change.id);
    if (change.name != target.name) {
        requireFreeSheetName(change.name);
    }
    std::swap(target.name, change.name);
    return change;
}

Edit Contents::perform(edit::MoveSheet change) {
    const std::ptrdiff_t position = &changeable(change.id) - sheets_.data();
    Sheet moved = std::move(sheets_[position]);
    sheets_.erase(sheets_.begin() + position);
    insertAt(sheets_, change.position, std::move(moved));
    return edit::MoveSheet{change.id, static_cast<std::size_t>(position)};
}

Edit Contents::perform(edit::ChangeSettings change) {
    validate(change.settings);
    std::swap(settings_, change.settings);
    return change;
}

} // namespace cascade
