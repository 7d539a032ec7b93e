#pragma once

#include "foreign/reading/extract.h"

namespace cascade::foreign {

/// The members of a section document that Power Query wrote. One that does not parse keeps its
/// text and costs no other, even if it leaves a quote or a comment open. Places are within `text`.
/// Throws FileError if there is text, and it is no section.
std::vector<Query> readSection(std::u16string_view text);
/// The same without places, for a section inside another file, where no editor can show it.
std::vector<Query> readEmbeddedSection(std::u16string_view text);

} // namespace cascade::foreign
