#include "foreign/dataflow/template.h"

#include "core/text/message.h"
#include "foreign/dataflow/dataflow.h"
#include "foreign/mashup/section.h"
#include "office/bytes/zip_archive.h"
#include "storage/text_file.h"

namespace cascade::foreign {
namespace {

constexpr const char* documentPart = "MashupDocument.pq";
constexpr const char* metadataPart = "MashupMetadata.json";

void readMetadata(std::string bytes, Extract& extract) {
    try {
        const JsonNode root = JsonNode::read(decodeTextFile(std::move(bytes), extract.warnings));
        extract.culture = root[u"DocumentLocale"].text().utf8();
        assignGroups(extract.queries, root[u"QueryGroups"], root[u"QueriesMetadata"]);
    } catch (const FileError& fault) {
        extract.warnings.push_back(
            {{}, message("The queries have lost their culture and groups. {}", fault.what())});
    }
}

} // namespace

std::optional<Extract> readQueryTemplate(Candidate& candidate, Wanted /*wanted*/) {
    const office::ZipArchive* archive = candidate.archive();
    if (!archive || !archive->has(documentPart)) {
        return std::nullopt;
    }
    Extract extract;
    extract.queries =
        readEmbeddedSection(toUtf16(decodeTextFile(archive->read(documentPart), extract.warnings)));
    if (extract.queries.empty()) {
        throw NoQueries(FileError("This template has no queries. Export it again once it has."));
    }
    if (archive->has(metadataPart)) {
        readMetadata(archive->read(metadataPart), extract);
    }
    return extract;
}

} // namespace cascade::foreign
