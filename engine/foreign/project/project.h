#pragma once

#include "foreign/reading/json_node.h"
#include "foreign/reading/reader.h"

/// Finding the model of a Power BI project. A `.pbip` file names a report's folder, whose
/// `definition.pbir` names the model's. That holds a `definition.pbism`, and TMDL or a model.bim.
namespace cascade::foreign {

/// Takes a folder that holds one model at any depth, a report, or files of M.
std::optional<Extract> readFolder(Candidate& candidate, Wanted wanted);

/// Takes one of those three files, and reads the model that it leads to. The paths in them must
/// stay in the project's folder, which is the `.pbip` file's, or the one around the report's.
std::optional<Extract> readProjectFile(const std::filesystem::path& path, const JsonNode& root);

} // namespace cascade::foreign
