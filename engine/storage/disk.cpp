#include "storage/disk.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/large_arrays.h"
#include "core/runtime/limits.h"
#include "core/text/message.h"
#include "platform/file_attributes.h"
#include "platform/replacement_file.h"
#include "storage/file_error.h"

#include <chrono>
#include <random>
#include <thread>

namespace cascade {
namespace {

namespace fs = std::filesystem;
using FileType = platform::FileStatus::Type;

/// What is read or written between two looks at the CancelScope.
constexpr std::size_t largestTransfer = std::size_t{16} << 20;

/// Makes a FileError of the system's failure. `doing` follows "Cannot".
template <typename Work>
auto attempt(std::string_view doing, const Work& work) {
    try {
        return work();
    } catch (const platform::AttributeFailure& failure) {
        throw FileError(message("Cannot {} with its {}: {}.", doing,
                                failure.name.empty() ? "attributes" : "attribute " + failure.name,
                                failure.code().message()));
    } catch (const std::system_error& failure) {
        throw FileError(message("Cannot {}: {}.", doing, failure.code().message()));
    }
}

template <typename Work>
auto attemptToRead(const Work& work) {
    return attempt("read the file", work);
}

/// The file that a chain of symbolic links ends at, whether or not it exists.
fs::path behindLinks(fs::path path) {
    constexpr int mostLinks = 40;
    std::error_code ignored;
    for (int link = 0; fs::is_symlink(path, ignored); ++link) {
        if (link == mostLinks) {
            throw std::system_error(make_error_code(std::errc::too_many_symbolic_link_levels));
        }
        path = path.parent_path() / fs::read_symlink(path, ignored);
    }
    return path;
}

void writeAll(platform::ReplacementFile& file, std::string_view bytes) {
    for (std::size_t start = 0; start < bytes.size(); start += largestTransfer) {
        CancelScope::check();
        file.append(bytes.substr(start, largestTransfer));
    }
    file.flush();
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

void replace(platform::ReplacementFile& file, const std::function<void()>& check) {
    using namespace std::chrono_literals;
    const auto end = std::chrono::steady_clock::now() + 10s;
    while (!file.tryToReplace(check)) {
        if (std::chrono::steady_clock::now() > end) {
            throw FileError("Cannot save the file: another program keeps it locked.");
        }
        CancelScope::check();
        std::this_thread::sleep_for(5ms);
    }
}

} // namespace

OpenFile::OpenFile(const fs::path& path)
    : file_(attemptToRead([&path] { return platform::ReadOnlyFile(path); })) {
    const platform::FileStatus opened = status();
    if (opened.type != FileType::Regular) {
        throw FileError(opened.type == FileType::Folder
                            ? "This is a folder, not a file."
                            : "This is a device or a pipe, not a file.");
    }
    size_ = opened.size;
}

platform::FileStatus OpenFile::status() const {
    return attemptToRead([this] { return file_.status(); });
}

std::size_t OpenFile::readUpTo(std::uint64_t offset, std::span<char> bytes) const {
    return attemptToRead([&] { return file_.readAt(offset, bytes); });
}

void OpenFile::read(std::uint64_t offset, std::span<char> bytes) const {
    if (readUpTo(offset, bytes) < bytes.size()) {
        throw FileError("Cannot read the file: another program is changing it.");
    }
}

std::string readStartOfFile(const fs::path& path, std::size_t length) {
    const OpenFile file(path);
    std::string bytes(length, '\0');
    bytes.resize(file.readUpTo(0, bytes));
    return bytes;
}

std::string readWholeFile(const fs::path& path) {
    const OpenFile file(path);
    std::string bytes;
    std::size_t filled = 0;
    // One byte more than expected shows the end without a second allocation.
    for (auto size = static_cast<std::size_t>(file.size()) + 1;; size *= 2) {
        if (std::max(filled, size - 1) > limits::binaryLength) {
            throw FileError(message("The file is larger than the limit of {} GiB.",
                                    limits::binaryLength >> 30));
        }
        reserveLarge(bytes, size);
        bytes.resize(size);
        while (filled < size) {
            CancelScope::check();
            const std::size_t wanted = std::min(size - filled, largestTransfer);
            const std::size_t count = file.readUpTo(filled, {bytes.data() + filled, wanted});
            filled += count;
            if (count < wanted) {
                bytes.resize(filled);
                return bytes;
            }
        }
    }
}

void writeAtomically(const fs::path& path, std::string_view bytes,
                     std::optional<Fingerprint> expected) {
    attempt("save the file", [&] {
        const fs::path target = behindLinks(path);
        if (const auto old = platform::statusOf(target); old && old->type != FileType::Regular) {
            throw FileError("Cannot save the file: that is a folder or a device.");
        }
        const std::string name = message(".cascade-{:08x}.tmp", std::random_device()());
        platform::ReplacementFile file(target.parent_path() / name, target);
        writeAll(file, bytes);
        replace(file, [&] {
            if (expected) {
                requireUnchanged(target, *expected);
            }
        });
    });
}

Fingerprint fingerprintOnDisk(const fs::path& path) {
    if (std::error_code failure; !fs::exists(path, failure) && !failure) {
        return Fingerprint::NoFile;
    }
    return fingerprintOf(readWholeFile(path));
}

std::uint64_t diskVersion(const fs::path& path) {
    const std::optional<platform::FileStatus> status = platform::statusOf(path);
    if (!status) {
        return 0;
    }
    return std::hash<std::string>()(message("{} {} {} {} {} {}", status->number, status->size,
                                            status->modified.seconds, status->modified.nanoseconds,
                                            status->changed.seconds, status->changed.nanoseconds)) |
           1U;
}

} // namespace cascade
