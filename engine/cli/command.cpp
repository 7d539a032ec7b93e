#include "cli/command.h"

#include "core/text/message.h"
#include "value_text/plain_text.h"

#include <algorithm>

namespace cascade::cli {

std::vector<std::string> Arguments::all(std::string_view name) const {
    std::vector<std::string> found;
    for (auto [entry, end] = values_.equal_range(name); entry != end; ++entry) {
        found.push_back(entry->second);
    }
    return found;
}

std::optional<std::string> Arguments::find(std::string_view name) const {
    return has(name) ? std::optional((*this)[name]) : std::nullopt;
}

std::optional<double> Arguments::positiveNumber(std::string_view name) const {
    if (!has(name)) {
        return std::nullopt;
    }
    const std::optional<Value> number = fromPlainText(Kind::Number, (*this)[name]);
    if (!number || number->asNumber() <= 0) {
        throw UsageError(message("{} takes a number above 0, not '{}'.", name, (*this)[name]));
    }
    return number->asNumber();
}

std::string Arguments::choice(std::string_view name,
                              const std::vector<std::string>& choices) const {
    std::string chosen = find(name).value_or(choices.front());
    if (std::ranges::find(choices, chosen) == choices.end()) {
        std::string list = choices.front();
        for (std::size_t index = 1; index < choices.size(); ++index) {
            list += (index + 1 == choices.size() ? " or " : ", ") + choices[index];
        }
        throw UsageError(message("{} takes {}, not '{}'.", name, list, chosen));
    }
    return chosen;
}

std::vector<Command> allCommands() {
    return {evalCommand(),      calcCommand(),    checkCommand(),   testCommand(),
            sourcesCommand(),   convertCommand(), explainCommand(), localesCommand(),
            seekCommand(),      importCommand(),  exportCommand(),  copyQueryCommand(),
            writeBackCommand(), batchCommand(),   helpCommand()};
}

std::vector<Parameter> commonParameters() {
    return {
        {"--locale", "TAG", "How Power Fx is typed and values are shown. Default: the system's"},
        {"--dialect", "dot|comma", "Power Fx's separators. Default: the locale's"},
        {"--culture", "TAG", "What Text, Value and the like assume. Default: the workbook's"},
        {"--timezone", "NAME", "An IANA time zone. Default: the workbook's"},
        {"--rules", "excel|standard", "Whose order of rows M gives. Default: the workbook's"},
        {"--allow-read", "DIR", "Lets formulas read this folder too", Parameter::Count::Any},
        {"--find-files", "DIR", "Looks here for the files and folders that absolute paths name",
         Parameter::Count::Any},
        {"--stand-in", "SOURCE=PATH", "Reads PATH where a query names SOURCE, or a path in it",
         Parameter::Count::Any},
        {"--timeout", "SECONDS", "Stops a calculation that takes longer"},
        {"--memory", "MIB", "The memory budget. Default: three quarters of the machine's"},
    };
}

} // namespace cascade::cli
