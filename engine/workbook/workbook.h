#pragma once

#include "workbook/contents.h"
#include "workbook/history.h"

#include <functional>

namespace cascade {

/// The document: cells, and the history of changes to them. It has no values. A Calculator gives
/// those, and a CalculatedWorkbook is the two together. Use it from one thread at a time.
class Workbook {
public:
    /// Contents without a sheet get the empty sheet `Main`.
    explicit Workbook(Contents contents = Contents::blank());
    Workbook(const Workbook&) = delete;
    Workbook& operator=(const Workbook&) = delete;
    virtual ~Workbook() = default;

    const Contents& contents() const { return contents_; }
    const History& history() const { return history_; }

    /// Makes the edits as one undo step: all of them, or none and throws EditRefused.
    void change(std::string label, Edits edits);
    /// The same, but joins the last step if that has this label, as a dragged slider needs.
    void continueChange(std::string label, Edits edits);
    /// Each returns whether there was a step to take.
    bool undo();
    bool redo();

    /// Gives the cell `Name` or `Sheet!Name` this body, and makes it and its sheet if need be.
    CellId set(std::u16string_view name, CellBody body);

    /// Hears of each edit once it is made, by undo and redo too. It is given the inverse, which
    /// names the cell or sheet and holds what was there before.
    void onEdited(std::function<void(const Edit& inverse)> listener) {
        edited_ = std::move(listener);
    }
    /// From now on, each edit that is made is added to `journal`. Applied in order to a copy of the
    /// contents they keep it equal, ids included, since those that take a refused change back are
    /// among them.
    void keepJournalIn(Edits& journal) { journal_ = &journal; }

private:
    /// As `onEdited`, for a derived class, which hears first.
    virtual void noteEdit(const Edit& /*inverse*/) {}

    Edits applyAll(Edits edits);
    Edit applyOne(Edit change);

    Contents contents_;
    History history_;
    std::function<void(const Edit&)> edited_;
    Edits* journal_ = nullptr;
};

} // namespace cascade
