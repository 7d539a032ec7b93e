#include "storage/disk.h"

#include "core/cancel_scope.h"
#include "core/large_arrays.h"
#include "core/limits.h"
#include "core/message.h"
#include "storage/file_error.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <random>

namespace cascade {
namespace {

namespace fs = std::filesystem;

/// What is read or written between two looks at the CancelScope.
constexpr std::size_t largestTransfer = std::size_t{16} << 20;

[[noreturn]] void refuse(std::string_view doing) {
    throw FileError(message("Cannot {}: {}.", doing, std::generic_category().message(errno)));
}

class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() {
        if (isOpen()) {
            ::close(number_);
        }
    }

    bool isOpen() const { return number_ >= 0; }
    int number() const { return number_; }

private:
    int number_;
};

/// The file that a chain of symbolic links ends at, whether or not it exists.
fs::path behindLinks(fs::path path) {
    constexpr int mostLinks = 40;
    std::error_code ignored;
    for (int link = 0; fs::is_symlink(path, ignored); ++link) {
        if (link == mostLinks) {
            errno = ELOOP;
            refuse("save the file");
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
            refuse("save the file");
        }
        bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
    }
    if (::fsync(file.number()) != 0) {
        refuse("save the file");
    }
}

void copyPermissions(const struct stat& original, const Descriptor& file) {
    // Only a privileged process may give a file away, but a member may keep its group.
    if (::fchown(file.number(), original.st_uid, original.st_gid) != 0) {
        std::ignore = ::fchown(file.number(), static_cast<uid_t>(-1), original.st_gid);
    }
    // Some file systems have no permissions to set.
    std::ignore = ::fchmod(file.number(), original.st_mode & ALLPERMS);
}

} // namespace

std::string readWholeFile(const fs::path& path) {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    struct stat status{};
    if (!file.isOpen() || ::fstat(file.number(), &status) != 0) {
        refuse("read the file");
    }
    if (!S_ISREG(status.st_mode)) {
        throw FileError(S_ISDIR(status.st_mode) ? "This is a folder, not a file."
                                                : "This is a device or a pipe, not a file.");
    }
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
                refuse("read the file");
            }
            filled += static_cast<std::size_t>(std::max<ssize_t>(count, 0));
        }
    }
}

void writeAtomically(const fs::path& path, std::string_view bytes) {
    const fs::path target = behindLinks(path);
    struct stat original{};
    const bool exists = ::stat(target.c_str(), &original) == 0;
    if (exists && !S_ISREG(original.st_mode)) {
        throw FileError("Cannot save the file: that is a folder or a device.");
    }
    // A rename would replace a read-only file without asking.
    if (exists && ::access(target.c_str(), W_OK) != 0) {
        refuse("save the file");
    }

    const fs::path folder = target.has_parent_path() ? target.parent_path() : ".";
    const fs::path draft = folder / message(".cascade-{:08x}.tmp", std::random_device()());
    const mode_t mode = exists ? S_IRUSR | S_IWUSR : DEFFILEMODE;
    const Descriptor file(::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
    if (!file.isOpen()) {
        refuse("save the file");
    }
    try {
        if (exists) {
            copyPermissions(original, file);
        }
        writeAll(file, bytes);
        if (::rename(draft.c_str(), target.c_str()) != 0) {
            refuse("save the file");
        }
    } catch (...) {
        ::unlink(draft.c_str());
        throw;
    }
    const Descriptor entries(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (entries.isOpen()) {
        ::fsync(entries.number());
    }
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
