#pragma once

#include "core/values/binary.h"

#include <filesystem>

namespace cascade {

/// A file's bytes as a formula sees them. A short file is read now. A long one is read piece by
/// piece as its bytes are needed, and raises an error that names it `shownPath` once it has
/// changed.
///
/// Throws FileError.
Ref<const Binary> binaryOfFile(const std::filesystem::path& path, const std::string& shownPath);

} // namespace cascade
