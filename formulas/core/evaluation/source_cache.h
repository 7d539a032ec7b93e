#pragma once

#include "core/evaluation/file_system.h"

#include <list>
#include <mutex>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace cascade {

/// What sources gave, by identity and version, so that an edit, a step of the debugger or another
/// culture does not read them again, and sees the same data.
///
/// It has one version of each source. When it is over its capacity, the source that was used
/// longest ago goes. All that it holds is settled, so any thread may use it.
class SourceCache {
public:
    /// What a file or a folder gave.
    struct Contents {
        Ref<const Binary> file;
        std::optional<std::vector<FolderEntry>> folder;
    };

    /// What a reader, such as that of CSV, made of a file's bytes.
    struct Document {
        Value value;
        std::vector<std::string> warnings;
        std::uint64_t bytes = 0; ///< An estimate.
    };

    explicit SourceCache(std::uint64_t capacityBytes) : capacity_(capacityBytes) {}

    /// Empty contents unless it has that version.
    Contents find(const std::string& identity, std::uint64_t version);
    void keep(const std::string& identity, std::uint64_t version, Contents contents);

    /// `reading` names the reader and all of its options.
    std::optional<Document> findDocument(const Binary& file, const std::string& reading);
    /// Does nothing unless the file is one that it has, and the value is settled.
    void keepDocument(const Binary& file, const std::string& reading, Document document);

    /// Returns whether there was anything to drop.
    bool clear();

private:
    struct Source {
        std::string identity;
        std::uint64_t version = 0;
        Contents contents;
        std::unordered_map<std::string, Document> documents; ///< By reading.
        std::uint64_t bytes = 0;                             ///< As it was last weighed.
    };
    using Place = std::list<Source>::iterator;

    static std::uint64_t weigh(const Source& source);
    void touch(Place source);
    void drop(Place source);

    std::uint64_t capacity_;
    std::mutex mutex_;
    std::list<Source> sources_; ///< The last used comes first.
    std::unordered_map<std::string, Place> byIdentity_;
    std::unordered_map<const Binary*, Place> byFile_;
    std::uint64_t bytes_ = 0;
};

} // namespace cascade
