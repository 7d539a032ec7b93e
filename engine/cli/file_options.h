#pragma once

#include "calculation/options.h"
#include "cli/command.h"

#include <filesystem>

namespace cascade::cli {

/// Sets what formulas may read and where they look, by `--allow-read`, `--find-files` and
/// `--stand-in`. `home` is the workbook's folder. Throws UsageError.
void applyFileOptions(const Arguments& arguments, const std::filesystem::path& home,
                      WorkbookOptions& options);

} // namespace cascade::cli
