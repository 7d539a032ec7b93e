#pragma once

#include "foreign/reading/reader.h"

namespace cascade::foreign {

/// Takes one file of TMDL, or a script. The `model.tmdl` or `database.tmdl` of a folder stands for
/// that folder.
std::optional<Extract> readTmdlFile(Candidate& candidate, Wanted wanted);

/// Reads all TMDL in and below the folder as one model. Throws FileError, and NoQueries.
Extract readTmdlFolder(const std::filesystem::path& folder);

/// Whether it is one of the two files that stand at the top of a model's folder.
bool isTopOfTmdlFolder(const std::filesystem::path& file);
/// Whether a file of a folder is part of its model. The scripts of Power BI's TMDL view are drafts.
bool isPartOfTmdlModel(const std::filesystem::path& relative);

} // namespace cascade::foreign
