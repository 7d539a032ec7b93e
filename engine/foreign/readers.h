#pragma once

#include "foreign/reading/reader.h"

#include <optional>

namespace cascade::foreign {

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
