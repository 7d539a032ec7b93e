#include "platform/file_attributes.h"
#include "platform/file_handle_posix.h"
#include "platform/replacement_file.h"

#include <sys/stat.h>

#include <cstdio>

namespace cascade::platform {
namespace {

namespace fs = std::filesystem;

/// Whether the path still leads to the file that was opened.
bool isStillAt(const FileHandle& file, const fs::path& path) {
    struct stat opened{};
    struct stat named{};
    return ::fstat(file.number(), &opened) == 0 && ::stat(path.c_str(), &named) == 0 &&
           opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

/// Returns false if another holds the lock. Where the file system has none, nobody does.
bool tryToLock(const FileHandle& file) {
    // A byte far past the end, because on some network shares a lock keeps readers out. This kind
    // of lock also holds between threads, and is apart from those of the `flock` command.
    struct flock lock{.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = INT64_MAX, .l_len = 1};
    return ::fcntl(file.number(), F_OFD_SETLK, &lock) == 0 || (errno != EAGAIN && errno != EACCES);
}

void moveOver(const fs::path& draft, const fs::path& target) {
    if (::rename(draft.c_str(), target.c_str()) != 0) {
        throwErrno();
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

void flushFolderOf(const fs::path& file) {
    const FileHandle folder(file.has_parent_path() ? file.parent_path() : ".",
                            O_RDONLY | O_DIRECTORY);
    if (folder.isOpen()) {
        ::fsync(folder.number());
    }
}

} // namespace

ReplacementFile::ReplacementFile(fs::path path, fs::path target)
    : path_(std::move(path)), target_(std::move(target)) {
    const bool exists = statusOf(target_).has_value();
    // A rename would replace a read-only file without asking.
    if (exists && ::access(target_.c_str(), W_OK) != 0) {
        throwErrno();
    }
    const mode_t mode = exists ? S_IRUSR | S_IWUSR : DEFFILEMODE;
    handle_ = std::make_unique<const FileHandle>(path_, O_WRONLY | O_CREAT | O_EXCL, mode);
    if (!handle_->isOpen()) {
        throwErrno();
    }
    try {
        if (exists) {
            copyAttributes(target_, *handle_);
        }
    } catch (...) {
        ::unlink(path_.c_str());
        throw;
    }
}

ReplacementFile::~ReplacementFile() {
    if (!hasReplaced_) {
        ::unlink(path_.c_str());
    }
}

void ReplacementFile::append(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(handle_->number(), bytes.data(), bytes.size());
        if (written >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(written));
        } else if (errno != EINTR) {
            throwErrno();
        }
    }
}

void ReplacementFile::flush() {
    if (::fsync(handle_->number()) != 0) {
        throwErrno();
    }
}

bool ReplacementFile::tryToReplace(const std::function<void()>& check) {
    hasReplaced_ = tryToRename(check);
    if (hasReplaced_) {
        flushFolderOf(target_);
    }
    return hasReplaced_;
}

bool ReplacementFile::tryToRename(const std::function<void()>& check) const {
    const FileHandle old(target_, O_WRONLY | O_NONBLOCK);
    if (!old.isOpen() && errno == ENOENT) {
        return renameUnlessTaken(path_, target_);
    }
    if (!old.isOpen() && errno == EWOULDBLOCK) {
        return false; // A file server is giving up its lease.
    }
    if (!old.isOpen()) {
        throwErrno();
    }
    // The lock is on the old file, which whoever held it before may have replaced.
    if (!tryToLock(old) || !isStillAt(old, target_)) {
        return false;
    }
    check();
    moveOver(path_, target_);
    return true;
}

} // namespace cascade::platform
