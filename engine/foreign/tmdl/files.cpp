#include "foreign/tmdl/files.h"

#include "culture/casing.h"
#include "foreign/reading/text_files.h"
#include "foreign/tmdl/model_builder.h"
#include "storage/files.h"
#include "storage/text_file.h"

#include <algorithm>
#include <array>
#include <functional>

namespace cascade::foreign {
namespace {

namespace fs = std::filesystem;

bool beginsAsTmdl(std::u16string_view text) {
    constexpr std::array openings{u"createOrReplace", u"table ", u"ref table ", u"expression ",
                                  u"model "};
    text = trimWhiteSpace(text);
    while (text.starts_with(u"//")) {
        text = trimWhiteSpace(text.substr(std::min(text.find(u'\n'), text.size())));
    }
    return std::ranges::any_of(openings,
                               [&](const char16_t* word) { return text.starts_with(word); });
}

Extract finish(tmdl::ModelBuilder builder, std::vector<FileWarning> warnings,
               fs::path forNewQueries) {
    Extract extract = tabular::requireQueries(std::move(builder).finish());
    extract.warnings = std::move(warnings);
    extract.project = {TextProject::Format::Tmdl, std::move(forNewQueries)};
    return extract;
}

} // namespace

std::optional<Extract> readTmdlFile(Candidate& candidate, Wanted /*wanted*/) {
    const fs::path& path = candidate.path();
    if (candidate.start().empty() || isNamedAsOwnFile(candidate) ||
        !(hasExtension(path, u".tmdl") || beginsAsTmdl(candidate.startAsText()))) {
        return std::nullopt;
    }
    tmdl::ModelBuilder builder;
    std::vector<FileWarning> warnings;
    builder.add(decodeTextFile(candidate.bytes(), warnings), {}, warnings);
    try {
        return finish(std::move(builder), std::move(warnings), path);
    } catch (const NoQueries&) {
        if (!isTopOfTmdlFolder(path)) {
            throw;
        }
    }
    return readTmdlFolder(path.has_parent_path() ? path.parent_path() : ".");
}

Extract readTmdlFolder(const fs::path& folder) {
    std::vector<FileWarning> warnings;
    std::vector<fs::path> files = listFiles(folder, warnings);
    std::erase_if(files, std::not_fn(isPartOfTmdlModel));
    // These list the tables in their order.
    std::ranges::stable_partition(files, isTopOfTmdlFolder);
    tmdl::ModelBuilder builder;
    fs::path expressions = "expressions.tmdl";
    for (const fs::path& file : files) {
        readMember(folder, file, warnings, [&](std::string_view utf8, auto& own) {
            builder.add(utf8, folder / file, own);
        });
        expressions = hasName(file, u"expressions.tmdl") ? file : expressions;
    }
    return finish(std::move(builder), std::move(warnings), folder / expressions);
}

bool isTopOfTmdlFolder(const fs::path& file) {
    return hasName(file, u"model.tmdl") || hasName(file, u"database.tmdl");
}

bool isPartOfTmdlModel(const fs::path& relative) {
    return hasExtension(relative, u".tmdl") && !hasName(relative.parent_path(), u"TMDLScripts");
}

} // namespace cascade::foreign
