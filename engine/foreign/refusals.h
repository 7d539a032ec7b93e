#pragma once

#include "foreign/reading/candidate.h"

namespace cascade::foreign {

/// For what no reader took. Throws a FileError that says what it is and what to do, unless it may
/// be a workbook or a file of formulas.
void refuseIfNoWorkbook(Candidate& candidate);

} // namespace cascade::foreign
