#pragma once

#include "export/value_export.h"

#include <filesystem>
#include <vector>

namespace cascade {

/// Saves values as `.csv`, `.json` or `.xlsx`, by the path's extension. Returns a sentence for
/// each kind of change that the format forced on them. Throws a FileError whose message begins with
/// the path.
std::vector<std::string> saveValues(std::span<const NamedValue> values,
                                    const std::filesystem::path& path, const CancelFlag& cancel);

} // namespace cascade
