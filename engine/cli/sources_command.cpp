#include "cli/workspace.h"
#include "core/text/message.h"
#include "value_text/display.h"

#include <fmt/ranges.h>

#include <ostream>

namespace cascade::cli {
namespace {

using State = Source::State;

std::string adviceFor(const Source& source) {
    switch (source.state) {
    case State::Missing:
        return "Look for it with --find-files DIR, or name it with --stand-in SOURCE=PATH.";
    case State::Ambiguous:
        return "Choose one with --stand-in SOURCE=PATH.";
    case State::NeedsConsent:
        return "Allow its folder with --allow-read DIR.";
    default:
        return {};
    }
}

void print(const Source& source, const Contents& contents, std::ostream& out) {
    const auto line = [&out](std::string_view indent, const std::string& text) {
        out << message("{}{}\n", indent, oneLine(toUtf16(text)));
    };
    std::vector<std::string> readers;
    readers.reserve(source.readers.size());
    for (const CellId id : source.readers) {
        readers.push_back(toUtf8(contents.displayName(id)));
    }
    line("", source.identity);
    line("  ", message("{}, {}{}{}", wordsFor(source.form), wordsFor(source.state),
                       source.detail.empty() ? "" : ": ", source.detail));
    line("  ", message("read by {}", fmt::join(readers, ", ")));
    if (const std::string advice = adviceFor(source); !advice.empty()) {
        line("  ", advice);
    }
}

ExitStatus run(const Arguments& arguments, Console& console) {
    Workspace workspace(arguments, console, arguments["FILE"]);
    workspace.applyAssignments(arguments);
    const std::vector<Source> sources = workspace.sources();
    for (const Source& source : sources) {
        print(source, workspace.contents(), console.out);
    }
    if (sources.empty()) {
        console.out << "It reads nothing outside itself.\n";
    }
    return ExitStatus::Success;
}

} // namespace

Command sourcesCommand() {
    using enum Parameter::Count;
    return {"sources",
            "Lists the files, folders and connections that queries read, and which are found",
            {{"FILE", "", "A workbook, or an Excel or Power BI file", Required},
             {"--set", "NAME=FORMULA", "Gives a cell another formula first", Any}},
            "  cascade sources samples/orders.xlsx\n"
            "  cascade sources samples/orders.xlsx --find-files samples",
            run};
}

} // namespace cascade::cli
