#include "foreign/json_file.h"

#include "culture/casing.h"
#include "foreign/dataflow/dataflow.h"
#include "foreign/project/project.h"
#include "foreign/reading/text_files.h"
#include "foreign/tabular/json.h"
#include "storage/files.h"
#include "storage/text_file.h"

#include <algorithm>
#include <array>

namespace cascade::foreign {
namespace {

bool hasModelExtension(const std::filesystem::path& path) {
    constexpr std::array extensions{u".bim", u".pbip", u".pbir", u".pbism", u".pbidataset"};
    return std::ranges::any_of(extensions,
                               [&](const char16_t* known) { return hasExtension(path, known); });
}

/// A large file of data is told from these without being parsed.
bool mentionsKnownKey(std::string_view json) {
    constexpr std::array keys{R"("expression")",         R"("sourceExpression")", R"("pbi:mashup")",
                              R"("compatibilityLevel")", R"("datasetReference")", R"("artifacts")"};
    return std::ranges::any_of(
        keys, [&](const char* key) { return json.find(key) != std::string_view::npos; });
}

std::optional<Extract> extractOf(const std::filesystem::path& path, const JsonNode& root,
                                 std::string_view json) {
    if (std::optional<tabular::Model> model = tabular::readModelFile(root, json)) {
        return tabular::requireQueries(std::move(*model));
    }
    if (std::optional<Extract> dataflow = readDataflow(root)) {
        return dataflow;
    }
    return readProjectFile(path, root);
}

std::optional<Extract> readKnownJson(Candidate& candidate) {
    const bool isNamedAsModel = hasModelExtension(candidate.path());
    std::vector<FileWarning> warnings;
    std::string json;
    JsonNode root;
    try {
        json = decodeTextFile(candidate.bytes(), warnings);
        if (!isNamedAsModel && !mentionsKnownKey(json)) {
            return std::nullopt;
        }
        root = JsonNode::read(json);
    } catch (const FileError& fault) {
        if (isNamedAsModel) {
            throw;
        }
        // It may be data that the importer can read, such as one object on each line.
        throw NoQueries(fault);
    }
    std::optional<Extract> extract = extractOf(candidate.path(), root, json);
    if (extract) {
        extract->warnings.insert(extract->warnings.begin(), warnings.begin(), warnings.end());
    }
    return extract;
}

} // namespace

std::optional<Extract> readJsonFile(Candidate& candidate, Wanted /*wanted*/) {
    const std::u16string start = candidate.startAsText();
    const auto has = [&](std::u16string_view part) {
        return start.find(part) != std::u16string::npos;
    };
    // JSON is YAML too, so it may be a workbook.
    const bool mayBeWorkbook = has(u"\"cascade\":") || has(u"cascade:");
    if (candidate.isFolder() || isNamedAsOwnFile(candidate) ||
        (mayBeWorkbook && !hasModelExtension(candidate.path()) && !has(u"pbi:mashup"))) {
        return std::nullopt;
    }
    if (trimWhiteSpace(start).starts_with(u'{')) {
        if (std::optional<Extract> extract = readKnownJson(candidate)) {
            return extract;
        }
    } else if (hasExtension(candidate.path(), u".bim") && has(u"<Database")) {
        throw NoQueries(FileError("This model is XML, as those before compatibility level 1200 "
                                  "are. Such a model has no queries in M."));
    } else if (!hasExtension(candidate.path(), u".json")) {
        return std::nullopt;
    }
    throw NoQueries(FileError("This is no model, dataflow or Power BI project, each of which is "
                              "one JSON object. To work with its data, import it: Data > Import, "
                              "or 'cascade import'."));
}

} // namespace cascade::foreign
