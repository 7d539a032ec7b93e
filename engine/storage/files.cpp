#include "storage/files.h"

#include "core/text/message.h"
#include "culture/casing.h"
#include "storage/disk.h"
#include "storage/formula_documents.h"
#include "storage/text_file.h"
#include "storage/workbook_format.h"
#include "workbook/languages.h"

namespace cascade {
namespace {

namespace fs = std::filesystem;

/// Puts the path before the message of a FileError.
template <typename Work>
auto concerning(const fs::path& path, const Work& work) {
    try {
        return work();
    } catch (const FormulaSyntaxError& error) {
        throw FormulaSyntaxError(error.in(path.string()));
    } catch (const FileChanged& error) {
        throw FileChanged(error.in(path.string()));
    } catch (const FileError& error) {
        throw error.in(path.string());
    }
}

} // namespace

bool hasExtension(const fs::path& path, std::u16string_view extension) {
    return equalsIgnoringCase(toUtf16(path.extension().string()), extension);
}

OpenedFile openFile(const fs::path& path) {
    return concerning(path, [&path] {
        std::vector<FileWarning> warnings;
        std::string bytes = readWholeFile(path);
        const Fingerprint fingerprint = fingerprintOf(bytes);
        const std::string text = decodeTextFile(std::move(bytes), warnings);
        const Language* language = documentLanguage(path);
        OpenedFile file = language ? readFormulaDocument(toUtf16(text), *language,
                                                         Text::fromUtf8(path.stem().string()))
                                   : readWorkbook(text);
        file.warnings.insert(file.warnings.begin(), warnings.begin(), warnings.end());
        file.fingerprint = fingerprint;
        file.home = path.parent_path();
        return file;
    });
}

Fingerprint saveWorkbook(const Contents& contents, const fs::path& path,
                         std::optional<Fingerprint> expected) {
    return concerning(path, [&] {
        if (documentLanguage(path)) {
            throw FileError("A workbook cannot be saved as a file of formulas. Name it .cascade.");
        }
        const std::string bytes = writeWorkbook(contents);
        writeAtomically(path, bytes, expected);
        return fingerprintOf(bytes);
    });
}

void saveSectionDocument(const Contents& contents, SheetId sheet, const fs::path& path) {
    concerning(path, [&] {
        if (documentLanguage(path) != &mLanguage()) {
            throw FileError("A section document is named .pq or .m.");
        }
        writeAtomically(path, writeSectionDocument(contents, sheet));
    });
}

const Language* documentLanguage(const fs::path& path) {
    if (hasExtension(path, u".pq") || hasExtension(path, u".m")) {
        return &mLanguage();
    }
    return hasExtension(path, u".fx") ? &powerFxLanguage() : nullptr;
}

} // namespace cascade
