#pragma once

#include "core/runtime/function_ref.h"
#include "document/cell_status.h"
#include "document/worker.h"
#include "workbook/workbook.h"

#include <QObject>
#include <QTimer>

#include <optional>

namespace cascade {
class DiskFileSystem;
}

namespace cascade::gui {

class Engine;
class Query;
class TestMonitor;

/// The workbook that a window shows, with the person's locale and current cell.
///
/// The Workbook is edited, read and saved here at once, whatever the worker is busy with. The
/// worker's Engine repeats its edits on a copy of the contents, calculates that, and reports a
/// CellStatus for each cell that ran.
class WorkbookDocument : public QObject {
    Q_OBJECT

public:
    WorkbookDocument();
    ~WorkbookDocument() override;

    /// Replaces the workbook. Formulas read files relative to `folder`; without one, they read
    /// only the folders that `files()` is told to allow.
    void load(Contents contents, const QString& folder = {});
    const QString& folder() const { return folder_; }
    void setFolder(const QString& folder);
    DiskFileSystem& files() const { return *files_; }

    const Contents& contents() const { return workbook_->contents(); }
    const History& history() const { return workbook_->history(); }
    const CellStatus& status(CellId cell) const;
    const TestMonitor& tests() const { return *tests_; }
    /// The value as the grid shows it, in the locale and the cell's format.
    QString shownValue(CellId cell) const;
    /// The formula of an input that has this scalar value.
    Formula constant(const Value& value, const Language& language) const;

    /// Makes the edits as one undo step, and starts a recalculation. If they are refused, nothing
    /// changes, `refused` gives the reason, and the result is false.
    bool change(const QString& label, Edits edits);
    /// The same, but joins the last step if that has this label.
    bool continueChange(const QString& label, Edits edits);
    /// Replaces a cell by a copy that `modify` has changed.
    bool changeCell(const QString& label, CellId cell, FunctionRef<void(Cell&)> modify);
    void undo();
    void redo();

    /// Runs the cells that read the clock, random numbers or changed files, or were cancelled.
    void recalculate();
    /// Runs the cells that read a file that has changed, or has been allowed since.
    void refreshFiles();
    /// Stops the calculation and every query.
    void cancel();
    bool isCalculating() const { return calculation_ != JobNumber::None; }
    bool isBusy() const { return isCalculating() || !queries_.empty(); }
    std::size_t pendingCount() const { return pendingCount_; }

    /// The one that the workbook calculates in.
    const Culture& culture() const { return *environment_->culture; }
    const Culture& locale() const { return *locale_; }
    const std::shared_ptr<const Culture>& sharedLocale() const { return locale_; }
    /// How Power Fx is typed: as the locale has it, unless that is overridden.
    Dialect dialect() const;
    std::optional<Dialect> dialectOverride() const { return dialectOverride_; }
    void setLocale(std::shared_ptr<const Culture> locale, std::optional<Dialect> dialect = {});

    /// None, or a cell of the current sheet. The sheet always exists.
    CellId currentCell() const { return currentCell_; }
    SheetId currentSheet() const { return currentSheet_; }
    /// The grid goes there.
    void setCurrentCell(CellId cell);
    void setCurrentSheet(SheetId sheet);
    /// Goes to the cell, and selects a span of its stored formula in the formula bar.
    void reveal(CellId cell, std::optional<Span> span = {});

    /// State for queries to keep between them, such as an Outcome or a Debugger. Touch it only in
    /// their work. Whichever thread lets go of it last, it is destroyed on the worker.
    template <typename State>
    std::shared_ptr<State> makeOnWorker() const {
        return {new State(), [worker = std::weak_ptr(worker_)](State* state) {
                    std::shared_ptr<State> owned(state);
                    if (const auto thread = worker.lock()) {
                        thread->post([last = std::move(owned)](JobNumber) {});
                    }
                }};
    }

Q_SIGNALS:
    /// Another workbook is here: every id, and all that was kept on the worker, is void.
    void loaded();
    /// The contents changed, by undo and redo too. `cells` were added, replaced, moved or removed.
    /// Unless `isStructural`, they were only replaced, and sheets and settings are as they were.
    void edited(const std::vector<CellId>& cells, bool isStructural);
    void refused(const QString& reason);
    /// These cells became pending, or got their results. Some may have been removed since.
    void statusChanged(const std::vector<CellId>& cells);
    /// The calculation after a load or a change has ended, perhaps cancelled. `ran` may be empty.
    void calculated(const std::vector<CellId>& ran);
    /// Comes several times a second while `isBusy`, and once after.
    void progressed();
    /// From `Trace` and `Diagnostics.Trace`.
    void traced(const QString& text);
    void localeChanged();
    void currentCellChanged(CellId cell);
    void currentSheetChanged(SheetId sheet);
    void revealed(std::optional<Span> span);

private:
    friend class Query;

    bool apply(FunctionRef<void()> step);
    void followSettings();
    void noteEdit(const Edit& inverse);
    void announceEdits();
    /// Interrupts the worker, has it run `preparation`, and then recalculates.
    void updateEngine(std::function<void(Engine&)> preparation);
    void startCalculation(std::function<void(Engine&)> calculate);
    void dropQueries();
    void collectNews();
    void setPending(CellId cell, bool isPending);
    void moveTo(SheetId sheet, CellId cell);

    std::shared_ptr<Worker> worker_ = std::make_shared<Worker>();
    std::shared_ptr<Engine> engine_;
    std::unique_ptr<Workbook> workbook_;
    Edits journal_;                                  ///< What the Engine has yet to be given.
    std::shared_ptr<const Environment> environment_; ///< Without files.
    QString folder_;
    std::shared_ptr<DiskFileSystem> files_;

    std::vector<CellStatus> statuses_; ///< By CellId. A removed cell's is not pending.
    std::size_t pendingCount_ = 0;
    std::vector<CellId> editedCells_;
    bool editWasStructural_ = false;
    std::vector<CellId> ran_;
    JobNumber calculation_ = JobNumber::None;
    std::vector<Query*> queries_; ///< Those that wait for an answer.
    QTimer progressTimer_;

    std::shared_ptr<const Culture> locale_;
    std::optional<Dialect> dialectOverride_;
    SheetId currentSheet_ = SheetId::None;
    CellId currentCell_ = CellId::None;
    std::unique_ptr<TestMonitor> tests_;
};

} // namespace cascade::gui
