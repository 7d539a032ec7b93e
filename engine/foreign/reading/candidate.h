#pragma once

#include "storage/file_error.h"

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

namespace cascade::office {
class ZipArchive;
}

namespace cascade::foreign {

/// The file or folder that is to be opened, as the readers look at it in turn. It is read once,
/// and no further than they ask. Each function throws FileError.
class Candidate {
public:
    explicit Candidate(std::filesystem::path path);
    /// A file that is not on the disk.
    Candidate(std::filesystem::path path, std::string bytes);

    const std::filesystem::path& path() const { return path_; }
    bool isFolder() const { return isFolder_; }
    /// The first few thousand bytes. Empty for a folder.
    std::string_view start() const { return start_; }
    /// Those as text, by their byte-order mark or else as UTF-8 or UTF-16.
    std::u16string startAsText() const;
    const std::string& bytes();
    /// Null unless it begins as a zip archive does. Its parts stay on the disk until they are read.
    /// Throws office::BadArchive.
    const office::ZipArchive* archive();

private:
    std::filesystem::path path_;
    bool isFolder_ = false;
    std::string start_;
    std::optional<std::string> bytes_;
    std::shared_ptr<const office::ZipArchive> archive_;
};

} // namespace cascade::foreign
