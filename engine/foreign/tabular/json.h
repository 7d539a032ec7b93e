#pragma once

#include "foreign/reading/json_node.h"
#include "foreign/tabular/model.h"

namespace cascade::foreign::tabular {

/// Reads a database as model.bim has it, or a TMSL script that creates one or a table of one.
/// Empty if the JSON is no model. Throws FileError if it is no JSON. The queries have no places.
std::optional<Model> readModelJson(std::string_view utf8);
/// The same for a text file, in which the queries have places. `root` is what `utf8` holds.
std::optional<Model> readModelFile(const JsonNode& root, std::string_view utf8);

} // namespace cascade::foreign::tabular
