#pragma once

#include "foreign/reading/extract.h"

namespace cascade::foreign {

/// Reads the queries, groups and culture of the binary block in which Excel and older Power BI
/// files keep them (Microsoft's MS-QDEFF). Throws what a reader may.
Extract readMashup(std::string_view bytes);

} // namespace cascade::foreign
