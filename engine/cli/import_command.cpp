#include "cli/text_table.h"
#include "cli/workspace.h"
#include "core/text/counted.h"
#include "core/text/message.h"
#include "import/import.h"
#include "value_text/display.h"
#include "value_text/plain_text.h"
#include "workbook/languages.h"
#include "workbook/name_lookup.h"

#include <array>
#include <ostream>

namespace cascade::cli {
namespace {

namespace fs = std::filesystem;

int wholeNumber(const Arguments& arguments, std::string_view name) {
    constexpr double largest = 1e9;
    const std::optional<Value> value = fromPlainText(Kind::Decimal, arguments[name]);
    if (!value || !value->asDecimal().isInteger() || value->toDouble() < 0 ||
        value->toDouble() > largest) {
        throw UsageError(message("{} takes a whole number, not '{}'.", name, arguments[name]));
    }
    return static_cast<int>(value->toDouble());
}

std::map<Text, Kind> chosenKinds(const Arguments& arguments) {
    constexpr std::array kinds{Kind::Text, Kind::Number,   Kind::Logical,     Kind::Date,
                               Kind::Time, Kind::DateTime, Kind::DateTimeZone};
    std::map<Text, Kind> chosen;
    for (const std::string& assignment : arguments.all("--type")) {
        const std::size_t equals = assignment.rfind('=');
        const auto* const kind = std::ranges::find(kinds, assignment.substr(equals + 1), kindName);
        if (equals == std::string::npos || kind == kinds.end()) {
            throw UsageError(message("--type takes COLUMN=text, number, logical, date, time, "
                                     "datetime or datetimezone, not '{}'.",
                                     assignment));
        }
        chosen[Text::fromUtf8(assignment.substr(0, equals))] = *kind;
    }
    return chosen;
}

ImportChoices chosenReading(const Arguments& arguments) {
    ImportChoices choices{.kinds = chosenKinds(arguments)};
    if (arguments.has("--encoding")) {
        choices.encoding = static_cast<CodePage>(wholeNumber(arguments, "--encoding"));
    }
    if (const std::optional<std::string> delimiter = arguments.find("--delimiter")) {
        const std::u16string text = *delimiter == "tab" ? u"\t" : toUtf16(*delimiter);
        if (text.size() != 1) {
            throw UsageError("--delimiter takes one character, or the word tab.");
        }
        choices.delimiter = text.front();
    }
    if (arguments.has("--quotes")) {
        choices.honoursQuotes = arguments.choice("--quotes", {"yes", "no"}) == "yes";
    }
    if (arguments.has("--skip")) {
        choices.skippedRows = wholeNumber(arguments, "--skip");
    }
    if (arguments.has("--header")) {
        choices.hasHeader = arguments.choice("--header", {"yes", "no"}) == "yes";
    }
    if (arguments.has("--dates")) {
        const std::string order(
            arguments.choice("--dates", {"day-first", "month-first", "year-first"}));
        choices.dayOrder = order == "day-first"     ? DayOrder::DayFirst
                           : order == "month-first" ? DayOrder::MonthFirst
                                                    : DayOrder::YearFirst;
    }
    if (arguments.has("--decimal")) {
        const bool isPoint = arguments.choice("--decimal", {"point", "comma"}) == "point";
        choices.decimalMark = isPoint ? DecimalMark::Point : DecimalMark::Comma;
    }
    if (arguments.has("--member")) {
        choices.member = Text::fromUtf8(arguments["--member"]);
    }
    if (arguments.has("--item")) {
        choices.item = Text::fromUtf8(arguments["--item"]);
    }
    return choices;
}

/// A sentence to follow the assumption's own.
std::string_view howToChoose(Assumption::Topic topic) {
    switch (topic) {
    case Assumption::Topic::DayOrder:
        return " Choose with --dates day-first, --dates month-first or --dates year-first.";
    case Assumption::Topic::DecimalMark:
        return " Choose with --decimal point or --decimal comma.";
    case Assumption::Topic::Encoding:
        return " Choose with --encoding CODEPAGE.";
    case Assumption::Topic::Layout:
        return " Choose with --delimiter, --skip and --header.";
    case Assumption::Topic::Item:
        return " Choose with --item NAME.";
    case Assumption::Topic::Member:
        return " Choose with --member NAME.";
    case Assumption::Topic::Quotes:
        return " Choose with --quotes yes or --quotes no.";
    case Assumption::Topic::Type:
        return " Choose with --type COLUMN=TYPE.";
    case Assumption::Topic::Remark:
        break;
    }
    return "";
}

void report(const ImportPlan& plan, const Text& name, Console& console) {
    TextTable lines;
    for (const auto& [column, kind, misfits, firstMisfit] : plan.columns) {
        const std::string note =
            misfits == 0 ? ""
                         : message("errors: {}, such as '{}'", misfits, oneLine(firstMisfit, 40));
        lines.addRow(
            {{std::u16string(column)}, {toUtf16(kind ? kindName(*kind) : "any")}, {toUtf16(note)}});
    }
    console.out << message("Imported {} as '{}':\n{}",
                           plan.isSampled ? "the file" : counted(plan.rowCount, "row"),
                           oneLine(name), lines.render(2));
    for (const auto& [topic, text] : plan.assumptions) {
        console.out << message("{}{}\n", oneLine(toUtf16(text)), howToChoose(topic));
    }
}

ExitStatus run(const Arguments& arguments, Console& console) {
    const fs::path target = arguments["--into"];
    std::error_code ignored;
    const bool exists = fs::exists(target, ignored);
    Workspace workspace(arguments, console, exists ? arguments.find("--into") : std::nullopt);
    if (!exists) {
        workspace.saveGuard().note(target, Fingerprint::NoFile);
    }
    const Contents& contents = workspace.contents();
    const ImportRequest request{arguments["DATA"], target.parent_path(), chosenReading(arguments),
                                workspace.sharedLocale(), workspace.workbook().options().cancel};
    const Text name = arguments.has("--name")
                          ? Text::fromUtf8(arguments["--name"])
                          : importedCellName(contents, contents.sheets().front().id, request.file);
    if (arguments.has("--name") && locate(contents, name).cell && !arguments.has("--replace")) {
        throw UsageError(message("There is a cell named '{}' already. Choose another --name, or "
                                 "add --replace.",
                                 name));
    }
    ImportPlan plan;
    workspace.withinTimeout([&] { plan = planImport(request); });
    workspace.workbook().set(name, Formula{&mLanguage(), plan.query});
    workspace.save(target, arguments);
    report(plan, name, console);
    if (!DiskFileSystem(request.home).resolve(fs::absolute(request.file, ignored))) {
        console.out << message("The data is outside the workbook's folder, so calculating needs "
                               "--allow-read {}\n",
                               fs::weakly_canonical(fs::absolute(request.file, ignored), ignored)
                                   .parent_path()
                                   .string());
    }
    return ExitStatus::Success;
}

} // namespace

Command importCommand() {
    using enum Parameter::Count;
    return {"import",
            "Adds to a workbook the M query that reads a data file",
            {{"DATA", "", "A CSV, JSON, XML, HTML, Excel, gzip or zip file", Required},
             {"--into", "FILE", "The workbook. It is made if it does not exist", Required},
             {"--name", "NAME", "The new cell. Default: from the data file's name"},
             {"--replace", "", "Replaces the cell of that name"},
             forceParameter(),
             {"--dates", "day-first|month-first|year-first", "How to read 03/04/05"},
             {"--decimal", "point|comma", "How to read 1.234"},
             {"--type", "COLUMN=TYPE",
              "text, number, logical, date, time, datetime or datetimezone", Any},
             {"--item", "NAME", "The sheet, field, element or table that holds the rows"},
             {"--member", "NAME", "The file to read in a zip archive"},
             {"--encoding", "CODEPAGE", "A Windows code page, such as 1252 or 65001"},
             {"--delimiter", "CHARACTER", "Between fields"},
             {"--quotes", "yes|no", "Whether quotes enclose values"},
             {"--skip", "COUNT", "Rows above the header"},
             {"--header", "yes|no", "Whether the first row names the columns"}},
            "  cascade import samples/sales.csv --into report.cascade --name Sales\n"
            "What is not given is detected from all rows.",
            run};
}

} // namespace cascade::cli
