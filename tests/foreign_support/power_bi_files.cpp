#include "foreign_support/power_bi_files.h"

#include "core/text/message.h"
#include "foreign_support/xpress9_encoder.h"
#include "support/little_endian.h"

#include <sqlite3.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

namespace cascade::testing {
namespace {

constexpr std::size_t pageSize = 4'096;

std::string withChecksum(const std::string& file) {
    std::uint32_t sum = UINT32_MAX;
    for (const char byte : file) {
        sum ^= std::uint32_t{static_cast<unsigned char>(byte)} << 24U;
        for (int bit = 0; bit < 8; ++bit) {
            sum = sum << 1U ^ (sum >> 31U != 0 ? 0x04C1'1DB7 : 0);
        }
    }
    return file + littleEndian(~sum, 4);
}

/// Finds only runs of one byte, of up to 9.
std::string plainLz77Of(std::string_view bytes) {
    std::string packed;
    for (std::size_t at = 0; at < bytes.size();) {
        std::uint32_t flags = 0;
        std::string tokens;
        for (std::uint32_t flag = 1U << 31U; flag != 0 && at < bytes.size(); flag >>= 1U) {
            const std::string_view next = bytes.substr(at, 9);
            const std::size_t run =
                at == 0 ? 0 : std::min(next.find_first_not_of(bytes[at - 1]), next.size());
            flags |= run >= 3 ? flag : 0;
            tokens += run >= 3 ? littleEndian(run - 3, 2) : std::string(1, bytes[at]);
            at += run >= 3 ? run : 1;
        }
        packed += littleEndian(flags, 4) + tokens;
    }
    return packed;
}

std::string inPackedPieces(std::string_view file) {
    std::string pieces;
    for (std::size_t at = 0; at < file.size(); at += pageSize) {
        const std::string_view piece = file.substr(at, pageSize);
        const std::string packed = plainLz77Of(piece);
        const std::string_view stored = packed.size() < piece.size() ? packed : piece;
        pieces.append(littleEndian(piece.size(), 2) + littleEndian(stored.size(), 2))
            .append(stored);
    }
    return pieces;
}

std::string logOf(const BackupOptions& options) {
    return utf16Bytes(message("\uFEFF<BackupLog><FileGroups><FileGroup><FileList>"
                              "<BackupFile><Path>C:\\m.db\\0.idf</Path>"
                              "<StoragePath>A1</StoragePath></BackupFile>"
                              "<BackupFile><Path>C:\\m.db\\{}</Path>"
                              "<StoragePath>B2</StoragePath></BackupFile>"
                              "</FileList></FileGroup></FileGroups></BackupLog>",
                              options.databaseName));
}

std::string chunksOf(std::string_view bytes, const ContainerOptions& options) {
    const std::vector<std::string> blocks =
        xpress9::encode(bytes, {.blockLength = options.blockLength});
    const std::size_t chunkLength = options.blockLength * options.blocksPerChunk;
    std::string chunks;
    for (std::size_t next = 0; next < blocks.size();) {
        const std::size_t size = bytes.substr(next * options.blockLength, chunkLength).size();
        std::string packed;
        for (std::size_t left = options.blocksPerChunk; left > 0 && next < blocks.size(); --left) {
            packed += blocks[next++];
        }
        chunks += littleEndian(size, 4) + littleEndian(packed.size(), 4) + packed;
    }
    return chunks;
}

} // namespace

std::string sqliteImageOf(const std::string& statements) {
    sqlite3* opened = nullptr;
    sqlite3_open(":memory:", &opened);
    const std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection(opened, sqlite3_close);
    if (sqlite3_exec(opened, ("PRAGMA page_size = 512;" + statements).c_str(), nullptr, nullptr,
                     nullptr) != SQLITE_OK) {
        throw std::runtime_error(sqlite3_errmsg(opened));
    }
    sqlite3_int64 size = 0;
    const std::unique_ptr<unsigned char, void (*)(void*)> image(
        sqlite3_serialize(opened, "main", &size, 0), sqlite3_free);
    return {reinterpret_cast<const char*>(image.get()), static_cast<std::size_t>(size)};
}

std::string sampleModelSql() {
    return R"(
        CREATE TABLE Model(Culture, SourceQueryCulture);
        INSERT INTO Model VALUES ('en-US', 'de-DE');
        CREATE TABLE QueryGroup(ID INTEGER PRIMARY KEY, Folder);
        INSERT INTO QueryGroup VALUES (7, 'Setup\Rates');
        CREATE TABLE Expression(Name, Description, Expression, QueryGroupID);
        INSERT INTO Expression VALUES ('Rate', 'Für alle', '0.19', 7);
        CREATE TABLE [Table](ID INTEGER PRIMARY KEY, Name, Description, SystemFlags);
        INSERT INTO [Table] VALUES (1, 'Sales', 'What was sold', 0), (2, 'H$Sales', NULL, 1),
            (3, 'LocalDateTable_5f', NULL, 2), (4, 'Calendar', NULL, 2), (5, 'Log', NULL, 0),
            (6, 'Remote', NULL, 0), (8, 'Periods', NULL, 0);
        CREATE TABLE Partition(TableID, Name, Type, QueryDefinition, QueryGroupID);
        INSERT INTO Partition VALUES (1, 'Sales-01', 4, '#table({"Tax"}, {{Rate}})', 7),
            (2, 'H$Sales', 3, NULL, NULL), (3, 'Dates', 2, 'CALENDARAUTO()', NULL),
            (4, 'Calendar', 2, 'CALENDARAUTO()', NULL), (5, '2026', 6, NULL, NULL),
            (6, 'Remote', 5, 'dbo', NULL), (8, 'Partition', 7, NULL, NULL);
        CREATE TABLE RefreshPolicy(TableID, SourceExpression);
        INSERT INTO RefreshPolicy VALUES (5, 'Sales'), (1, 'Unused');
        CREATE TABLE Measure(TableID);
        INSERT INTO Measure VALUES (1), (4);
        CREATE TABLE [Column](TableID, Type);
        INSERT INTO [Column] VALUES (1, 1), (1, 2), (3, 2), (4, 4);
        CREATE TABLE CalculationItem(Name);
        INSERT INTO CalculationItem VALUES ('Year'), ('Quarter'), ('Month');)";
}

std::string backupOf(const std::string& database, const BackupOptions& options) {
    const Parts files{{"A1", options.data},
                      {"B2", options.compressesFiles ? inPackedPieces(database) : database},
                      {"LOG", logOf(options)}};
    std::string stored;
    std::string directory = "<VirtualDirectory>";
    for (const auto& [key, plain] : files) {
        const std::string file = options.hasChecksums ? withChecksum(plain) : plain;
        directory += message("<BackupFile><Path>{}</Path><Size>{}</Size>"
                             "<m_cbOffsetHeader>{}</m_cbOffsetHeader></BackupFile>",
                             key, file.size(), pageSize + stored.size());
        stored += file;
    }
    directory += "</VirtualDirectory>";
    directory = options.compressesFiles ? utf16Bytes(directory) : directory;
    std::string header = utf16Bytes(
        message("\uFEFFSTREAM_STORAGE_SIGNATURE_)!@#$%^&*(<BackupLog><ErrorCode>{}</ErrorCode>"
                "<EncryptionFlag>{}</EncryptionFlag><ApplyCompression>{}</ApplyCompression>"
                "<m_cbOffsetHeader>{}</m_cbOffsetHeader><DataSize>{}</DataSize></BackupLog>",
                options.hasChecksums, options.isEncrypted, options.compressesFiles,
                pageSize + stored.size(), directory.size()));
    header.resize(pageSize);
    return header + stored + directory;
}

std::string dataModelOf(const std::string& backup, const ContainerOptions& options) {
    const bool isThreaded = options.streamCount > 1;
    const std::size_t streamLength = backup.size() / options.streamCount + 1;
    std::string part =
        utf16Bytes(isThreaded ? "This backup was created using multithreaded XPrs9."
                              : "This backup was created using XPress9 compression.");
    part.resize(isThreaded ? 142 : 102);
    for (std::size_t at = 0; at < backup.size(); at += streamLength) {
        part += chunksOf(std::string_view(backup).substr(at, streamLength), options);
    }
    return part;
}

std::string pbixOf(Parts parts) {
    parts.emplace_back("Version", utf16Bytes("1.28"));
    parts.emplace_back("Report/Layout", utf16Bytes("{}"));
    return zipOf(parts);
}

std::string sampleDataModel() {
    return dataModelOf(backupOf(sqliteImageOf(sampleModelSql())), {.blockLength = pageSize});
}

std::string samplePbix() {
    return pbixOf({{"DataModel", sampleDataModel()}});
}

} // namespace cascade::testing
