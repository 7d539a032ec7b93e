#pragma once

#include "foreign/reading/reader.h"

namespace cascade::foreign {

/// Takes a Power Query template (pqt): a zip archive of a section and its metadata.
std::optional<Extract> readQueryTemplate(Candidate& candidate, Wanted wanted);

} // namespace cascade::foreign
