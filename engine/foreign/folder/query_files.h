#pragma once

#include "foreign/reading/reader.h"

#include <span>

/// Queries that are kept as files of M.
namespace cascade::foreign {

/// Whether it is named `.pq`, `.m` or `.pqm`.
bool isQueryFile(const std::filesystem::path& path);

/// A section's members, or else the whole text as one query that is named after the file.
std::vector<Query> queriesOfFile(std::u16string_view text, const std::filesystem::path& file);

/// Reads the query files among `files`, which are relative to the folder. Subfolders become groups.
/// A file that cannot be read is left out with a warning.
Extract readQueryFiles(const std::filesystem::path& folder,
                       std::span<const std::filesystem::path> files,
                       std::vector<FileWarning> warnings);

/// Takes a `.pqm` file, which is a module of a custom connector.
std::optional<Extract> readModule(Candidate& candidate, Wanted wanted);

} // namespace cascade::foreign
