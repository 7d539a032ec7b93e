#include "cli/workspace.h"
#include "presentation/order_warnings.h"

#include <algorithm>
#include <ostream>
#include <set>

namespace cascade::cli {
namespace {

bool reportSyntax(const Workspace& workspace, std::ostream& stream) {
    bool found = false;
    for (const CellId id : workspace.contents().allCells()) {
        const Cell& cell = workspace.contents().cell(id);
        const auto check = [&](const Formula& formula) {
            for (const Diagnostic& fault :
                 formula.language->checkSyntax(formula.source, formula.dialect)) {
                const auto span = cell.formula() ? std::optional(fault.span) : std::nullopt;
                stream << workspace.describe({id, span, fault.message});
                found = true;
            }
        };
        if (const InputTable* table = cell.inputTable()) {
            std::ranges::for_each(table->calculated, check, &InputTable::FormulaColumn::formula);
        } else {
            check(*cell.formula());
        }
    }
    return found;
}

std::vector<Problem> orderWarningsInTime(Workspace& workspace, CellId cell) {
    std::vector<Problem> warnings;
    try {
        workspace.withinTimeout([&] { warnings = orderWarningsOf(workspace.calculator(), cell); });
    } catch (const Cancelled&) {
        // A deadline withdraws its request when it ends, so one that stands is from elsewhere.
        if (workspace.cancel().isRequested()) {
            throw;
        }
        warnings.push_back({.cell = cell,
                            .message = "The time ran out before it was known whether the result "
                                       "depends on an order of rows that Excel does not promise.",
                            .isWarning = true});
    }
    return warnings;
}

/// Many cells may depend on one step, which is reported once.
void reportOpenOrders(Workspace& workspace, std::ostream& stream) {
    std::set<std::pair<CellId, std::uint32_t>> reported;
    for (const CellId id : workspace.contents().allCells()) {
        for (const Problem& warning : orderWarningsInTime(workspace, id)) {
            if (!warning.span || reported.emplace(warning.cell, warning.span->start).second) {
                stream << workspace.describe(warning);
            }
        }
    }
}

ExitStatus checkFile(const std::string& path, const Arguments& arguments, Console& console) {
    try {
        Workspace workspace(arguments, console, path);
        if (arguments.has("--syntax")) {
            return reportSyntax(workspace, console.out) ? ExitStatus::Findings
                                                        : ExitStatus::Success;
        }
        workspace.recalculate();
        const bool hasFaults =
            workspace.reportProblems(workspace.contents().allCells(), console.out, Reach::Whole,
                                     Workspace::UnreachedFaults::Report);
        if (workspace.calculator().environment()->rules == Rules::Excel) {
            reportOpenOrders(workspace, console.err);
        }
        return hasFaults ? ExitStatus::Findings : ExitStatus::Success;
    } catch (const FormulaSyntaxError& error) {
        console.out << error.what() << '\n';
        return ExitStatus::Findings;
    } catch (const FileError& error) {
        console.err << error.what() << '\n';
        return ExitStatus::BadUsage;
    }
}

ExitStatus run(const Arguments& arguments, Console& console) {
    ExitStatus worst = ExitStatus::Success;
    for (const std::string& path : arguments.all("FILE")) {
        worst = std::max(worst, checkFile(path, arguments, console));
    }
    return worst;
}

} // namespace

Command checkCommand() {
    return {"check",
            "Lists the faults in files, as FILE:LINE:COLUMN: message",
            {{"FILE", "", "Workbooks, and .pq, .m and .fx files", Parameter::Count::AtLeastOne},
             {"--syntax", "", "Checks only the syntax, and calculates nothing"}},
            "  cascade check samples/loan.cascade samples/sales.cascade",
            run};
}

} // namespace cascade::cli
