#pragma once

#include "foreign/reading/extract.h"
#include "office/spreadsheet/workbook.h"

namespace cascade::foreign {

/// Adds the workbook's tables and visible names. One that Excel filled from one of the extract's
/// queries is marked as its saved result.
void addTables(office::spreadsheet::Workbook& workbook, Extract& extract);

} // namespace cascade::foreign
