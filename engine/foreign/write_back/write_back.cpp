#include "foreign/write_back/write_back.h"

#include "core/text/message.h"
#include "foreign/readers.h"
#include "foreign/write_back/planner.h"
#include "office/bytes/zip_archive.h"
#include "storage/disk.h"

namespace cascade::foreign {
namespace {

namespace fs = std::filesystem;

/// Empty unless it is a project of text files.
std::optional<Extract> readProject(const fs::path& path) {
    try {
        Candidate candidate(path);
        if (candidate.start().starts_with(office::ZipArchive::signature)) {
            return std::nullopt;
        }
        std::optional<Extract> extract = extractFrom(candidate, Wanted::Queries);
        return extract && extract->project ? extract : std::nullopt;
    } catch (const FileError& error) {
        throw error.in(path.string());
    }
}

void writeFile(const fs::path& path, const WritePlan::File& file) {
    // If this fails, so does the writing, with the better message.
    std::error_code ignored;
    fs::create_directories(path.parent_path(), ignored);
    try {
        writeAtomically(path, file.bytes, file.expected);
    } catch (const FileChanged& error) {
        throw FileChanged(error.in(path.string()));
    } catch (const FileError& error) {
        throw error.in(path.string());
    }
}

} // namespace

std::string WritePlan::Change::describe() const {
    switch (kind) {
    case Kind::Source:
        return message("'{}' has a new text", query);
    case Kind::Description:
        return message("'{}' has a new description", query);
    case Kind::NewQuery:
        break;
    }
    return message("'{}' is new", query);
}

std::optional<WriteBack> WriteBack::into(const fs::path& project, const Contents& opened) {
    if (!readProject(project)) {
        return std::nullopt;
    }
    QueryStates known;
    for (const CellId id : opened.sheets().front().cells) {
        if (const Cell& cell = opened.cell(id); cell.formula()) {
            known[cell.name] = stateOf(cell);
        }
    }
    return WriteBack(project, std::move(known));
}

WritePlan WriteBack::plan(const Contents& contents) const {
    const std::optional<Extract> now = readProject(project_);
    if (!now) {
        throw FileError("This is no longer a project of TMDL or files of M.").in(project_.string());
    }
    return planWriting(contents, known_, *now);
}

void WriteBack::write(const WritePlan& plan) {
    for (const auto& [path, file] : plan.files) {
        if (fingerprintOnDisk(path) != file.expected) {
            throw FileChanged(FileError("Nothing was written: another program has just changed "
                                        "this file. Try again.")
                                  .in(path.string()));
        }
    }
    for (const auto& [path, file] : plan.files) {
        writeFile(path, file);
        for (const WritePlan::Change& change : plan.changes) {
            if (change.file == path) {
                known_[change.query] = change.after;
            }
        }
    }
}

} // namespace cascade::foreign
