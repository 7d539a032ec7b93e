#pragma once

#include "foreign/reading/extract.h"

namespace cascade::foreign {

/// What a project holds of a query, as its cell has it.
struct QueryState {
    Text source;
    Text description;
    Text group;
};

using QueryStates = std::map<Text, QueryState>; ///< By name.

/// What writing a workbook's queries into a project would do.
struct WritePlan {
    struct Change {
        enum class Kind : std::uint8_t { Source, Description, NewQuery };

        Text query;
        Kind kind = Kind::Source;
        std::filesystem::path file;
        QueryState after;

        /// Such as `'Sales' has a new text`.
        std::string describe() const;
    };

    struct File {
        std::string bytes;
        Fingerprint expected = Fingerprint::NoFile;
    };

    std::vector<Change> changes;
    /// A sentence for each difference that stays, which names the query and says why.
    std::vector<std::string> notWritten;
    std::map<std::filesystem::path, File> files;
};

/// Writes edited queries back into a project of TMDL or a folder of files of M.
///
/// It remembers the queries as they were opened or last written, so it can tell the user's changes
/// from another program's, which stay. Queries are matched by name. None is ever removed from the
/// project, where DAX or a report may need it, so one that is renamed is written as a new one.
class WriteBack {
public:
    /// `opened` is the workbook that opening `project` gave. Empty for any other kind of file,
    /// which is never changed. Throws FileError.
    static std::optional<WriteBack> into(const std::filesystem::path& project,
                                         const Contents& opened);

    const std::filesystem::path& project() const { return project_; }

    /// Reads the project again, and changes nothing. Throws FileChanged if another program has
    /// changed a query that the user has too, and FileError if the project cannot be read.
    WritePlan plan(const Contents& contents) const;
    /// Throws FileChanged, and writes nothing, if one of the files has changed since the plan. Each
    /// file is replaced in one step. After a failure, a new plan has just what is still to do.
    void write(const WritePlan& plan);

private:
    WriteBack(std::filesystem::path project, QueryStates known)
        : project_(std::move(project)), known_(std::move(known)) {}

    std::filesystem::path project_;
    QueryStates known_;
};

} // namespace cascade::foreign
