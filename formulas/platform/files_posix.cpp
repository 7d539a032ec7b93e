#include "platform/file_handle_posix.h"
#include "platform/files.h"

#include <sys/stat.h>

#include <climits>

namespace cascade::platform {
namespace {

namespace fs = std::filesystem;

FileTime timeOf(const timespec& time) {
    return {time.tv_sec, time.tv_nsec};
}

FileStatus describe(const struct stat& status) {
    using Type = FileStatus::Type;
    return {.type = S_ISREG(status.st_mode)   ? Type::Regular
                    : S_ISDIR(status.st_mode) ? Type::Folder
                                              : Type::Other,
            .isReadOnly = (status.st_mode & S_IWUSR) == 0,
            .size = static_cast<std::uint64_t>(status.st_size),
            .device = status.st_dev,
            .number = status.st_ino,
            .modified = timeOf(status.st_mtim),
            .accessed = timeOf(status.st_atim),
            .changed = timeOf(status.st_ctim)};
}

} // namespace

std::optional<FileStatus> statusOf(const fs::path& path) {
    struct stat status{};
    return ::stat(path.c_str(), &status) == 0 ? std::optional(describe(status)) : std::nullopt;
}

std::optional<FileTime> creationTimeOf(const fs::path& path) {
    struct statx status{};
    if (::statx(AT_FDCWD, path.c_str(), 0, STATX_BTIME, &status) != 0 ||
        (status.stx_mask & STATX_BTIME) == 0) {
        return std::nullopt;
    }
    return FileTime{status.stx_btime.tv_sec, status.stx_btime.tv_nsec};
}

bool isPossiblePath(const fs::path& path) {
    return path.native().size() < PATH_MAX && path.native().find('\0') == std::string::npos;
}

fs::path folderOfProcesses() {
    return "/proc";
}

// Without O_NONBLOCK, opening a named pipe would wait for a writer.
ReadOnlyFile::ReadOnlyFile(const fs::path& path)
    : handle_(std::make_shared<const FileHandle>(path, O_RDONLY | O_NONBLOCK)) {
    if (!handle_->isOpen()) {
        throwErrno();
    }
}

FileStatus ReadOnlyFile::status() const {
    struct stat status{};
    if (::fstat(handle_->number(), &status) != 0) {
        throwErrno();
    }
    return describe(status);
}

std::size_t ReadOnlyFile::readAt(std::uint64_t offset, std::span<char> bytes) const {
    std::size_t filled = 0;
    while (filled < bytes.size()) {
        const ssize_t count = ::pread(handle_->number(), bytes.data() + filled,
                                      bytes.size() - filled, static_cast<off_t>(offset + filled));
        if (count == 0) {
            break;
        }
        if (count > 0) {
            filled += static_cast<std::size_t>(count);
        } else if (errno != EINTR) {
            throwErrno();
        }
    }
    return filled;
}

} // namespace cascade::platform
