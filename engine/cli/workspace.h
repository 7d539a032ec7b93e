#pragma once

#include "cli/command.h"
#include "core/function_ref.h"
#include "presentation/problems.h"
#include "storage/disk_file_system.h"
#include "storage/opened_file.h"
#include "storage/value_export.h"
#include "workbook/workbook.h"

namespace cascade::cli {

/// Each throws UsageError for a name that ICU does not know.
std::shared_ptr<const Culture> cultureNamed(std::string_view tag);
std::shared_ptr<const TimeZone> timeZoneNamed(std::string_view name);

/// The workbook that a command works on, set up as the options of every command ask.
class Workspace {
public:
    /// Without a path, the workbook is the empty sheet `Main`. Warnings go to `console.err`.
    Workspace(const Arguments& arguments, Console& console, std::optional<std::string> path = {});

    Workbook& workbook() { return *workbook_; }
    const Contents& contents() const { return workbook_->contents(); }
    Calculator& calculator() { return workbook_->calculator(); }
    const Culture& locale() const { return *locale_; }
    Dialect dialect() const { return dialect_; }
    const CancelFlag& cancel() const { return *workbook_->options().cancel; }
    /// Whether a workbook file or `--culture` settles the culture. If not, it follows the locale.
    bool hasOwnCulture() const { return hasOwnCulture_; }
    /// Where a formula that is no cell stands.
    Place loosePlace() const { return {contents().sheets().front().id}; }

    /// Runs work that calculates, prints or exports. Throws Cancelled when `--timeout` passes.
    void withinTimeout(FunctionRef<void()> work) const;
    /// Returns the cells that ran. One that outlasts `--timeout` gets an error, and the rest go on.
    std::vector<CellId> recalculate(CalculationListener* listener = nullptr);

    /// Applies each `--set NAME=FORMULA`.
    void applyAssignments(const Arguments& arguments);
    /// Runs an action and recalculates. Its notices go to `console.err`. Returns its error, or
    /// null.
    Value runAction(CellId action);
    /// The cells of each `--get NAME`, or without one, all that have a value.
    std::vector<CellId> chosenCells(const Arguments& arguments) const;
    std::vector<NamedValue> valuesOf(const std::vector<CellId>& cells) const;

    /// `FILE:LINE:COLUMN: Cell: message`, then the formula's line with carets.
    std::string describe(const Problem& problem) const;
    /// Writes each fault once, for these cells and the errors among their parts. Returns whether
    /// there was any.
    bool reportProblems(const std::vector<CellId>& cells, std::ostream& stream);

private:
    /// Without a CancelScope, which could stop a recalculation in the middle of its bookkeeping.
    void underDeadline(FunctionRef<void()> work) const;
    bool writeProblems(const std::vector<CellId>& cells, std::ostream& stream);
    FilePosition positionOf(const Problem& problem) const;

    Console& console_;
    std::string path_;
    std::shared_ptr<const Culture> locale_;
    Dialect dialect_;
    std::optional<double> timeout_;
    bool hasOwnCulture_ = false;
    std::vector<FormulaPlace> places_; ///< By CellId. A cell that is changed loses its place.
    std::unique_ptr<Workbook> workbook_;
};

} // namespace cascade::cli
