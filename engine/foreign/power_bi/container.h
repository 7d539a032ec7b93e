#pragma once

#include "foreign/power_bi/xpress9/decoder.h"
#include "office/bytes/zip_archive.h"

#include <optional>

namespace cascade::foreign::power_bi {

/// The part `DataModel`, which holds a backup, compressed or not. Gives any stretch of that backup,
/// in memory that does not depend on its size. Throws FileError, and what the archive does.
class Container {
public:
    static constexpr const char* partName = "DataModel";

    /// Reads the part through without decoding it, which verifies its checksum. The last
    /// `keptLength` bytes that were decoded can be read without decoding them again.
    explicit Container(office::ZipArchive archive, std::size_t keptLength = std::size_t{32} << 20);

    std::string read(std::uint64_t offset, std::uint64_t count);

private:
    /// A place from which decoding needs nothing that came before.
    struct Start {
        std::uint64_t inPart = 0;
        std::uint64_t inBackup = 0;
    };

    void surveyChunks(office::ZipArchive::PartReader& part);
    Start lastStartUpTo(std::uint64_t offset) const;
    void restartAt(Start start);
    void advance();
    std::uint64_t keptEnd() const { return keptOffset_ + kept_.size(); }

    office::ZipArchive archive_;
    std::size_t keptLength_;
    bool isCompressed_ = false;
    std::uint64_t backupSize_ = 0;
    std::vector<Start> starts_; ///< Of a compressed backup, in order.

    std::optional<office::ZipArchive::PartReader> part_; ///< At what follows `kept_`.
    xpress9::Decoder decoder_;
    std::string kept_;
    std::uint64_t keptOffset_ = 0;
};

/// What a backup begins with: a byte-order mark, and text in UTF-16.
std::string backupSignature();

} // namespace cascade::foreign::power_bi
