#pragma once

#include "foreign/reading/extract.h"
#include "foreign/reading/json_node.h"

namespace cascade::foreign::power_bi {

/// A report that was saved with "Apply later" has the editor's queries beside the model's. Adds
/// those that the model lacks. The others keep the text that loaded the report's data. Warnings
/// tell of both.
/// Throws FileError, and then has changed nothing.
void addUnappliedQueries(const JsonNode& changes, Extract& extract);

} // namespace cascade::foreign::power_bi
