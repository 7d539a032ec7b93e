#pragma once

#include "platform/files.h"
#include "storage/fingerprint.h"

#include <filesystem>
#include <optional>
#include <span>
#include <string>

/// Files in and out. Each function throws a FileError that gives the cause.
namespace cascade {

/// Reads a regular file of at most `limits::binaryLength` bytes.
std::string readWholeFile(const std::filesystem::path& path);
/// Its first `length` bytes, or all if it has fewer.
std::string readStartOfFile(const std::filesystem::path& path, std::size_t length);

/// A regular file of any size, to be read in pieces. Copies share the open file.
class OpenFile {
public:
    explicit OpenFile(const std::filesystem::path& path);

    /// As it was when the file was opened.
    std::uint64_t size() const { return size_; }
    /// As it is now.
    platform::FileStatus status() const;
    /// Returns how many bytes it read, which is fewer than asked for only at the end of the file.
    std::size_t readUpTo(std::uint64_t offset, std::span<char> bytes) const;
    /// Fills all of `bytes`, from that offset.
    void read(std::uint64_t offset, std::span<char> bytes) const;

private:
    platform::ReadOnlyFile file_;
    std::uint64_t size_ = 0;
};

/// Replaces the file in one step: whatever happens, the path holds all of the old bytes or all of
/// the new. The new are on the disk when this returns. Symbolic links are kept, and so is what
/// `platform::copyAttributes` copies.
///
/// Throws FileChanged if there is a file, and it is not the one that is `expected`. No other call
/// of this function, in any process, can come between that check and the replacement.
void writeAtomically(const std::filesystem::path& path, std::string_view bytes,
                     std::optional<Fingerprint> expected = {});

Fingerprint fingerprintOnDisk(const std::filesystem::path& path);

/// A number that changes when the file or folder does. It is 0 if there is none. Never throws.
std::uint64_t diskVersion(const std::filesystem::path& path);

} // namespace cascade
