#include "foreign/dataflow/dataflow.h"

#include "core/text/message.h"
#include "foreign/mashup/groups.h"
#include "foreign/mashup/section.h"
#include "foreign/reading/reader.h"

namespace cascade::foreign {
namespace {

/// They are JSON inside a string.
JsonNode groupsOf(const JsonNode& root) {
    for (const JsonNode& annotation : root[u"annotations"].items()) {
        if (annotation[u"name"].text() == u"pbi:QueryGroups") {
            return JsonNode::read(annotation[u"value"].text().utf8());
        }
    }
    return {};
}

/// A query that is loaded may have its description at its entity instead.
void describeEntities(std::vector<Query>& queries, const JsonNode& entities) {
    std::map<Text, Text> descriptions;
    for (const JsonNode& entity : entities.items()) {
        descriptions[entity[u"name"].text()] = entity[u"description"].text();
    }
    for (Query& query : queries) {
        if (query.description.empty()) {
            query.description = descriptions[query.name];
        }
    }
}

} // namespace

std::optional<Extract> readDataflow(const JsonNode& root) {
    const JsonNode mashup = root[u"pbi:mashup"];
    if (!mashup.isObject()) {
        return std::nullopt;
    }
    Extract extract{.queries = readEmbeddedSection(mashup[u"document"].text()),
                    .culture = root[u"culture"].text().utf8()};
    if (extract.queries.empty()) {
        throw NoQueries(FileError("This dataflow has no queries. Export it again once it has."));
    }
    describeEntities(extract.queries, root[u"entities"]);
    try {
        assignGroups(extract.queries, groupsOf(root), mashup[u"queriesMetadata"]);
    } catch (const FileError& fault) {
        extract.warnings.push_back(
            {{}, message("The queries have lost their groups. {}", fault.what())});
    }
    return extract;
}

void assignGroups(std::vector<Query>& queries, const JsonNode& groups, const JsonNode& metadata) {
    const QueryGroups known = QueryGroups::of(groups);
    std::map<Text, Text> groupIds;
    for (const JsonNode& entry : metadata.items()) {
        groupIds[entry[u"queryName"].text()] = entry[u"queryGroupId"].text();
    }
    for (Query& query : queries) {
        query.group = known.pathOf(groupIds[query.name]);
    }
}

} // namespace cascade::foreign
