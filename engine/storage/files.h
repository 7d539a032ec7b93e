#pragma once

#include "storage/opened_file.h"

#include <filesystem>
#include <optional>

/// Workbooks on disk. Each function throws a FileError whose message begins with the path.
namespace cascade {

/// Opens a workbook, or by its extension a `.pq`, `.m` or `.fx` file, in any encoding that an
/// editor is likely to have saved it in.
OpenedFile openFile(const std::filesystem::path& path);

/// See writeAtomically, and SaveGuard. Refuses a path that `openFile` would not read as a workbook.
/// Returns the fingerprint of what it wrote.
Fingerprint saveWorkbook(const Contents& contents, const std::filesystem::path& path,
                         std::optional<Fingerprint> expected = {});
/// Saves a sheet of M cells as a `.pq` or `.m` file. See writeSectionDocument.
void saveSectionDocument(const Contents& contents, SheetId sheet,
                         const std::filesystem::path& path);

/// Ignores case, as Windows does.
bool hasExtension(const std::filesystem::path& path, std::u16string_view extension);
/// The language of a file of formulas, by its extension. Null for any other path.
const Language* documentLanguage(const std::filesystem::path& path);

} // namespace cascade
