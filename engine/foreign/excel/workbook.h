#pragma once

#include "foreign/reading/reader.h"

namespace cascade::foreign {

/// The reader of xlsx, xlsm and xlsb files.
std::optional<Extract> readExcelWorkbook(Candidate& candidate, Wanted wanted);

} // namespace cascade::foreign
