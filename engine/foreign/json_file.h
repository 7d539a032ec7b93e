#pragma once

#include "foreign/reading/reader.h"

namespace cascade::foreign {

/// Takes a model.bim, a TMSL script, a dataflow, or a file of a Power BI project. They share one
/// reader so that the JSON is parsed once. Other JSON has NoQueries.
std::optional<Extract> readJsonFile(Candidate& candidate, Wanted wanted);

} // namespace cascade::foreign
