#pragma once

#include "calculation/calculated_workbook.h"
#include "cli/command.h"
#include "core/runtime/function_ref.h"
#include "export/value_export.h"
#include "foreign/readers.h"
#include "presentation/problems.h"
#include "presentation/source_list.h"
#include "presentation/tabular.h"
#include "storage/disk_file_system.h"
#include "storage/opened_file.h"
#include "storage/save_guard.h"

#include <map>
#include <set>

namespace cascade::cli {

/// Each throws UsageError for a name that ICU does not know.
std::shared_ptr<const Culture> cultureNamed(std::string_view tag);
std::shared_ptr<const TimeZone> timeZoneNamed(std::string_view name);

/// `--force`, for each command that saves.
Parameter forceParameter();

/// The workbook that a command works on, set up as the options of every command ask.
class Workspace {
public:
    /// Keeping the steps of queries repays its memory only where edits follow one another.
    enum class Edited : std::uint8_t { Seldom, Often };

    /// Without a path, the workbook is the empty sheet `Main`. Warnings go to `console.err`.
    Workspace(const Arguments& arguments, Console& console, std::optional<std::string> path = {},
              foreign::Wanted wanted = foreign::Wanted::Everything, Edited edited = Edited::Seldom);

    CalculatedWorkbook& workbook() { return *workbook_; }
    const Contents& contents() const { return workbook_->contents(); }
    Calculator& calculator() { return workbook_->calculator(); }
    const Culture& locale() const { return *locale_; }
    const std::shared_ptr<const Culture>& sharedLocale() const { return locale_; }
    Dialect dialect() const { return dialect_; }
    const CancelFlag& cancel() const { return *workbook_->options().cancel; }
    /// Whether a workbook file or `--culture` settles the culture. If not, it follows the locale.
    bool hasOwnCulture() const { return hasOwnCulture_; }
    /// Where a formula that is no cell stands.
    Place loosePlace() const { return {contents().sheets().front().id}; }

    /// Runs work that calculates, prints or exports. Throws Cancelled when `--timeout` passes.
    void withinTimeout(FunctionRef<void()> work) const;
    /// Returns the cells that ran. Those that outlast `--timeout` get an error, and the rest go on.
    std::vector<CellId> recalculate();
    /// Calls `read` for each of the cells that has parts, which may be lazy. Where it outlasts
    /// `--timeout`, `valueOf` gives an error until the next recalculation, and the rest go on.
    void readParts(const std::vector<CellId>& cells, FunctionRef<void(CellId)> read);
    bool hasTimeout() const { return timeout_.has_value(); }

    /// Applies each `--set NAME=FORMULA`.
    void applyAssignments(const Arguments& arguments);
    /// Recalculates, and makes the action's edits. Its notices go to `console.err`. Returns its
    /// error, or null.
    Value runAction(CellId action);
    /// The cells of each `--get NAME`, or without one, all that have a value.
    std::vector<CellId> chosenCells(const Arguments& arguments) const;
    Value valueOf(CellId cell) const;
    std::vector<NamedValue> valuesOf(const std::vector<CellId>& cells) const;

    /// Recalculates first.
    std::vector<Source> sources();

    /// Saves a workbook that calculates the same without the options that find files and set rules.
    void saveCopy(const std::string& path);
    SaveGuard& saveGuard() { return saveGuard_; }
    /// Refuses, without `--force`, to save over what another program has written.
    void save(const std::string& path, const Arguments& arguments);

    /// `FILE:LINE:COLUMN: Cell: message`, then the formula's line with carets.
    std::string describe(const Problem& problem) const;
    /// What becomes of the diagnostics of a cell that has no error in spite of them.
    enum class UnreachedFaults : std::uint8_t { Skip, Report };
    /// Writes each fault once, for these cells and the errors among their parts. Returns whether
    /// there was any. Warnings are no faults, and go to `console.err`.
    bool reportProblems(const std::vector<CellId>& cells, std::ostream& stream, Reach reach,
                        UnreachedFaults unreached = UnreachedFaults::Skip);

private:
    CancelFlag& cancelFlag() const { return *workbook_->options().cancel; }
    std::string timeoutMessage() const;
    void askForParameters();
    /// By cell, the first error among its parts.
    std::map<CellId, Value> errorsAmongParts(const std::vector<CellId>& cells, Reach reach);
    FilePosition positionOf(const Problem& problem) const;

    Console& console_;
    std::string path_;
    std::filesystem::path home_;
    std::shared_ptr<const Culture> locale_;
    Dialect dialect_;
    std::optional<double> timeout_;
    bool hasOwnCulture_ = false;
    bool hasCalculated_ = false;
    std::vector<FormulaPlace> places_; ///< By CellId. A cell that is changed loses its place.
    std::map<CellId, std::filesystem::path> files_; ///< See OpenedFile.
    std::unique_ptr<CalculatedWorkbook> workbook_;
    std::set<CellId> slowCells_; ///< Those whose parts were given up.
    SaveGuard saveGuard_;
};

} // namespace cascade::cli
