#pragma once

#include "storage/scalar_reader.h"

namespace cascade {

/// Reads one entry of a sheet, with its comments. Adds its place and its warnings to `file`, but
/// not the cell. Throws FileError.
Cell readCell(const yaml::Node& name, const yaml::Node& value, ScalarReader& scalars,
              OpenedFile& file);

} // namespace cascade
