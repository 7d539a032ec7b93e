#include "export/value_files.h"

#include "core/runtime/cancel_scope.h"
#include "culture/encoding.h"
#include "storage/disk.h"
#include "storage/files.h"

#include <algorithm>

namespace cascade {

std::vector<std::string> saveValues(std::span<const NamedValue> values,
                                    const std::filesystem::path& path, const CancelFlag& cancel) {
    const CancelScope scope(&cancel);
    ExportNotes notes;
    try {
        if (hasExtension(path, u".csv")) {
            // Without the mark, Excel reads the file in the machine's legacy code page.
            const std::string csv = toCsv(values, cancel, &notes);
            const bool isAscii = std::ranges::none_of(csv, isHighByte);
            writeAtomically(path, std::string(isAscii ? "" : byteOrderMark(CodePage::Utf8)) + csv);
        } else if (hasExtension(path, u".json")) {
            notes.moveTo(values.empty() ? Text() : values[0].name);
            writeAtomically(path, (values.size() == 1 ? toJson(values[0].value, cancel, &notes)
                                                      : toJson(values, cancel, &notes)) +
                                      '\n');
        } else if (hasExtension(path, u".xlsx")) {
            writeAtomically(path, toXlsx(values, cancel, &notes));
        } else {
            throw FileError("Values are exported as .csv, .json or .xlsx.");
        }
    } catch (const FileError& error) {
        throw error.in(path.string());
    }
    return notes.lines();
}

} // namespace cascade
