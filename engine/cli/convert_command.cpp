#include "cli/workspace.h"
#include "core/language/authoring.h"
#include "core/text/message.h"
#include "culture/culture.h"
#include "workbook/languages.h"

#include <ostream>

namespace cascade::cli {
namespace {

ExitStatus run(const Arguments& arguments, Console& console) {
    const Dialect from = cultureNamed(arguments["--from"])->dialect();
    const Dialect to = cultureNamed(arguments["--to"])->dialect();
    const std::u16string source = toUtf16(arguments["FORMULA"]);
    const Diagnostics faults = powerFxLanguage().checkSyntax(source, from);
    for (const Diagnostic& fault : faults) {
        console.err << message("error: {}\n{}", fault.message, caretLines(source, fault.span));
    }
    if (!faults.empty()) {
        return ExitStatus::Findings;
    }
    console.out << toUtf8(powerFxLanguage().authoring().convert(source, from, to)) << '\n';
    return ExitStatus::Success;
}

} // namespace

Command convertCommand() {
    using enum Parameter::Count;
    return {"convert",
            "Rewrites a Power Fx formula in another locale's separators",
            {{"FORMULA", "", "Its comments, text and spacing are kept", Required},
             {"--from", "TAG", "The locale in which it is typed", Required},
             {"--to", "TAG", "The locale to write it for", Required}},
            "  cascade convert --from en-US --to de-DE 'If(a > 1.5, f(); g(), 0)'",
            run};
}

} // namespace cascade::cli
