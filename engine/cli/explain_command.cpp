#include "cli/workspace.h"
#include "core/text/counted.h"
#include "core/text/message.h"
#include "debug/applied_steps.h"
#include "debug/error_trail.h"
#include "debug/trace_lines.h"
#include "plans/description.h"
#include "presentation/tabular.h"
#include "value_text/display.h"
#include "workbook/name_lookup.h"

#include <cmath>
#include <ostream>

namespace cascade::cli {
namespace {

constexpr std::size_t longestExcerpt = 70;

/// Draws a trace as lines of `expression → value`.
class TreePrinter {
public:
    TreePrinter(const Replay& replay, const Workspace& workspace)
        : replay_(replay), workspace_(workspace), sources_(replay, workspace.dialect()) {}

    std::string print(const Trace& trace) {
        std::vector<Line> lines;
        for (const TraceLine& line : readableLines(replay_, trace)) {
            lines.push_back({line.level, line.isOmission ? omission(*line.node) : describe(line)});
        }
        return withBranches(lines);
    }

private:
    struct Line {
        std::size_t level = 0;
        std::string text;
    };

    static std::string omission(const TraceNode& node) {
        if (node.hasUnrecordedParts) {
            return "… cut short: the trace is full";
        }
        return "… " + counted(node.rowsLeftOut, "more row");
    }

    static std::string withBranches(const std::vector<Line>& lines) {
        constexpr std::size_t deepestDrawn = 40;
        std::vector<std::string> drawn(lines.size());
        std::vector<bool> continues;
        for (std::size_t index = lines.size(); index-- > 0;) {
            const std::size_t level = std::min(lines[index].level, deepestDrawn);
            continues.resize(level + 1);
            for (std::size_t outer = 1; outer < level; ++outer) {
                drawn[index] += continues[outer] ? "│  " : "   ";
            }
            if (level > 0) {
                drawn[index] += continues[level] ? "├─ " : "└─ ";
            }
            continues[level] = true;
        }
        std::string output;
        for (std::size_t index = 0; index < lines.size(); ++index) {
            output += drawn[index] + lines[index].text + '\n';
        }
        return output;
    }

    std::string describe(const TraceLine& line) {
        const TraceNode& node = *line.node;
        std::string text = node.row ? message("row {}: ", *node.row + 1) : "";
        if (line.entersCell) {
            text += message("in {}: ", oneLine(workspace_.contents().displayName(node.site.cell)));
        }
        text += line.step.empty() ? "" : message("{} = ", oneLine(line.step));
        text += toUtf8(sources_.of(node.site));
        if (node.result) {
            return message("{} → {}", text, briefValue(node.result->value, workspace_.locale()));
        }
        return text + (node.wasSkipped ? " (not evaluated)" : " (did not finish)");
    }

    const Replay& replay_;
    const Workspace& workspace_;
    BriefSources sources_;
};

void printEvaluation(Workspace& workspace, CellId id, const TraceOptions& options,
                     std::ostream& out) {
    const InputTable* table = workspace.contents().cell(id).inputTable();
    for (std::size_t column = 0; column < (table ? table->calculated.size() : 1); ++column) {
        const Replay replay(workspace.calculator(), {id, column});
        out << (table ? message("\nColumn {}\n", oneLine(table->calculated[column].name)) : "\n")
            << TreePrinter(replay, workspace).print(recordTrace(replay, options));
        const AppliedSteps applied = listAppliedSteps(replay);
        out << (applied.steps.empty() ? "" : "\nApplied steps\n");
        for (const AppliedStep& step : applied.steps) {
            const std::u16string value =
                step.result ? briefValue(step.result->value, workspace.locale()) : u"not needed";
            out << message("  {}: {} ({:.1f} ms)\n", oneLine(step.name),
                           oneLine(value, longestExcerpt), step.seconds * 1000);
        }
    }
}

void printOrigin(Workspace& workspace, const Value& error, CellId id, std::ostream& out) {
    const ErrorTrail trail = followError(workspace.calculator(), error, id);
    std::u16string path;
    for (const CellId cell : trail.path) {
        path += (path.empty() ? u"" : u" → ") + workspace.contents().displayName(cell);
    }
    out << "\nThe error began here:\n"
        << workspace.describe(problemOf(workspace.contents(), error, id));
    if (trail.path.size() > 1) {
        out << message("Its path: {}\n", oneLine(path));
    }
}

void printPlan(const Table& table, std::ostream& out) {
    const std::vector<std::string> steps = plans::describe(table);
    if (!steps.empty()) {
        out << (table.isHeld() ? "\nIts rows were read in chunks, by this plan:\n"
                               : "\nIts rows are read as they are needed, by this plan:\n");
    }
    for (const std::string& step : steps) {
        out << message("  {}\n", oneLine(toUtf16(step), 4 * longestExcerpt));
    }
}

TraceOptions chosenRows(const Arguments& arguments) {
    const auto count = [&arguments](std::string_view name) -> std::optional<std::size_t> {
        const std::optional<double> number = arguments.positiveNumber(name);
        if (number && (*number != std::floor(*number) || *number > limits::itemCount)) {
            throw UsageError(message("{} takes a whole number up to {}.", name, limits::itemCount));
        }
        return number;
    };
    TraceOptions options;
    options.mostRows = count("--rows").value_or(options.mostRows);
    if (const std::optional<std::size_t> row = count("--row")) {
        options.row = *row - 1;
    }
    return options;
}

ExitStatus run(const Arguments& arguments, Console& console) {
    const TraceOptions options = chosenRows(arguments);
    Workspace workspace(arguments, console, arguments["FILE"]);
    workspace.applyAssignments(arguments);
    const CellId id = requireCell(workspace.contents(), toUtf16(arguments["NAME"]));
    workspace.recalculate();
    const Value& value = workspace.workbook().result(id).value;
    console.out << message("{} = {}\n", oneLine(workspace.contents().displayName(id)),
                           oneLine(displayText(value, workspace.locale()), 4 * longestExcerpt));
    Value error;
    workspace.withinTimeout([&] {
        if (value.is(Kind::Table)) {
            printPlan(value.as<Table>(), console.out);
        }
        error = valueOrFailure([&] { return firstErrorIn(value); });
        if (workspace.calculator().compiles(id) && !workspace.calculator().isOnCycle(id)) {
            printEvaluation(workspace, id, options, console.out);
        }
    });
    if (error.isError()) {
        printOrigin(workspace, error, id, console.out);
    }
    return error.isError() ? ExitStatus::Findings : ExitStatus::Success;
}

} // namespace

Command explainCommand() {
    using enum Parameter::Count;
    return {
        "explain",
        "Shows how a cell got its value, and where its error began",
        {{"FILE", "", "A workbook, a file of formulas, or an Excel or Power BI file", Required},
         {"NAME", "", "The cell", Required},
         {"--set", "NAME=FORMULA", "Gives a cell another formula first", Any},
         {"--rows", "COUNT", "Rows to show of each loop, besides the first that fails. Default: 3"},
         {"--row", "NUMBER", "One more row to show of each loop"}},
        "  cascade explain samples/loan.cascade Payment\n"
        "  cascade explain samples/faults.cascade AveragePrice",
        run};
}

} // namespace cascade::cli
