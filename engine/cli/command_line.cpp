#include "cli/command_line.h"

#include "calculation/budgets.h"
#include "calculation/outcome.h"
#include "core/text/spelling.h"
#include "core/text/unicode.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace cascade::cli {
namespace {

constexpr std::string_view introduction =
    "Cascade calculates workbooks of named Power Fx and Power Query M formulas.";
constexpr std::string_view closing = R"(Try:
  cascade eval 'Round(100 * 1.19, 2)'
  cascade calc samples/loan.cascade --set Rate=0.04 --get Payment
  cascade help Table.Group
'cascade COMMAND --help' has more. The exit status is 0, or 1 for errors in formulas and for
findings, or 2 for bad usage and unreadable files.)";

/// CLI11 would take `-1 + x` for an option, and `[a = 1, b = 2]` for a list of two arguments.
/// No real argument holds a NUL, so one in front makes them plain words.
constexpr char shield = '\0';

bool needsShield(std::string_view word) {
    const bool isOption = word == "-h" || word == "--" ||
                          (word.starts_with("--") && word[2] >= 'a' && word[2] <= 'z');
    return word.empty() || word.starts_with('[') || (word.starts_with('-') && !isOption);
}

void declare(CLI::App& app, const Parameter& parameter, const std::string& group) {
    using Count = Parameter::Count;
    const std::string name(parameter.name);
    const std::string help(parameter.help);
    const bool isOption = name.starts_with("--");
    if (isOption && parameter.value.empty()) {
        app.add_flag(name, help)->group(group)->disable_flag_override();
        return;
    }
    CLI::Option* option = app.add_option(name, CLI::callback_t(), help);
    option->type_name(std::string(parameter.value))->group(group);
    option->required(parameter.count == Count::Required || parameter.count == Count::AtLeastOne);
    if (parameter.count == Count::Any || parameter.count == Count::AtLeastOne) {
        option->take_all()->expected(1, isOption ? 1 : CLI::detail::expected_max_vector_size);
        option->allow_extra_args(!isOption);
    }
}

Arguments argumentsOf(const CLI::App& app) {
    Arguments arguments;
    for (const CLI::Option* option : app.get_options()) {
        for (const std::string& value : option->results()) {
            arguments.add(option->get_name(), value.substr(value.starts_with(shield) ? 1 : 0));
        }
    }
    return arguments;
}

ExitStatus run(const Command& command, const Arguments& arguments, Console& console) {
    const auto fail = [&console](std::string_view why, ExitStatus status) {
        console.err << why << '\n';
        return status;
    };
    try {
        limitProcessMemory(arguments.positiveNumber("--memory"));
        ExitStatus status = ExitStatus::Success;
        const Value failure = valueOrFailure([&] {
            status = command.run(arguments, console);
            return Value();
        });
        if (failure.isError()) {
            return fail(failure.as<Error>().message.utf8(), ExitStatus::Findings);
        }
        return console.out.flush() ? status
                                   : fail("Cannot write the output.", ExitStatus::BadUsage);
    } catch (const Cancelled&) {
        return fail("The calculation was stopped by --timeout.", ExitStatus::Findings);
    } catch (const std::runtime_error& error) {
        return fail(error.what(), ExitStatus::BadUsage);
    }
}

ExitStatus refuseCommand(const std::string& word, const std::vector<Command>& commands,
                         Console& console) {
    SpellingSuggester suggester(toUtf16(word));
    for (const Command& command : commands) {
        suggester.consider(toUtf16(command.name));
    }
    console.err << "'" << word << "' is not a command." << suggester.hint()
                << " 'cascade --help' lists them.\n";
    return ExitStatus::BadUsage;
}

} // namespace

ExitStatus runCommandLine(std::vector<std::string> words, Console console) {
    const std::vector<Command> commands = allCommands();
    CLI::App app(std::string(introduction), "cascade");
    app.set_version_flag("--version", "Cascade " CASCADE_VERSION);
    app.require_subcommand(1)->footer(std::string(closing));
    for (const Command& command : commands) {
        CLI::App* own = app.add_subcommand(std::string(command.name), std::string(command.summary));
        own->footer("Examples:\n" + std::string(command.examples));
        for (const Parameter& parameter : command.parameters) {
            declare(*own, parameter, "Options");
        }
        for (const Parameter& parameter : commonParameters()) {
            declare(*own, parameter, "Options of every command");
        }
    }
    if (words.empty()) {
        console.err << app.help();
        return ExitStatus::BadUsage;
    }
    // The options of every command may also stand before its name.
    std::size_t first = 0;
    while (first + 1 < words.size() && words[first].starts_with("--")) {
        first += words[first].find('=') == std::string::npos ? 2 : 1;
    }
    if (first < words.size()) {
        const auto name = words.begin() + static_cast<std::ptrdiff_t>(first);
        std::rotate(words.begin(), name, name + 1);
    }
    const auto command = std::ranges::find(commands, words.front(), &Command::name);
    if (command == commands.end() && !words.front().starts_with('-')) {
        return refuseCommand(words.front(), commands, console);
    }

    for (std::string& word : words) {
        word.insert(0, needsShield(word) ? 1 : 0, shield);
    }
    std::ranges::reverse(words);
    try {
        app.parse(words);
    } catch (const CLI::ParseError& error) {
        return app.exit(error, console.out, console.err) == 0 ? ExitStatus::Success
                                                              : ExitStatus::BadUsage;
    }
    const CLI::App& chosen = *app.get_subcommands().front();
    return run(*std::ranges::find(commands, chosen.get_name(), &Command::name), argumentsOf(chosen),
               console);
}

} // namespace cascade::cli
