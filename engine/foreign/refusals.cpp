#include "foreign/refusals.h"

#include "core/text/message.h"
#include "culture/casing.h"
#include "foreign/reading/reader.h"
#include "office/bytes/zip_archive.h"
#include "office/xls/compound_file.h"
#include "storage/files.h"

#include <algorithm>
#include <array>

namespace cascade::foreign {
namespace {

constexpr std::array foreignExtensions{u".xlsx", u".xlsm", u".xlsb", u".xltx", u".xltm",
                                       u".xls",  u".pbix", u".pbit", u".pqt",  u".bim",
                                       u".tmdl", u".pbip", u".pbir", u".pbism"};

bool hasForeignExtension(const Candidate& candidate) {
    return std::ranges::any_of(foreignExtensions, [&](std::u16string_view known) {
        return hasExtension(candidate.path(), known);
    });
}

/// Excel's holds the name of who has the file open: its length in a byte, the name, and padding.
bool isLockFile(const Candidate& candidate) {
    constexpr std::size_t lengthOfExcels = 165;
    const std::string name = candidate.path().filename().string();
    const std::string_view start = candidate.start();
    return (name.starts_with("~$") && hasForeignExtension(candidate)) ||
           (name.starts_with(".~lock.") && name.ends_with('#')) ||
           (start.size() == lengthOfExcels && start.ends_with(std::string_view(" \0 \0", 4)));
}

[[noreturn]] void refuseCompoundFile(Candidate& candidate) {
    const office::xls::CompoundFile file(candidate.bytes());
    if (file.stream(u"EncryptedPackage")) {
        throw FileError(file.stream(u"EncryptionInfo")
                            ? "The file is encrypted with a password. In Excel, remove it under "
                              "File > Info > Protect Workbook, and save a copy."
                            : "The file is encrypted by a sensitivity label. Have its owner save a "
                              "copy without one.");
    }
    if (file.stream(u"Workbook") || file.stream(u"Book")) {
        throw NoQueries(FileError("This is an xls workbook, from which Cascade reads no queries. "
                                  "Save it as xlsx, or import its cells as data."));
    }
    throw FileError("This is an Office document, but no Excel workbook.");
}

[[noreturn]] void refuseMisnamed(const Candidate& candidate) {
    const std::string_view start = candidate.start();
    const std::u16string text = candidate.startAsText();
    if (start.empty()) {
        throw FileError("The file is empty. Get a new copy.");
    }
    if (start.starts_with("version https://git-lfs")) {
        throw FileError("This is a pointer of Git LFS, not the file itself. Run 'git lfs pull'.");
    }
    if (start.starts_with("\x89PNG") || start.starts_with("\xFF\xD8\xFF") ||
        start.starts_with("GIF8")) {
        throw FileError("This is a picture, whatever its name says.");
    }
    if (start.starts_with(".pfile")) {
        throw FileError("The file is encrypted by a sensitivity label. Have its owner save a copy "
                        "without one.");
    }
    if (findIgnoringCase(text, u"<html") != std::u16string::npos) {
        throw NoQueries(FileError("This is a web page (HTML), whatever its name says. Download the "
                                  "file itself, or import the page's tables as data."));
    }
    throw NoQueries(FileError(
        message("This is no {} file: it does not begin as one does. Get a new copy, or if it is "
                "text, import it as data.",
                candidate.path().extension().string().substr(1))));
}

} // namespace

void refuseIfNoWorkbook(Candidate& candidate) {
    if (candidate.isFolder()) {
        throw NoQueries(FileError("This folder holds no Power BI project, TMDL model or .pq files. "
                                  "Open a file in it instead."));
    }
    if (isLockFile(candidate)) {
        throw FileError("This is the lock file that a spreadsheet program keeps beside an open "
                        "workbook. Open the workbook itself, whose name lacks the '~'.");
    }
    if (candidate.start().starts_with(office::xls::CompoundFile::signature)) {
        refuseCompoundFile(candidate);
    }
    if (candidate.archive()) {
        throw NoQueries(FileError("This is a zip archive, but no Excel or Power BI file. Unpack "
                                  "it, and open what is inside."));
    }
    if (hasForeignExtension(candidate)) {
        refuseMisnamed(candidate);
    }
}

} // namespace cascade::foreign
