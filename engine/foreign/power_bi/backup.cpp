#include "foreign/power_bi/backup.h"

#include "core/runtime/limits.h"
#include "core/text/message.h"
#include "foreign/power_bi/decoding/damage.h"
#include "foreign/power_bi/decoding/plain_lz77.h"
#include "foreign/reading/byte_reader.h"
#include "office/markup/xml_status.h"

#include <boost/crc.hpp>
#include <pugixml.hpp>

namespace cascade::foreign::power_bi {
namespace {

struct Header {
    std::uint64_t directoryOffset = 0;
    std::uint64_t directorySize = 0;
    bool hasChecksums = false;
    bool compressesFiles = false;
};

pugi::xml_document parsed(std::string_view xml, const char* rootName, std::string_view what) {
    pugi::xml_document document;
    if (!office::isWellFormed(document.load_buffer(xml.data(), xml.size())) ||
        !document.child(rootName)) {
        refuseDamaged(message("its {} cannot be read", what));
    }
    return document;
}

Header readHeader(Container& container) {
    constexpr std::size_t headerSize = 4'096;
    const std::string page = container.read(0, headerSize);
    const std::string signature = backupSignature();
    if (!page.starts_with(signature)) {
        refuseDamaged("it holds no backup");
    }
    const pugi::xml_document document =
        parsed(page.substr(signature.size()), "BackupLog", "header");
    const auto field = [&](const char* name) {
        return document.document_element().child(name).text();
    };
    if (field("EncryptionFlag").as_bool()) {
        throw FileError("The report's data model is encrypted. Open the file in Power BI Desktop, "
                        "and export it as a template (pbit).");
    }
    return {.directoryOffset = field("m_cbOffsetHeader").as_ullong(),
            .directorySize = field("DataSize").as_ullong(),
            .hasChecksums = field("ErrorCode").as_bool(),
            .compressesFiles = field("ApplyCompression").as_bool()};
}

std::string withoutChecksum(std::string file) {
    const std::size_t size = file.size() - std::min(file.size(), sizeof(std::uint32_t));
    const std::string complaint = damageMessage("a file in it fails its checksum");
    ByteReader end(std::string_view(file).substr(size), complaint);
    if (end.number<std::uint32_t>() !=
        boost::crc<32, 0x04C1'1DB7, 0xFFFF'FFFF, 0xFFFF'FFFF, false, false>(file.data(), size)) {
        throw FileError(complaint);
    }
    file.resize(size);
    return file;
}

std::string unpacked(std::string_view file) {
    const std::string complaint = damageMessage("its database is cut short");
    std::string bytes;
    for (ByteReader reader(file, complaint); !reader.isAtEnd();) {
        const std::size_t size = reader.number<std::uint16_t>();
        const std::string_view piece = reader.take(reader.number<std::uint16_t>());
        limits::checkBinaryLength(static_cast<double>(bytes.size() + size));
        bytes += piece.size() == size ? std::string(piece) : decodePlainLz77(piece, size);
    }
    return bytes;
}

/// The directory knows a file only by a key. The log gives the keys their names.
std::optional<std::string> keyOfDatabase(std::string_view log) {
    const pugi::xml_document document = parsed(log, "BackupLog", "list of files");
    for (const pugi::xml_node group : document.document_element().child("FileGroups")) {
        for (const pugi::xml_node file : group.child("FileList")) {
            if (std::string_view(file.child_value("Path")).ends_with("metadata.sqlitedb")) {
                return file.child_value("StoragePath");
            }
        }
    }
    return std::nullopt;
}

class Backup {
public:
    explicit Backup(Container& container)
        : container_(container), header_(readHeader(container)),
          directory_(parsed(container.read(header_.directoryOffset, header_.directorySize),
                            "VirtualDirectory", "directory")) {}

    std::optional<std::string> database() {
        const std::optional<std::string> key = keyOfDatabase(storedFile("LOG"));
        if (!key) {
            return std::nullopt;
        }
        return header_.compressesFiles ? unpacked(storedFile(*key)) : storedFile(*key);
    }

private:
    std::string storedFile(std::string_view key) {
        for (const pugi::xml_node entry : directory_.document_element()) {
            if (entry.child_value("Path") == key) {
                std::string file =
                    container_.read(entry.child("m_cbOffsetHeader").text().as_ullong(),
                                    entry.child("Size").text().as_ullong());
                return header_.hasChecksums ? withoutChecksum(std::move(file)) : std::move(file);
            }
        }
        refuseDamaged("a file is missing from its directory");
    }

    Container& container_;
    Header header_;
    pugi::xml_document directory_;
};

} // namespace

std::optional<std::string> readDatabaseImage(Container& container) {
    return Backup(container).database();
}

} // namespace cascade::foreign::power_bi
