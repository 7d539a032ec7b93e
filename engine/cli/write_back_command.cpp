#include "cli/workspace.h"
#include "core/text/message.h"
#include "foreign/write_back/write_back.h"

#include <ostream>

namespace cascade::cli {
namespace {

foreign::WriteBack writerFor(const std::string& project, const Contents& opened) {
    if (std::optional<foreign::WriteBack> writer = foreign::WriteBack::into(project, opened)) {
        return std::move(*writer);
    }
    throw UsageError(message("{}: Queries are written back only into TMDL, or a folder of .pq "
                             "files. For any other file, use 'cascade copy-query', and paste into "
                             "the Power Query editor.",
                             project));
}

/// A workbook does not record what the project held when it was made from it. So only the files'
/// dates can tell that a difference may be somebody else's work.
void refuseIfNewer(const foreign::WritePlan& plan, const std::string& workbook) {
    for (const foreign::WritePlan::Change& change : plan.changes) {
        std::error_code isMissing;
        const auto written = std::filesystem::last_write_time(change.file, isMissing);
        if (change.kind != foreign::WritePlan::Change::Kind::NewQuery && !isMissing &&
            written > std::filesystem::last_write_time(workbook)) {
            throw FileError(message("{}: Nothing was written: this file is newer than {}, so '{}' "
                                    "may hold another program's change. Compare with --dry-run, "
                                    "and add --force to write over it.",
                                    change.file.string(), workbook, change.query));
        }
    }
}

ExitStatus run(const Arguments& arguments, Console& console) {
    const std::string& file = arguments["FILE"];
    const std::string project = arguments.find("--into").value_or(file);
    Workspace workspace(arguments, console, file);
    std::error_code ignored;
    const bool isProjectItself = std::filesystem::equivalent(file, project, ignored);
    foreign::WriteBack writer = isProjectItself
                                    ? writerFor(project, workspace.contents())
                                    : writerFor(project, foreign::open(project).contents);
    workspace.applyAssignments(arguments);

    const foreign::WritePlan plan = writer.plan(workspace.contents());
    const bool isDryRun = arguments.has("--dry-run");
    if (!isDryRun) {
        if (!isProjectItself && !arguments.has("--force")) {
            refuseIfNewer(plan, file);
        }
        writer.write(plan);
    }
    for (const foreign::WritePlan::Change& change : plan.changes) {
        console.out << message("{} {}: {}\n", isDryRun ? "Would write" : "Wrote",
                               change.file.string(), change.describe());
    }
    for (const std::string& reason : plan.notWritten) {
        console.out << message("Not written: {}\n", reason);
    }
    if (plan.changes.empty() && plan.notWritten.empty()) {
        console.out << "The project has these queries already.\n";
    }
    return plan.notWritten.empty() ? ExitStatus::Success : ExitStatus::Findings;
}

} // namespace

Command writeBackCommand() {
    using enum Parameter::Count;
    return {"write-back",
            "Writes edited queries into a TMDL project or a folder of .pq files",
            {{"FILE", "", "A workbook that was saved from the project, or the project", Required},
             {"--into", "PROJECT", "The project or folder to change. Default: FILE"},
             {"--set", "NAME=FORMULA", "Gives a cell another formula first", Any},
             {"--dry-run", "", "Only lists what would change"},
             {"--force", "", "Writes even into files that are newer than the workbook"}},
            "  cascade write-back sales.cascade --into Sales.pbip --dry-run\n"
            "  cascade write-back Sales.pbip --set 'Server=\"test\"'",
            run};
}

} // namespace cascade::cli
