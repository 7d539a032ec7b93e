#include "cli/file_options.h"

#include "core/text/message.h"
#include "sources/file_finder.h"
#include "storage/disk_file_system.h"

namespace cascade::cli {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> foldersOf(const Arguments& arguments, std::string_view option) {
    std::vector<std::string> folders;
    for (const std::string& folder : arguments.all(option)) {
        if (std::error_code ignored; !fs::is_directory(folder, ignored)) {
            throw UsageError(message("{} takes a folder, and '{}' is none.", option, folder));
        }
        folders.push_back(AllowedFolders::realPath(folder));
    }
    return folders;
}

/// Either side may hold an `=` too, so the path is the shortest end that exists.
StandIn standInOf(const std::string& assignment) {
    const std::size_t last = assignment.rfind('=');
    if (last == std::string::npos || last == 0 || last + 1 == assignment.size()) {
        throw UsageError(message("--stand-in takes SOURCE=PATH, not '{}'.", assignment));
    }
    for (std::size_t equals = last; equals != std::string::npos && equals > 0;
         equals = assignment.rfind('=', equals - 1)) {
        if (std::error_code ignored; fs::exists(assignment.substr(equals + 1), ignored)) {
            return {assignment.substr(0, equals),
                    AllowedFolders::realPath(assignment.substr(equals + 1))};
        }
    }
    throw UsageError(message("--stand-in names '{}', and there is no such file or folder.",
                             assignment.substr(last + 1)));
}

} // namespace

void applyFileOptions(const Arguments& arguments, const fs::path& home, WorkbookOptions& options) {
    const auto files = std::make_shared<DiskFileSystem>(home);
    files->allow(".");
    for (const std::string& folder : foldersOf(arguments, "--allow-read")) {
        files->allow(folder);
    }
    for (const std::string& assignment : arguments.all("--stand-in")) {
        files->allow(options.standIns.emplace_back(standInOf(assignment)).path);
    }
    if (const std::vector<std::string> folders = foldersOf(arguments, "--find-files");
        !folders.empty()) {
        for (const std::string& folder : folders) {
            files->allow(folder);
        }
        options.finder = std::make_shared<FileFinder>(files, folders, files->home().string());
    }
    options.files = files;
}

} // namespace cascade::cli
