#include "foreign/project/project.h"

#include "core/text/message.h"
#include "foreign/folder/query_files.h"
#include "foreign/reading/text_files.h"
#include "foreign/tabular/json.h"
#include "foreign/tmdl/files.h"
#include "storage/allowed_folders.h"
#include "storage/files.h"

#include <algorithm>
#include <set>

namespace cascade::foreign {
namespace {

namespace fs = std::filesystem;
using Paths = std::vector<fs::path>;

fs::path folderOf(const fs::path& file) {
    return file.has_parent_path() ? file.parent_path() : ".";
}

JsonNode readJsonMember(const fs::path& folder, const fs::path& relative) {
    JsonNode root;
    std::vector<FileWarning> ignored;
    readMember(folder, relative, ignored,
               [&](std::string_view utf8, auto&) { root = JsonNode::read(utf8); });
    return root;
}

Extract readBim(const fs::path& folder, const fs::path& relative) {
    std::optional<tabular::Model> model;
    std::vector<FileWarning> warnings;
    readMember(folder, relative, warnings, [&](std::string_view utf8, auto&) {
        model = tabular::readModelFile(JsonNode::read(utf8), utf8);
    });
    if (!model) {
        throw FileError(message("'{}' holds no model.", relative.string()));
    }
    Extract extract = tabular::requireQueries(std::move(*model));
    extract.warnings = std::move(warnings);
    for (Query& query : extract.queries) {
        query.file = folder / relative;
    }
    return extract;
}

[[noreturn]] void refuseSeveral(const std::set<fs::path>& models) {
    constexpr std::size_t mostNamed = 10;
    std::string list;
    std::size_t named = 0;
    for (auto model = models.begin(); model != models.end() && named < mostNamed; ++model) {
        list += message("{}'{}'", named++ == 0 ? "" : ", ", model->string());
    }
    throw FileError(message("There are {} models here. Open one of them: {}{}.", models.size(),
                            list, named < models.size() ? " and others" : ""));
}

/// Each a folder of TMDL or a bim file. Loose files of TMDL are one model, if there is no other.
std::set<fs::path> modelsAmong(const Paths& files) {
    std::set<fs::path> models;
    for (const fs::path& file : files) {
        // A table may be called Model too.
        if (isTopOfTmdlFolder(file) && !hasName(file.parent_path(), u"tables")) {
            models.insert(file.parent_path());
        } else if (hasExtension(file, u".bim")) {
            models.insert(file);
        }
    }
    if (models.contains({}) || (models.empty() && std::ranges::any_of(files, isPartOfTmdlModel))) {
        return {fs::path()};
    }
    return models;
}

Extract readOnlyModel(const fs::path& folder, const std::set<fs::path>& models) {
    if (models.empty()) {
        throw FileError(message("The model is missing: '{}' holds neither TMDL nor a model.bim. "
                                "Get the whole project.",
                                folder.string()));
    }
    if (models.size() > 1) {
        refuseSeveral(models);
    }
    const fs::path& model = *models.begin();
    return hasExtension(model, u".bim") ? readBim(folder, model) : readTmdlFolder(folder / model);
}

Extract readModelIn(const fs::path& folder) {
    std::vector<FileWarning> passedOver;
    const std::set<fs::path> models = modelsAmong(listFiles(folder, passedOver));
    if (models.empty() && !passedOver.empty()) {
        throw FileError("No model was found. " + passedOver.front().message);
    }
    return readOnlyModel(folder, models);
}

/// The folder in which the paths of a project's files must stay.
class Project {
public:
    explicit Project(const fs::path& folder) : isNamedRelatively_(folder.is_relative()) {
        allowed_.add(folder);
    }

    /// The folder of the model that a report in `folder` names.
    fs::path modelOfReport(const fs::path& folder, const JsonNode& report) const {
        const JsonNode reference = report[u"datasetReference"];
        if (reference[u"byPath"].exists()) {
            return follow(folder, reference[u"byPath"][u"path"].text());
        }
        throw FileError(
            reference[u"byConnection"].exists()
                ? "This report has a live connection: its queries are in a model in the Power BI "
                  "service, not in these files. Open that model's own project or pbix file."
                : "This report names no model. Open the model's folder instead.");
    }

