#pragma once

#include "foreign/reading/extract.h"

namespace cascade::foreign {

/// Reads what the Power Query editor puts on the clipboard: each query follows a line `// Name`,
/// and an empty line parts it from the next. Empty if the text is not that, as a formula that only
/// begins with a comment is not.
std::vector<Query> readCopiedQueries(std::u16string_view text);

/// Adds the queries to the sheet as M cells, from `position` on. One that is there already, with
/// the same text, is left out. Another whose name is taken becomes `Name (2)`, and the references
/// among the pasted queries follow it.
Edits planPaste(const Contents& contents, SheetId sheet, const std::vector<Query>& queries,
                std::size_t position = edit::atEnd);

} // namespace cascade::foreign
