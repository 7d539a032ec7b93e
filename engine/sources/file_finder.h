#pragma once

#include "core/evaluation/file_system.h"
#include "sources/written_path.h"

#include <map>
#include <memory>
#include <mutex>

namespace cascade {

/// None where the folder cannot be listed.
std::vector<FolderEntry> entriesOrNone(const FileSystem& files, const std::string& folder);

/// Looks under some folders for what a path of another machine names. It lists them once, when
/// first asked. Safe to use from several threads.
class FileFinder {
public:
    /// The folders are full paths that `files` may read. `home` is the workbook's. The entries
    /// that are nearest the top come first, and it lists no further folder once it has so many.
    FileFinder(std::shared_ptr<const FileSystem> files, std::vector<std::string> folders,
               std::string_view home, std::size_t mostEntries = SIZE_MAX);

    /// The files and folders whose paths share the longest end with this one, ignoring case, and of
    /// those the nearest to the workbook. More than one is a tie.
    std::vector<std::string> find(const WrittenPath& path) const;

private:
    struct Entry {
        std::string path;
        bool isFolder = false;
    };
    using Index = std::multimap<std::u16string, Entry>; ///< By the last name, with its case folded.

    const Index& index() const;
    Index gather() const;

    std::shared_ptr<const FileSystem> files_;
    std::vector<std::string> folders_;
    WrittenPath home_;
    std::size_t mostEntries_;
    mutable std::mutex mutex_;
    mutable std::optional<Index> index_;
};

} // namespace cascade
