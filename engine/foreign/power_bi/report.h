#pragma once

#include "foreign/reading/reader.h"

namespace cascade::foreign {

/// The reader of pbix and pbit files.
std::optional<Extract> readPowerBiReport(Candidate& candidate, Wanted wanted);

} // namespace cascade::foreign
