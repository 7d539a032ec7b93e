#include "calculation/evaluate.h"
#include "cli/text_table.h"
#include "cli/workspace.h"
#include "core/text/message.h"
#include "presentation/tabular.h"
#include "value_text/display.h"
#include "workbook/languages.h"

#include <ostream>

namespace cascade::cli {
namespace {

constexpr std::size_t mostRowsShown = 1'000;

std::string render(const Result& result, const Language& language, const std::string& output,
                   const Workspace& workspace) {
    const NamedValue named{u"Value", result.value};
    if (output == "literal") {
        return toUtf8(language.literal(result)) + '\n';
    }
    if (output == "json") {
        return toJson(result.value, workspace.cancel()) + '\n';
    }
    if (output == "csv") {
        return toCsv({&named, 1}, workspace.cancel());
    }
    return hasParts(result.value) ? renderParts(named, workspace.locale(), mostRowsShown, 0)
                                  : toUtf8(displayText(result.value, workspace.locale())) + '\n';
}

ExitStatus print(const Formula& formula, const std::string& output, Workspace& workspace,
                 Console& console) {
    Calculator& calculator = workspace.calculator();
    const Evaluation evaluation =
        evaluate(calculator, formula, workspace.loosePlace(), *calculator.makeContext());
    const Result& result = evaluation.outcome.result;
    if (evaluation.diagnostics.empty() && !result.value.isError()) {
        console.out << render(result, *formula.language, output, workspace);
    }
    const Value error = firstErrorIn(result.value, mostRowsShown);
    for (const Diagnostic& diagnostic : evaluation.diagnostics) {
        console.err << message("error: {}\n{}", diagnostic.message,
                               caretLines(formula.source, diagnostic.span));
    }
    for (const std::string& warning : evaluation.outcome.warnings()) {
        console.err << message("warning: {}\n", oneLine(toUtf16(warning)));
    }
    if (error.isError()) {
        const Problem problem = problemOf(workspace.contents(), error, CellId::None);
        console.err << message("error: {}\n{}", problem.message,
                               problem.span ? caretLines(formula.source, *problem.span) : "");
    }
    return error.isError() || !evaluation.diagnostics.empty() ? ExitStatus::Findings
                                                              : ExitStatus::Success;
}

ExitStatus run(const Arguments& arguments, Console& console) {
    const std::string output = arguments.choice("--output", {"table", "literal", "json", "csv"});
    Workspace workspace(arguments, console);
    workspace.recalculate();
    const Language& language = arguments.has("--m") ? mLanguage() : powerFxLanguage();
    const Formula formula{&language, toUtf16(arguments["FORMULA"]), workspace.dialect()};

    ExitStatus status = ExitStatus::Success;
    workspace.withinTimeout([&] { status = print(formula, output, workspace, console); });
    return status;
}

} // namespace

Command evalCommand() {
    return {
        "eval",
        "Calculates one formula",
        {{"FORMULA", "", "Power Fx in the locale's separators, or M", Parameter::Count::Required},
         {"--m", "", "The formula is M"},
         {"--output", "table|literal|json|csv",
          "For a person, as source text of the language, or for a program"}},
        "  cascade eval 'Sum([1, 2, 3], Value * 1.5)'\n"
        "  cascade eval --locale de-DE 'Round(2,55; 1)'\n"
        "  cascade eval --m 'List.Transform({1..3}, each _ * 2)' --output json",
        run};
}

} // namespace cascade::cli
