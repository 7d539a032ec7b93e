#pragma once

#include "core/evaluation/file_system.h"
#include "storage/allowed_folders.h"

#include <filesystem>
#include <mutex>
#include <optional>
#include <set>
#include <vector>

namespace cascade {

/// The real disk, as far as a workbook may read it: inside the allowed folders, after `..` and
/// symbolic links are followed. No error, listing or version tells what exists outside them.
class DiskFileSystem final : public FileSystem {
public:
    /// Relative paths start at `home`, which is allowed.
    explicit DiskFileSystem(const std::filesystem::path& home);

    const std::filesystem::path& home() const { return home_; }
    /// Changes the `version` of what it lets in, so Calculator::noteChangedFiles finds the readers.
    void allow(const std::filesystem::path& folder);
    /// The folders that formulas were refused, and that are still not allowed.
    std::set<std::filesystem::path> refusedFolders() const;
    /// Where a formula's path leads, if it may be read.
    std::optional<std::filesystem::path> resolve(const std::string& path) const;

    Ref<const Binary> read(const std::string& path) const override;
    std::vector<FolderEntry> list(const std::string& path) const override;
    std::uint64_t version(const std::string& path) const override;
    std::optional<std::string> locate(const std::string& path) const override;

private:
    using Destination = AllowedFolders::Destination;

    std::optional<Destination> destinationOf(const std::string& path) const;
    /// Where an entry of an allowed folder leads, if it may be read.
    std::optional<std::filesystem::path> resolveEntry(const std::filesystem::path& entry) const;
    std::filesystem::path admit(const std::string& path, bool isFolder) const;

    std::filesystem::path home_;
    mutable std::mutex mutex_;
    AllowedFolders allowed_;
    mutable std::set<std::filesystem::path> refused_;
};

} // namespace cascade
