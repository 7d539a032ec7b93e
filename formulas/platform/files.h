#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>

/// Reading files, and asking about them.
namespace cascade::platform {

/// Since the start of 1970, in UTC.
struct FileTime {
    std::int64_t seconds = 0;
    std::int64_t nanoseconds = 0;

    bool operator==(const FileTime&) const = default;
};

struct FileStatus {
    enum class Type : std::uint8_t { Regular, Folder, Other };

    Type type = Type::Other;
    bool isReadOnly = false; ///< For its owner.
    std::uint64_t size = 0;
    /// Together, these tell it from every other file that exists now.
    std::uint64_t device = 0;
    std::uint64_t number = 0;
    FileTime modified;
    FileTime accessed;
    /// The last change of its bytes, name or attributes. Unlike `modified`, no program can set it.
    FileTime changed;
};

/// Follows symbolic links. Empty if there is nothing, or it cannot be reached.
std::optional<FileStatus> statusOf(const std::filesystem::path& path);
/// Empty also if the file system does not record it.
std::optional<FileTime> creationTimeOf(const std::filesystem::path& path);

/// Whether the system takes a path of that length and those characters.
bool isPossiblePath(const std::filesystem::path& path);
/// The folder in which the system shows the running processes. Empty if it has none.
std::filesystem::path folderOfProcesses();

/// The system's own name for an open file. Each platform defines it.
class FileHandle;

/// An open file that can be read at any offset, by several threads at once. Copies share it, and it
/// stays the same file when its path is given to another. Each function throws std::system_error.
class ReadOnlyFile {
public:
    /// Never waits, even for a pipe. It opens a folder or a device too: `status` tells them apart.
    explicit ReadOnlyFile(const std::filesystem::path& path);

    /// As it is now.
    FileStatus status() const;
    /// Returns how many bytes it read, which is fewer than asked for only at the end of the file.
    std::size_t readAt(std::uint64_t offset, std::span<char> bytes) const;

private:
    std::shared_ptr<const FileHandle> handle_;
};

} // namespace cascade::platform
