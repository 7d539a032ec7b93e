#include "foreign/reading/text_files.h"

#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "culture/casing.h"
#include "storage/allowed_folders.h"
#include "storage/disk.h"
#include "storage/files.h"
#include "storage/text_file.h"

#include <algorithm>

namespace cascade::foreign {
namespace {

namespace fs = std::filesystem;

class FolderWalk {
public:
    FolderWalk(const fs::path& root, std::vector<FileWarning>& warnings)
        : root_(AllowedFolders::realPath(root)), warnings_(warnings) {}

    std::vector<fs::path> files() && {
        while (!waiting_.empty()) {
            const fs::path folder = std::move(waiting_.back());
            waiting_.pop_back();
            list(folder);
        }
        std::ranges::sort(files_);
        return std::move(files_);
    }

private:
    static constexpr std::size_t mostEntries = 50'000;

    void list(const fs::path& folder) {
        std::error_code failure;
        for (fs::directory_iterator entry(root_ / folder, failure);
             !failure && entry != fs::directory_iterator(); entry.increment(failure)) {
            CancelScope::check();
            if (++entries_ > mostEntries) {
                throw FileError(message("This folder holds over {} files and folders. Open the one "
                                        "inside it that has the queries.",
                                        mostEntries));
            }
            if (const fs::path name = entry->path().filename(); !name.string().starts_with('.')) {
                add(*entry, folder / name);
            }
        }
        if (failure && folder.empty()) {
            throw FileError(message("Cannot read the folder: {}.", failure.message()));
        }
        if (failure) {
            passOver(folder, message("cannot be read ({})", failure.message()));
        }
    }

    void add(const fs::directory_entry& entry, fs::path relative) {
        std::error_code ignored;
        if (entry.is_symlink(ignored) &&
            !AllowedFolders::isInside(AllowedFolders::realPath(entry.path()), root_)) {
            passOver(relative, "is a link that does not stay in this folder");
        } else if (entry.is_regular_file(ignored)) {
            files_.push_back(std::move(relative));
        } else if (entry.is_directory(ignored) && !entry.is_symlink(ignored)) {
            waiting_.push_back(std::move(relative));
        }
    }

    void passOver(const fs::path& relative, std::string_view why) {
        warnings_.push_back({{}, message("'{}' {}, and is left out.", relative.string(), why)});
    }

    fs::path root_;
    std::vector<FileWarning>& warnings_;
    std::vector<fs::path> waiting_{fs::path()};
    std::vector<fs::path> files_;
    std::size_t entries_ = 0;
};

} // namespace

bool hasName(const fs::path& path, std::u16string_view name) {
    return equalsIgnoringCase(toUtf16(path.filename().string()), name);
}

bool isNamedAsOwnFile(const Candidate& candidate) {
    return documentLanguage(candidate.path()) || hasExtension(candidate.path(), u".cascade");
}

std::vector<fs::path> listFiles(const fs::path& folder, std::vector<FileWarning>& warnings) {
    return FolderWalk(folder, warnings).files();
}

void readMember(const fs::path& folder, const fs::path& relative,
                std::vector<FileWarning>& warnings,
                FunctionRef<void(std::string_view, std::vector<FileWarning>&)> read) {
    std::vector<FileWarning> own;
    try {
        read(decodeTextFile(readWholeFile(folder / relative), own), own);
    } catch (const FileError& error) {
        // Without the position, which the caller would take for one in what was opened.
        throw FileError(error.in(relative.string()).what());
    }
    for (const auto& [position, text] : own) {
        warnings.push_back({{}, locatedMessage(relative.string(), position, text)});
    }
}

} // namespace cascade::foreign
