#include "cli/command_documents.h"
#include "cli/command_line.h"
#include "core/language/authoring.h"
#include "core/text/message.h"
#include "core/text/spelling.h"
#include "workbook/languages.h"

#include <algorithm>
#include <map>
#include <ostream>

namespace cascade::cli {
namespace {

using Families = std::map<std::string, std::vector<const LibraryEntry*>>;

Families familiesOf(const Language& language) {
    Families families;
    for (const LibraryEntry& entry : language.authoring().library()) {
        families[entry.family].push_back(&entry);
    }
    return families;
}

std::string indented(std::string text) {
    for (std::size_t end = text.find('\n'); end != std::string::npos;
         end = text.find('\n', end + 1)) {
        text.insert(end + 1, "    ");
    }
    return "    " + text + '\n';
}

std::string describe(const LibraryEntry& entry, std::string_view heading) {
    std::string text =
        message("{}\n\n{}\n{}{}\n", heading, indented(entry.signature), entry.description,
                entry.isExtension ? " (Cascade's extension.)" : "");
    if (!entry.example.empty()) {
        text += '\n' + indented(entry.example);
        text += entry.exampleResult.empty() ? "" : indented("// " + entry.exampleResult);
    }
    return text;
}

/// A Markdown page of the whole library.
void writeReference(const Language& language, std::ostream& out) {
    out << message("# {} reference\n\nWritten by `cascade help --reference {}` from the library's "
                   "declarations. A test runs every example.\n",
                   language.name(), language.id());
    for (const auto& [family, entries] : familiesOf(language)) {
        out << "\n## " << family << '\n';
        for (const LibraryEntry* entry : entries) {
            out << '\n' << describe(*entry, "### " + entry->name);
        }
    }
}

void writeIndex(std::ostream& out) {
    constexpr std::size_t width = 100;
    out << "'cascade help NAME' describes a function, and 'cascade --help' lists the commands.\n";
    for (const Language* language : allLanguages()) {
        for (const auto& [family, entries] : familiesOf(*language)) {
            out << message("\n{}: {}\n", language->name(), family);
            std::string line;
            for (const LibraryEntry* entry : entries) {
                if (line.size() + entry->name.size() + 2 > width) {
                    out << std::exchange(line, {}) << '\n';
                }
                line += "  " + entry->name;
            }
            out << line << '\n';
        }
    }
}

void writeEntries(const std::string& name, std::ostream& out) {
    SpellingSuggester suggester(toUtf16(name));
    bool found = false;
    for (const Language* language : allLanguages()) {
        for (const LibraryEntry& entry : language->authoring().library()) {
            suggester.consider(toUtf16(entry.name));
            if (entry.name == name) {
                out << (std::exchange(found, true) ? "\n" : "")
                    << describe(entry,
                                message("{} ({}: {})", name, language->name(), entry.family));
            }
        }
    }
    if (!found) {
        throw UsageError(message("Neither library has '{}'.{}", name, suggester.hint()));
    }
}

ExitStatus run(const Arguments& arguments, Console& console) {
    const std::vector<Command> commands = allCommands();
    if (arguments.has("--reference")) {
        const std::string subject = arguments.choice("--reference", {"fx", "m", "man", "bash"});
        if (const Language* language = languageWithId(subject)) {
            writeReference(*language, console.out);
        } else {
            console.out << (subject == "man" ? manualPage() : bashCompletion());
        }
    } else if (!arguments.has("NAME")) {
        writeIndex(console.out);
    } else if (std::ranges::count(commands, arguments["NAME"], &Command::name) > 0) {
        return runCommandLine({arguments["NAME"], "--help"}, console);
    } else {
        writeEntries(arguments["NAME"], console.out);
    }
    return ExitStatus::Success;
}

} // namespace

Command helpCommand() {
    return {"help",
            "Describes a function of either language, or lists them all",
            {{"NAME", "", "A function, a constant or a command"},
             {"--reference", "fx|m|man|bash",
              "Writes a whole library as Markdown, the manual page, or the shell's completion"}},
            "  cascade help LookUp\n"
            "  cascade help Table.Group",
            run};
}

} // namespace cascade::cli
