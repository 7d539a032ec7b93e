#include "foreign/folder/query_files.h"

#include "core/text/message.h"
#include "core/text/source_text.h"
#include "foreign/mashup/section.h"
#include "foreign/reading/text_files.h"
#include "m/syntax/document.h"
#include "storage/files.h"
#include "storage/position_finder.h"
#include "storage/text_file.h"

#include <algorithm>

namespace cascade::foreign {
namespace {

namespace fs = std::filesystem;

Text groupOf(const fs::path& relative) {
    std::string group = relative.parent_path().generic_string();
    std::ranges::replace(group, '/', '\\');
    return Text::fromUtf8(group);
}

void addFile(const fs::path& folder, const fs::path& relative, Extract& extract) {
    readMember(folder, relative, extract.warnings, [&](std::string_view utf8, auto&) {
        for (Query& query : queriesOfFile(toUtf16(utf8), relative)) {
            query.file = folder / relative;
            query.group = groupOf(relative);
            extract.queries.push_back(std::move(query));
        }
    });
}

} // namespace

bool isQueryFile(const fs::path& path) {
    return hasExtension(path, u".pq") || hasExtension(path, u".m") || hasExtension(path, u".pqm");
}

std::vector<Query> queriesOfFile(std::u16string_view text, const fs::path& file) {
    if (!m::readDocument(text).name.empty()) {
        return readSection(text);
    }
    const Span whole = trimmed(text, {0, static_cast<std::uint32_t>(text.size())});
    return {{.name = Text::fromUtf8(file.stem().string()),
             .source = Text(textOf(text, whole)),
             .place = {PositionFinder(text).at(whole.start), 1}}};
}

Extract readQueryFiles(const fs::path& folder, std::span<const fs::path> files,
                       std::vector<FileWarning> warnings) {
    Extract extract{.warnings = std::move(warnings),
                    .project = TextProject{TextProject::Format::QueryFiles, folder}};
    std::string lastFault;
    for (const fs::path& file : files) {
        try {
            if (isQueryFile(file)) {
                addFile(folder, file, extract);
            }
        } catch (const FileError& fault) {
            lastFault = fault.what();
            extract.warnings.push_back({{}, message("{} The file is left out.", lastFault)});
        }
    }
    if (extract.queries.empty() && !lastFault.empty()) {
        throw FileError(lastFault);
    }
    if (extract.queries.empty()) {
        throw NoQueries(FileError("The files of M in this folder hold only empty sections."));
    }
    return extract;
}

std::optional<Extract> readModule(Candidate& candidate, Wanted /*wanted*/) {
    if (candidate.isFolder() || !hasExtension(candidate.path(), u".pqm")) {
        return std::nullopt;
    }
    Extract extract;
    extract.queries = queriesOfFile(toUtf16(decodeTextFile(candidate.bytes(), extract.warnings)),
                                    candidate.path());
    if (extract.queries.empty()) {
        throw NoQueries(FileError("This module holds only an empty section."));
    }
    return extract;
}

} // namespace cascade::foreign
