#include "cli/command_documents.h"

#include "cli/command.h"
#include "core/text/message.h"

#include <algorithm>

namespace cascade::cli {
namespace {

bool isOption(const Parameter& parameter) {
    return parameter.name.starts_with("--");
}

std::string roff(std::string_view text) {
    std::string escaped;
    for (const char character : text) {
        if (character == '\'') {
            escaped += "\\(aq";
        } else {
            escaped += character == '-' || character == '\\' ? "\\" : "";
            escaped += character == '\\' ? 'e' : character;
        }
    }
    return escaped;
}

std::string roffList(const std::vector<Parameter>& parameters) {
    std::string list;
    for (const Parameter& parameter : parameters) {
        list += message(".TP\n\\fB{}\\fR \\fI{}\\fR\n\\&{}.\n", roff(parameter.name),
                        roff(parameter.value), roff(parameter.help));
    }
    return list;
}

std::string optionNames(const std::vector<Parameter>& parameters) {
    std::string names;
    for (const Parameter& parameter : parameters) {
        names += isOption(parameter) ? message(" {}", parameter.name) : "";
    }
    return names;
}

/// A `case` branch for each option that takes one of a few words.
std::string choiceBranches(std::string_view command, const std::vector<Parameter>& parameters) {
    std::string branches;
    for (const Parameter& parameter : parameters) {
        std::string words(parameter.value);
        if (words.find('|') != std::string::npos && words.find(',') == std::string::npos) {
            std::ranges::replace(words, '|', ' ');
            branches += message("    {}:{}) words='{}' ;;\n", command, parameter.name, words);
        }
    }
    return branches;
}

} // namespace

std::string manualPage() {
    std::string page = R"(.TH CASCADE 1
.SH NAME
cascade \- calculate workbooks of Power Fx and Power Query M formulas
.SH SYNOPSIS
.B cascade
.I COMMAND
.RI [ OPTIONS ]
.br
.B cascade\-gui
.RI [ FILE ]
.SH COMMANDS
)";
    for (const Command& command : allCommands()) {
        page += message(".SS {}\n{}.\n{}.PP\n.nf\n{}\n.fi\n", command.name, roff(command.summary),
                        roffList(command.parameters), roff(command.examples));
    }
    return page + ".SH OPTIONS OF EVERY COMMAND\n" + roffList(commonParameters()) +
           R"(.SH EXIT STATUS
0 for success, 1 for errors in formulas and for findings, 2 for bad usage and unreadable files.
.SH FILES
The manual is in share/doc/cascade, and the samples are in share/cascade/samples.
)";
}

std::string bashCompletion() {
    std::string commands;
    std::string choices = choiceBranches("*", commonParameters());
    std::string options;
    for (const Command& command : allCommands()) {
        commands += message(" {}", command.name);
        choices += choiceBranches(command.name, command.parameters);
        options += message("    {}:-*) words='--help{}{}' ;;\n", command.name,
                           optionNames(command.parameters), optionNames(commonParameters()));
    }
    return message(R"(_cascade() {{
    local command=${{COMP_WORDS[1]}} word=${{COMP_WORDS[COMP_CWORD]}} words=
    case $command:${{COMP_WORDS[COMP_CWORD - 1]}} in
{}    esac
    case $command:$word in
{}    esac
    ((COMP_CWORD == 1)) && words='--help --version{}'
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _cascade cascade
)",
                   choices, options, commands);
}

} // namespace cascade::cli
