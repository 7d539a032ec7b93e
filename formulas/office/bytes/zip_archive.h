#pragma once

#include "core/values/binary.h"

#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

/// The containers and spreadsheets of Microsoft's file formats. They know neither language. Their
/// loops end through the CancelScope.
namespace cascade::office {

/// The message is a clause about the archive: "its part 'a.xml' is damaged".
class BadArchive : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

class EncryptedArchive : public BadArchive {
public:
    EncryptedArchive() : BadArchive("it is encrypted with a password. Save a copy that has none") {}
};

/// A zip archive. A part is found whatever the case and the slashes of its name. Copies share the
/// open archive, and are for one thread at a time. Each function throws BadArchive.
class ZipArchive {
public:
    static constexpr std::string_view signature = "PK\3\4";

    /// Fills all of the span with the file's bytes from an offset. What it throws is passed on.
    using Fetch = std::function<void(std::uint64_t, std::span<char>)>;
    class PartReader;

    explicit ZipArchive(Ref<const Binary> file);
    /// Of a file that is not in memory.
    ZipArchive(std::uint64_t fileSize, Fetch fetch);

    /// With forward slashes, in the archive's order.
    const std::vector<std::string>& parts() const;
    bool has(const std::string& part) const;
    /// Throws LimitExceeded if the part expands past `limits::binaryLength`.
    std::string read(const std::string& part) const;
    /// For a part that may be too large to hold. Its size counts as in `checkExpansion`.
    PartReader open(const std::string& part) const;
    /// For what is unpacked from the archive piece by piece, and so costs time but no memory.
    /// Throws LimitExceeded if it is past `limits::binaryLength` and out of proportion to the
    /// archive.
    void checkExpansion(std::uint64_t size) const;

private:
    struct State;

    std::shared_ptr<State> state_;
};

/// Reads a part from its start. The checksum is verified with the last byte, so what came before is
/// not yet known to be sound. Asking for more than remains throws BadArchive.
class ZipArchive::PartReader {
public:
    PartReader(PartReader&&) = default;
    PartReader& operator=(PartReader&&) = default;

    std::uint64_t position() const { return position_; }
    std::uint64_t remaining() const { return size_ - position_; }
    std::string take(std::size_t count);
    void skip(std::uint64_t count);

private:
    friend ZipArchive;
    struct Entry;

    PartReader(std::shared_ptr<State> archive, const std::string& part);
    void fill(std::span<char> bytes);

    std::shared_ptr<Entry> entry_;
    std::uint64_t size_ = 0;
    std::uint64_t position_ = 0;
};

} // namespace cascade::office
