#pragma once

#include "core/runtime/function_ref.h"
#include "foreign/reading/candidate.h"

#include <vector>

/// What the readers of text files and of folders share.
namespace cascade::foreign {

/// Ignores case, as Windows does.
bool hasName(const std::filesystem::path& path, std::u16string_view name);
/// Whether its name says that it is a workbook or a file of formulas, which `openFile` reads.
bool isNamedAsOwnFile(const Candidate& candidate);

/// The files in and below a stranger's folder, relative to it and in order.
///
/// Hidden files and folders are passed over. A link to a folder is not followed, so the walk cannot
/// loop, and neither is a link to a file outside. Throws FileError for a tree that is too large.
std::vector<std::filesystem::path> listFiles(const std::filesystem::path& folder,
                                             std::vector<FileWarning>& warnings);

/// Has `read` take the UTF-8 of one of a folder's files. Errors, and the warnings that `read` adds
/// to the list that it is given, get the file's name.
void readMember(const std::filesystem::path& folder, const std::filesystem::path& relative,
                std::vector<FileWarning>& warnings,
                FunctionRef<void(std::string_view, std::vector<FileWarning>&)> read);

} // namespace cascade::foreign
