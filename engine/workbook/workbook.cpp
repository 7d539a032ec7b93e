#include "workbook/workbook.h"

#include "core/text/message.h"
#include "workbook/name_lookup.h"

#include <algorithm>

namespace cascade {

Workbook::Workbook(Contents contents)
    : contents_(contents.sheets().empty() ? Contents::blank() : std::move(contents)) {}

void Workbook::change(std::string label, Edits edits) {
    if (!edits.empty()) {
        history_.record(std::move(label), applyAll(std::move(edits)));
    }
}

void Workbook::continueChange(std::string label, Edits edits) {
    const History::Step* last = history_.nextUndo();
    if (last && last->label == label && !history_.nextRedo()) {
        history_.extend(applyAll(std::move(edits)));
    } else {
        change(std::move(label), std::move(edits));
    }
}

bool Workbook::undo() {
    const History::Step* step = history_.nextUndo();
    if (step) {
        history_.undone(applyAll(step->edits));
    }
    return step != nullptr;
}

bool Workbook::redo() {
    const History::Step* step = history_.nextRedo();
    if (step) {
        history_.redone(applyAll(step->edits));
    }
    return step != nullptr;
}

CellId Workbook::set(std::u16string_view name, CellBody body) {
    Address address = locate(contents_, name);
    Edits edits;
    if (address.cell) {
        Cell cell = contents_.cell(*address.cell);
        cell.body = std::move(body);
        edits.emplace_back(edit::ReplaceCell{*address.cell, std::move(cell)});
    } else {
        if (address.sheet == SheetId::None) {
            address.sheet = contents_.nextSheetId();
            edits.emplace_back(edit::InsertSheet{address.sheetName});
        }
        address.cell = static_cast<CellId>(contents_.cellIdLimit());
        edits.emplace_back(edit::InsertCell{address.sheet, {address.cellName, std::move(body)}});
    }
    change(message("Edit {}", address.cellName), std::move(edits));
    return *address.cell;
}

Edits Workbook::applyAll(Edits edits) {
    Edits inverse;
    inverse.reserve(edits.size());
    try {
        for (Edit& change : edits) {
            inverse.push_back(applyOne(std::move(change)));
        }
    } catch (const EditRefused&) {
        for (; !inverse.empty(); inverse.pop_back()) {
            applyOne(std::move(inverse.back()));
        }
        throw;
    }
    std::ranges::reverse(inverse);
    return inverse;
}

Edit Workbook::applyOne(Edit change) {
    std::optional<Edit> copy = journal_ ? std::optional(change) : std::nullopt;
    Edit inverse = contents_.apply(std::move(change));
    if (copy) {
        journal_->push_back(std::move(*copy));
    }
    noteEdit(inverse);
    if (edited_) {
        edited_(inverse);
    }
    return inverse;
}

} // namespace cascade
