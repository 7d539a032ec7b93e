#include "foreign/readers.h"

#include "core/text/message.h"
#include "core/values/error.h"
#include "foreign/dataflow/template.h"
#include "foreign/excel/workbook.h"
#include "foreign/folder/query_files.h"
#include "foreign/json_file.h"
#include "foreign/power_bi/report.h"
#include "foreign/project/project.h"
#include "foreign/refusals.h"
#include "foreign/tmdl/files.h"
#include "office/bytes/zip_archive.h"
#include "storage/files.h"

namespace cascade::foreign {
namespace {

constexpr Reader readers[] = {
    readExcelWorkbook, readPowerBiReport, readQueryTemplate, readFolder,
    readJsonFile,      readTmdlFile,      readModule,
};

/// Nothing keeps a workbook from being saved under another kind's name.
bool beginsAsWorkbook(const Candidate& candidate) {
    const std::u16string start = u'\n' + candidate.startAsText();
    return !candidate.start().starts_with(office::ZipArchive::signature) &&
           start.find(u"\ncascade:") != std::u16string::npos;
}

std::optional<Extract> askReaders(Candidate& candidate, Wanted wanted) {
    if (beginsAsWorkbook(candidate)) {
        return std::nullopt;
    }
    for (const Reader read : readers) {
        if (std::optional<Extract> extract = read(candidate, wanted)) {
            return extract;
        }
    }
    refuseIfNoWorkbook(candidate);
    return std::nullopt;
}

} // namespace

std::optional<Extract> extractFrom(Candidate& candidate, Wanted wanted) {
    try {
        return askReaders(candidate, wanted);
    } catch (const office::BadArchive& fault) {
        throw FileError(message("The archive cannot be read: {}.", fault.what()));
    } catch (const RaisedError& raised) {
        throw FileError(raised.error().as<Error>().message.utf8());
    } catch (const LimitExceeded& limit) {
        throw FileError(message("The file holds more than Cascade can read. {}", limit.what()));
    }
}

std::optional<OpenedFile> openIfForeign(const std::filesystem::path& path, Wanted wanted) {
    try {
        Candidate candidate(path);
        if (std::optional<Extract> extract = extractFrom(candidate, wanted)) {
            OpenedFile file = toWorkbook(std::move(*extract));
            file.home = candidate.isFolder() ? path : path.parent_path();
            return file;
        }
    } catch (const NoQueries& error) {
        throw NoQueries(error.in(path.string()));
    } catch (const FileError& error) {
        throw error.in(path.string());
    } catch (const EditRefused& refusal) {
        throw FileError(refusal.what()).in(path.string());
    }
    return std::nullopt;
}

OpenedFile open(const std::filesystem::path& path, Wanted wanted) {
    std::optional<OpenedFile> file = openIfForeign(path, wanted);
    return file ? std::move(*file) : openFile(path);
}

} // namespace cascade::foreign
