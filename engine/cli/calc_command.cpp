#include "cli/text_table.h"
#include "cli/workspace.h"
#include "core/text/message.h"
#include "presentation/tabular.h"
#include "storage/disk.h"
#include "value_text/display.h"
#include "workbook/name_lookup.h"

#include <chrono>
#include <ostream>
#include <thread>

namespace cascade::cli {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t mostRowsOfOneCell = 1'000;
constexpr std::size_t mostRowsAmongCells = 12;
constexpr auto watchInterval = 200ms;

/// Lazy parts may fail or meet a limit only now, which must not spoil the other cells.
std::string partsOrFailure(const NamedValue& named, const Culture& locale) {
    constexpr std::size_t indent = 4;
    std::string parts;
    const Value failure = valueOrFailure([&] {
        parts = renderParts(named, locale, mostRowsAmongCells, indent);
        return Value();
    });
    return failure.isError()
               ? message("{}{}\n", std::string(indent, ' '), oneLine(displayText(failure, locale)))
               : parts;
}

/// Each sheet's cells in a list, and under it the first rows of their tables.
std::string renderCells(Workspace& workspace, const std::vector<CellId>& cells) {
    const Contents& contents = workspace.contents();
    std::string output;
    for (auto first = cells.begin(); first != cells.end();) {
        const SheetId sheet = contents.sheetOf(*first);
        TextTable list;
        std::string tables;
        for (; first != cells.end() && contents.sheetOf(*first) == sheet; ++first) {
            const Cell& cell = contents.cell(*first);
            const Value value = workspace.valueOf(*first);
            list.addRow({{std::u16string(cell.name)},
                         {displayText(value, workspace.locale(), cell.format)}});
            if (hasParts(value)) {
                tables += message("\n  {}\n", oneLine(cell.name));
                tables += partsOrFailure({cell.name, value, cell.format}, workspace.locale());
            }
        }
        output += message("{}{}\n{}{}", output.empty() ? "" : "\n",
                          oneLine(contents.sheet(sheet).name), list.render(2), tables);
    }
    return output;
}

/// What is to be printed, and how.
struct Printout {
    Printout(const Workspace& workspace, const Arguments& arguments)
        : cells(workspace.chosenCells(arguments)), isOneValue(arguments.all("--get").size() == 1),
          output(arguments.choice("--output", {"table", "json", "csv"})) {}

    std::vector<CellId> cells;
    bool isOneValue;
    std::string output;
};

std::string render(Workspace& workspace, const std::vector<CellId>& cells,
                   const Printout& printout) {
    const std::string& output = printout.output;
    const bool isOneValue = printout.isOneValue;
    const std::vector<NamedValue> values = workspace.valuesOf(cells);
    if (output == "csv") {
        return toCsv(values, workspace.cancel());
    }
    if (output == "json") {
        return (isOneValue ? toJson(values[0].value, workspace.cancel())
                           : toJson(values, workspace.cancel())) +
               '\n';
    }
    if (!isOneValue) {
        return renderCells(workspace, cells);
    }
    if (hasParts(values[0].value)) {
        return renderParts(values[0], workspace.locale(), mostRowsOfOneCell, 0);
    }
    return toUtf8(displayText(values[0].value, workspace.locale(), values[0].format)) + '\n';
}

/// Showing a value calculates its lazy parts. Under `--timeout` each is first shown alone, to find
/// those that take too long.
std::string renderInTime(Workspace& workspace, const Printout& printout) {
    std::optional<std::string> alone;
    if (workspace.hasTimeout()) {
        workspace.readParts(printout.cells,
                            [&](CellId cell) { alone = render(workspace, {cell}, printout); });
    }
    return alone && printout.cells.size() == 1 ? std::move(*alone)
                                               : render(workspace, printout.cells, printout);
}

ExitStatus print(Workspace& workspace, const Arguments& arguments, Console& console) {
    const Printout printout(workspace, arguments);
    workspace.recalculate();
    console.out << renderInTime(workspace, printout) << std::flush;
    const bool failed = workspace.reportProblems(
        arguments.has("--get") ? printout.cells : workspace.contents().allCells(), console.err,
        printout.output == "table" ? Reach::Preview : Reach::Whole);
    return failed ? ExitStatus::Findings : ExitStatus::Success;
}

ExitStatus calculate(Workspace& workspace, const Arguments& arguments, Console& console) {
    workspace.applyAssignments(arguments);
    // Bad usage must be refused while nothing is saved.
    [[maybe_unused]] const Printout checked(workspace, arguments);
    workspace.recalculate();
    for (const std::string& name : arguments.all("--run")) {
        const CellId action = requireCell(workspace.contents(), toUtf16(name));
        if (const Value error = workspace.runAction(action); error.isError()) {
            console.err << workspace.describe(problemOf(workspace.contents(), error, action));
            return ExitStatus::Findings;
        }
    }
    if (arguments.has("--save")) {
        workspace.save(arguments["FILE"], arguments);
    }
    return print(workspace, arguments, console);
}

/// A limit that `work` meets is reported, since the next change may mend it.
void reportFailure(Console& console, FunctionRef<ExitStatus()> work) {
    const Value failure = valueOrFailure([&] {
        work();
        return Value();
    });
    if (failure.isError()) {
        console.err << failure.as<Error>().message.utf8() << '\n';
    }
}

/// Prints again whenever a file that was read changes, and starts afresh when the workbook does.
[[noreturn]] void watch(const Arguments& arguments, Console& console) {
    const std::string& path = arguments["FILE"];
    for (bool isFirst = true;; isFirst = false) {
        const std::uint64_t version = diskVersion(path);
        std::optional<Workspace> workspace;
        try {
            reportFailure(console, [&] {
                return calculate(workspace.emplace(arguments, console, path), arguments, console);
            });
        } catch (const std::runtime_error& error) {
            if (isFirst) {
                throw;
            }
            workspace.reset();
            console.err << error.what() << '\n';
        }
        for (; diskVersion(path) == version; std::this_thread::sleep_for(watchInterval)) {
            if (workspace && workspace->calculator().noteChangedFiles()) {
                reportFailure(console, [&] { return print(*workspace, arguments, console); });
            }
        }
    }
}

ExitStatus run(const Arguments& arguments, Console& console) {
    if (arguments.has("--watch") && arguments.has("--save")) {
        throw UsageError("--watch and --save cannot be combined: each save would start it again.");
    }
    if (arguments.has("--watch")) {
        watch(arguments, console);
    }
    Workspace workspace(arguments, console, arguments["FILE"]);
    return calculate(workspace, arguments, console);
}

} // namespace

Command calcCommand() {
    using enum Parameter::Count;
    return {"calc",
            "Calculates a workbook and prints its values",
            {{"FILE", "", "A workbook, a file of formulas, or an Excel or Power BI file", Required},
             {"--set", "NAME=FORMULA", "Gives a cell another formula first", Any},
             {"--run", "NAME", "Runs an action, after any --set", Any},
             {"--get", "NAME", "Prints only this cell. A name may be Sheet!Cell", Any},
             {"--output", "table|json|csv", "For a person, or in full for a program"},
             {"--save", "", "Writes what --set and --run changed back to the workbook"},
             forceParameter(),
             {"--watch", "", "Prints again when the workbook or a file that it reads changes"}},
            "  cascade calc samples/loan.cascade\n"
            "  cascade calc samples/loan.cascade --set Rate=0.04 --get Payment\n"
            "  cascade calc samples/sales.cascade --get ByRegion --output json",
            run};
}

} // namespace cascade::cli