    fs::path modelOfReportIn(const fs::path& folder) const {
        const fs::path file = follow(folder, u"definition.pbir");
        return modelOfReport(folder, readJsonMember({}, file));
    }

    fs::path follow(const fs::path& from, const Text& written) const {
        std::string path = written.utf8();
        std::ranges::replace(path, '\\', '/');
        const auto destination = allowed_.follow(AllowedFolders::realPath(from), path);
        if (!destination || !destination->isAllowed) {
            throw FileError(message("The path '{}' leads out of the project's folder. If you "
                                    "trust it, open the model's folder itself.",
                                    written));
        }
        std::error_code ignored;
        if (!fs::exists(destination->path, ignored)) {
            throw FileError(message(
                "The project needs '{}', which is missing. Get the whole project.", written));
        }
        return isNamedRelatively_ ? fs::proximate(destination->path, ignored) : destination->path;
    }

private:
    AllowedFolders allowed_;
    bool isNamedRelatively_;
};

Extract readReport(const fs::path& folder, const JsonNode& report) {
    return readModelIn(Project(folder / "..").modelOfReport(folder, report));
}

Extract readArtifacts(const fs::path& folder, const std::vector<JsonNode>& artifacts) {
    const Project project(folder);
    std::set<fs::path> models;
    for (const JsonNode& artifact : artifacts) {
        if (const Text report = artifact[u"report"][u"path"].text(); !report.empty()) {
            models.insert(project.modelOfReportIn(project.follow(folder, report)));
        }
    }
    if (models.size() > 1) {
        refuseSeveral(models);
    }
    return readModelIn(models.empty() ? folder : *models.begin());
}

/// Files of M at the top are what the folder is about, unless a project's file lies beside them.
bool isFolderOfQueries(const Paths& files) {
    bool hasQueries = false;
    for (const fs::path& file : files) {
        if (file.has_parent_path()) {
            continue;
        }
        if (hasExtension(file, u".pbip") || hasExtension(file, u".pbism") ||
            hasExtension(file, u".bim") || isTopOfTmdlFolder(file)) {
            return false;
        }
        hasQueries = hasQueries || isQueryFile(file);
    }
    return hasQueries;
}

} // namespace

std::optional<Extract> readFolder(Candidate& candidate, Wanted /*wanted*/) {
    if (!candidate.isFolder()) {
        return std::nullopt;
    }
    const fs::path& folder = candidate.path();
    std::vector<FileWarning> warnings;
    const Paths files = listFiles(folder, warnings);
    const std::set<fs::path> models = modelsAmong(files);
    if (!models.empty() && !isFolderOfQueries(files)) {
        return readOnlyModel(folder, models);
    }
    if (std::ranges::any_of(files, isQueryFile)) {
        if (!models.empty()) {
            warnings.push_back(
                {{}, "The folder holds a model too. To see it, open its own folder."});
        }
        return readQueryFiles(folder, files, std::move(warnings));
    }
    const auto report = std::ranges::find_if(
        files, [](const fs::path& file) { return hasName(file, u"definition.pbir"); });
    if (report != files.end()) {
        return readReport(folderOf(folder / *report), readJsonMember(folder, *report));
    }
    return std::nullopt;
}

std::optional<Extract> readProjectFile(const fs::path& path, const JsonNode& root) {
    if (root[u"datasetReference"].isObject()) {
        return readReport(folderOf(path), root);
    }
    const std::vector<JsonNode> artifacts = root[u"artifacts"].items();
    if (hasExtension(path, u".pbip") || (!artifacts.empty() && artifacts[0][u"report"].exists())) {
        return readArtifacts(folderOf(path), artifacts);
    }
    // Nothing in this file tells what it is.
    if (hasExtension(path, u".pbism") || hasExtension(path, u".pbidataset")) {
        return readModelIn(folderOf(path));
    }
    return std::nullopt;
}

} // namespace cascade::foreign
