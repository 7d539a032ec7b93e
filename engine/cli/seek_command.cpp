#include "cli/workspace.h"
#include "core/text/message.h"
#include "culture/culture.h"
#include "editing/goal_seek.h"
#include "value_text/display.h"
#include "value_text/typed_values.h"
#include "workbook/name_lookup.h"

#include <ostream>

namespace cascade::cli {
namespace {

ExitStatus run(const Arguments& arguments, Console& console) {
    Workspace workspace(arguments, console, arguments["FILE"]);
    workspace.applyAssignments(arguments);
    const Contents& contents = workspace.contents();
    const std::optional<Value> target =
        readTypedValue(toUtf16(arguments["--to"]), Kind::Number, workspace.locale());
    if (!target || target->isNull()) {
        throw UsageError(message("--to takes a number as {} writes it, not '{}'.",
                                 workspace.locale().tag(), arguments["--to"]));
    }
    const Goal goal{requireCell(contents, toUtf16(arguments["NAME"])), target->asNumber(),
                    requireCell(contents, toUtf16(arguments["--by"]))};
    GoalSearch search;
    workspace.withinTimeout([&] {
        workspace.calculator().recalculate();
        search = seekGoal(workspace.calculator(), goal);
    });
    const std::string outcome =
        message("{} = {} gives {} = {}\n", contents.displayName(goal.input),
                search.input.shownIn(workspace.dialect()), contents.displayName(goal.cell),
                displayText(search.reached, workspace.locale()));
    if (!search.found) {
        console.out << "No input was found that reaches the goal. The nearest: " << outcome;
        return ExitStatus::Findings;
    }
    console.out << outcome;
    if (arguments.has("--save")) {
        workspace.workbook().set(contents.displayName(goal.input), search.input);
        workspace.save(arguments["FILE"], arguments);
    }
    return ExitStatus::Success;
}

} // namespace

Command seekCommand() {
    using enum Parameter::Count;
    return {"seek",
            "Goal seek: finds the input at which a cell reaches a value",
            {{"FILE", "", "A workbook", Required},
             {"NAME", "", "The cell that is to reach the value", Required},
             {"--to", "NUMBER", "The value", Required},
             {"--by", "NAME", "The input to change", Required},
             {"--set", "NAME=FORMULA", "Gives a cell another formula first", Any},
             {"--save", "", "Writes the input that was found to the workbook"},
             forceParameter()},
            "  cascade seek samples/loan.cascade Payment --to 1500 --by Amount",
            run};
}

} // namespace cascade::cli
