#pragma once

#include "foreign/reading/candidate.h"
#include "foreign/reading/extract.h"

#include <optional>

namespace cascade::foreign {

/// What an opening needs. The less, the quicker it is.
enum class Wanted : std::uint8_t { Everything, Queries };

/// The file is of a kind that can hold queries, and has none.
class NoQueries : public FileError {
public:
    explicit NoQueries(const FileError& error) : FileError(error) {}
};

/// Asks each reader in turn whether the content is of its kind. Empty if none takes it. Throws
/// FileError for a file that a reader takes and cannot read, and for one that is known to hold
/// nothing to read, such as a lock file. No message names the file.
std::optional<Extract> extractFrom(Candidate& candidate, Wanted wanted = Wanted::Everything);

/// Empty unless it is another program's file or folder. Throws a FileError whose message begins
/// with the path.
std::optional<OpenedFile> openIfForeign(const std::filesystem::path& path,
                                        Wanted wanted = Wanted::Everything);

/// Opens whatever Cascade can: that, or else what `openFile` does.
OpenedFile open(const std::filesystem::path& path, Wanted wanted = Wanted::Everything);

} // namespace cascade::foreign
