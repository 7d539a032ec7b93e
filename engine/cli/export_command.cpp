#include "cli/workspace.h"
#include "core/text/message.h"
#include "export/value_files.h"
#include "storage/files.h"
#include "workbook/languages.h"

#include <algorithm>
#include <ostream>

namespace cascade::cli {
namespace {

/// The only sheet, or else the only one of M cells.
SheetId obviousSheet(const Contents& contents) {
    std::vector<Sheet> sheets = contents.sheets();
    if (sheets.size() > 1) {
        std::erase_if(sheets, [&](const Sheet& sheet) {
            return sheet.cells.empty() || std::ranges::any_of(sheet.cells, [&](CellId id) {
                       return contents.cell(id).language() != &mLanguage();
                   });
        });
    }
    if (sheets.size() != 1) {
        throw UsageError("The workbook has several sheets. Choose one with --sheet.");
    }
    return sheets.front().id;
}

SheetId chosenSheet(const Contents& contents, const Arguments& arguments) {
    if (!arguments.has("--sheet")) {
        return obviousSheet(contents);
    }
    if (const Sheet* sheet = contents.findSheet(toUtf16(arguments["--sheet"]))) {
        return sheet->id;
    }
    throw UsageError(message("There is no sheet named '{}'.", arguments["--sheet"]));
}

ExitStatus exportSection(const Workspace& workspace, SheetId sheet, const std::string& target,
                         Console& console) {
    const Contents& contents = workspace.contents();
    saveSectionDocument(contents, sheet, target);
    ExitStatus status = ExitStatus::Success;
    for (const CellId id : contents.sheet(sheet).cells) {
        const Diagnostics faults =
            mLanguage().checkSyntax(contents.cell(id).formula()->source, Dialect::Dot);
        if (!faults.empty()) {
            console.err << workspace.describe({id, faults.front().span, faults.front().message});
            status = ExitStatus::Findings;
        }
    }
    return status;
}

ExitStatus run(const Arguments& arguments, Console& console) {
    const std::string& target = arguments["--to"];
    if (std::error_code ignored; std::filesystem::equivalent(arguments["FILE"], target, ignored)) {
        throw UsageError("The export would replace the file that it is made from.");
    }
    const bool wantsQueries = documentLanguage(target) && !arguments.has("--set");
    Workspace workspace(arguments, console, arguments["FILE"],
                        wantsQueries ? foreign::Wanted::Queries : foreign::Wanted::Everything);
    if (workspace.saveGuard().isOriginal(target)) {
        throw UsageError("The export would replace a file that it is made from.");
    }
    workspace.applyAssignments(arguments);
    const Contents& contents = workspace.contents();
    if (std::filesystem::path(target).extension() == ".cascade") {
        if (arguments.has("--get") || arguments.has("--sheet")) {
            throw UsageError("A workbook is saved whole, so --get and --sheet do not apply.");
        }
        workspace.saveCopy(target);
        return ExitStatus::Success;
    }
    if (documentLanguage(target)) {
        if (arguments.has("--get")) {
            throw UsageError("A section document holds a whole sheet, so --get does not apply.");
        }
        return exportSection(workspace, chosenSheet(contents, arguments), target, console);
    }
    std::vector<CellId> cells = workspace.chosenCells(arguments);
    if (arguments.has("--sheet")) {
        const SheetId sheet = chosenSheet(contents, arguments);
        std::erase_if(cells, [&](CellId id) { return contents.sheetOf(id) != sheet; });
    }
    workspace.recalculate();
    try {
        workspace.withinTimeout([&] {
            for (const std::string& note :
                 saveValues(workspace.valuesOf(cells), target, workspace.cancel())) {
                console.err << message("{}: note: {}\n", target, note);
            }
        });
    } catch (const Cancelled&) {
        console.err << message("{} was not written.\n", target);
        throw;
    }
    return workspace.reportProblems(cells, console.err, Reach::Whole) ? ExitStatus::Findings
                                                                      : ExitStatus::Success;
}

} // namespace

Command exportCommand() {
    using enum Parameter::Count;
    return {"export",
            "Writes values as CSV, JSON or xlsx, a sheet of M as a section document, or a workbook",
            {{"FILE", "", "A workbook, a file of formulas, or an Excel or Power BI file", Required},
             {"--to", "FILE", "Its extension decides: .csv, .json, .xlsx, .pq, .m or .cascade",
              Required},
             {"--set", "NAME=FORMULA", "Gives a cell another formula first", Any},
             {"--get", "NAME", "Writes only this cell", Any},
             {"--sheet", "NAME", "Writes only this sheet"}},
            "  cascade export samples/loan.cascade --to loan.xlsx\n"
            "  cascade export samples/sales.cascade --sheet Data --to queries.pq",
            run};
}

} // namespace cascade::cli
