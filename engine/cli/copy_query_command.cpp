#include "cli/workspace.h"
#include "core/text/unicode.h"
#include "foreign/clipboard/copy_as_query.h"
#include "workbook/name_lookup.h"

#include <ostream>

namespace cascade::cli {
namespace {

ExitStatus run(const Arguments& arguments, Console& console) {
    Workspace workspace(arguments, console, arguments["FILE"]);
    workspace.applyAssignments(arguments);
    std::vector<CellId> cells;
    for (const std::string& name : arguments.all("NAME")) {
        cells.push_back(requireCell(workspace.contents(), toUtf16(name)));
    }
    console.out << toUtf8(foreign::copyAsQuery(workspace.contents(), cells));
    return ExitStatus::Success;
}

} // namespace

Command copyQueryCommand() {
    using enum Parameter::Count;
    return {"copy-query",
            "Prints queries, with those that they need, to paste into the Power Query editor",
            {{"FILE", "", "A workbook, a file of formulas, or an Excel or Power BI file", Required},
             {"NAME", "", "The cells to copy", AtLeastOne},
             {"--set", "NAME=FORMULA", "Gives a cell another formula first", Any}},
            "  cascade copy-query Sales.pbip Orders Customers",
            run};
}

} // namespace cascade::cli
