#include "storage/disk.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/large_arrays.h"
#include "core/runtime/limits.h"
#include "core/text/message.h"
#include "storage/descriptor.h"
#include "storage/file_attributes.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <chrono>
#include <random>
#include <thread>

namespace cascade {
namespace {

namespace fs = std::filesystem;

/// What is read or written between two looks at the CancelScope.
constexpr std::size_t largestTransfer = std::size_t{16} << 20;

/// The file that a chain of symbolic links ends at, whether or not it exists.
fs::path behindLinks(fs::path path) {
    constexpr int mostLinks = 40;
    std::error_code ignored;
    for (int link = 0; fs::is_symlink(path, ignored); ++link) {
        if (link == mostLinks) {
            errno = ELOOP;
            refuseWithErrno("save the file");
        }
        path = path.parent_path() / fs::read_symlink(path, ignored);
    }
    return path;
}

void writeAll(const Descriptor& file, std::string_view bytes) {
    while (!bytes.empty()) {
        CancelScope::check();
        const std::string_view piece = bytes.substr(0, largestTransfer);
        const ssize_t written = ::write(file.number(), piece.data(), piece.size());
        if (written < 0 && errno != EINTR) {
            refuseWithErrno("save the file");
        }
        bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
    }
    if (::fsync(file.number()) != 0) {
        refuseWithErrno("save the file");
    }
}

/// Whether the path still leads to the file that was opened.
bool isStillAt(const Descriptor& file, const fs::path& path) {
    struct stat opened{};
    struct stat named{};
    return ::fstat(file.number(), &opened) == 0 && ::stat(path.c_str(), &named) == 0 &&
           opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

/// Returns false if another holds the lock. Where the file system has none, nobody does.
bool tryToLock(const Descriptor& file) {
    // A byte far past the end, because on some network shares a lock keeps readers out. This kind
    // of lock also holds between threads, and is apart from those of the `flock` command.
    struct flock lock{.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = INT64_MAX, .l_len = 1};
    return ::fcntl(file.number(), F_OFD_SETLK, &lock) == 0 || (errno != EAGAIN && errno != EACCES);
}

void moveOver(const fs::path& draft, const fs::path& target) {
    if (::rename(draft.c_str(), target.c_str()) != 0) {
        refuseWithErrno("save the file");
    }
}

/// Returns false if there is a file already.
bool renameUnlessTaken(const fs::path& draft, const fs::path& target) {
    if (::renameat2(AT_FDCWD, draft.c_str(), AT_FDCWD, target.c_str(), RENAME_NOREPLACE) == 0) {
        return true;
    }
    // Network file systems lack that flag, but a new link is refused in the same way.
    if (errno != EEXIST && ::link(draft.c_str(), target.c_str()) == 0) {
        ::unlink(draft.c_str());
        return true;
    }
    if (errno == EEXIST) {
        return false;
    }
    moveOver(draft, target);
    return true;
}

void requireUnchanged(const fs::path& target, Fingerprint expected) {
    const Fingerprint found = fingerprintOnDisk(target);
    if (found != expected && found != Fingerprint::NoFile) {
        throw FileChanged(
            FileError(expected == Fingerprint::NoFile
                          ? "Not saved: another program has made this file in the meantime."
                          : "Not saved: another program has changed the file since it was read."));
    }
}

/// Returns false if another save is in the way.
bool tryToReplace(const fs::path& draft, const fs::path& target,
                  std::optional<Fingerprint> expected) {
    const Descriptor old(::open(target.c_str(), O_WRONLY | O_CLOEXEC | O_NONBLOCK));
    if (!old.isOpen() && errno == ENOENT) {
        return renameUnlessTaken(draft, target);
    }
    if (!old.isOpen() && errno == EWOULDBLOCK) {
        return false; // A file server is giving up its lease.
    }
    if (!old.isOpen()) {
        refuseWithErrno("save the file");
    }
    // The lock is on the old file, which whoever held it before may have replaced.
    if (!tryToLock(old) || !isStillAt(old, target)) {
        return false;
    }
    if (expected) {
        requireUnchanged(target, *expected);
    }
    moveOver(draft, target);
    return true;
}

void replace(const fs::path& draft, const fs::path& target, std::optional<Fingerprint> expected) {
    using namespace std::chrono_literals;
    const auto end = std::chrono::steady_clock::now() + 10s;
    while (!tryToReplace(draft, target, expected)) {
        if (std::chrono::steady_clock::now() > end) {
            throw FileError("Cannot save the file: another program keeps it locked.");
        }
        CancelScope::check();
        std::this_thread::sleep_for(5ms);
    }
}

Descriptor openRegularFile(const fs::path& path, struct stat& status) {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    if (!file.isOpen() || ::fstat(file.number(), &status) != 0) {
        refuseWithErrno("read the file");
    }
    if (!S_ISREG(status.st_mode)) {
        throw FileError(S_ISDIR(status.st_mode) ? "This is a folder, not a file."
                                                : "This is a device or a pipe, not a file.");
    }
    return file;
}

} // namespace

std::string readStartOfFile(const fs::path& path, std::size_t length) {
    struct stat status{};
    const Descriptor file = openRegularFile(path, status);
    std::string bytes(length, '\0');
    const ssize_t count = ::read(file.number(), bytes.data(), length);
    if (count < 0) {
        refuseWithErrno("read the file");
    }
    bytes.resize(static_cast<std::size_t>(count));
    return bytes;
}

std::string readWholeFile(const fs::path& path) {
    struct stat status{};
    const Descriptor file = openRegularFile(path, status);
    std::string bytes;
    std::size_t filled = 0;
    // One byte more than expected shows the end without a second allocation.
    for (auto size = static_cast<std::size_t>(status.st_size) + 1;; size *= 2) {
        if (std::max(filled, size - 1) > limits::binaryLength) {
            throw FileError(message("The file is larger than the limit of {} GiB.",
                                    limits::binaryLength >> 30));
        }
        reserveLarge(bytes, size);
        bytes.resize(size);
        while (filled < size) {
            CancelScope::check();
            const ssize_t count = ::read(file.number(), bytes.data() + filled,
                                         std::min(size - filled, largestTransfer));
            if (count == 0) {
                bytes.resize(filled);
                return bytes;
            }
            if (count < 0 && errno != EINTR) {
                refuseWithErrno("read the file");
            }
            filled += static_cast<std::size_t>(std::max<ssize_t>(count, 0));
        }
    }
}

OpenFile::OpenFile(const fs::path& path) {
    struct stat status{};
    file_ = std::make_shared<const Descriptor>(openRegularFile(path, status));
    size_ = static_cast<std::uint64_t>(status.st_size);
}

void OpenFile::read(std::uint64_t offset, std::span<char> bytes) const {
    for (std::size_t filled = 0; filled < bytes.size();) {
        const ssize_t count = ::pread(file_->number(), bytes.data() + filled, bytes.size() - filled,
                                      static_cast<off_t>(offset + filled));
        if (count == 0) {
            throw FileError("Cannot read the file: another program is changing it.");
        }
        if (count < 0 && errno != EINTR) {
            refuseWithErrno("read the file");
        }
        filled += static_cast<std::size_t>(std::max<ssize_t>(count, 0));
    }
}

void writeAtomically(const fs::path& path, std::string_view bytes,
                     std::optional<Fingerprint> expected) {
    const fs::path target = behindLinks(path);
    struct stat original{};
    const bool exists = ::stat(target.c_str(), &original) == 0;
    if (exists && !S_ISREG(original.st_mode)) {
        throw FileError("Cannot save the file: that is a folder or a device.");
    }
    // A rename would replace a read-only file without asking.
    if (exists && ::access(target.c_str(), W_OK) != 0) {
        refuseWithErrno("save the file");
    }

    const fs::path folder = target.has_parent_path() ? target.parent_path() : ".";
    const fs::path draft = folder / message(".cascade-{:08x}.tmp", std::random_device()());
    const mode_t mode = exists ? S_IRUSR | S_IWUSR : DEFFILEMODE;
    const Descriptor file(::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
    if (!file.isOpen()) {
        refuseWithErrno("save the file");
    }
    try {
        if (exists) {
            copyAttributes(target, file);
        }
        writeAll(file, bytes);
        replace(draft, target, expected);
    } catch (...) {
        ::unlink(draft.c_str());
        throw;
    }
    const Descriptor entries(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (entries.isOpen()) {
        ::fsync(entries.number());
    }
}

Fingerprint fingerprintOnDisk(const fs::path& path) {
    if (std::error_code failure; !fs::exists(path, failure) && !failure) {
        return Fingerprint::NoFile;
    }
    return fingerprintOf(readWholeFile(path));
}

std::uint64_t diskVersion(const fs::path& path) {
    struct stat status{};
    if (::stat(path.c_str(), &status) != 0) {
        return 0;
    }
    return std::hash<std::string>()(message("{} {} {} {} {} {}", status.st_ino, status.st_size,
                                            status.st_mtim.tv_sec, status.st_mtim.tv_nsec,
                                            status.st_ctim.tv_sec, status.st_ctim.tv_nsec)) |
           1U;
}

} // namespace cascade
