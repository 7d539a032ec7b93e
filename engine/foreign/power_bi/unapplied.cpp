#include "foreign/power_bi/unapplied.h"

#include "core/text/message.h"
#include "culture/casing.h"
#include "foreign/mashup/groups.h"

namespace cascade::foreign::power_bi {
namespace {

std::vector<Query> queriesOf(const JsonNode& changes) {
    const QueryGroups groups = QueryGroups::of(changes[u"queryGroups"]);
    std::vector<Query> queries;
    for (const JsonNode& query : changes[u"queries"].items()) {
        queries.push_back({.name = query[u"name"].text(),
                           .source = query[u"text"].text(),
                           .description = query[u"description"].text(),
                           .group = groups.pathOf(query[u"queryGroupId"].text())});
    }
    return queries;
}

/// The editor's copy is a list of lines, so it has lost the kind of their ends.
std::u16string comparable(const Text& source) {
    std::u16string text(trimWhiteSpace(source));
    std::erase(text, u'\r');
    return text;
}

/// The pattern gets `'A'`, or `'A' and 2 more`. Without names there is no warning.
void warnOf(const std::vector<Text>& names, std::string_view pattern, Extract& extract) {
    if (!names.empty()) {
        const std::string others =
            names.size() == 1 ? "" : message(" and {} more", names.size() - 1);
        extract.warnings.push_back(
            {{}, message(pattern, message("'{}'{}", names.front(), others))});
    }
}

} // namespace

void addUnappliedQueries(const JsonNode& changes, Extract& extract) {
    std::vector<Query> queries = queriesOf(changes);
    if (extract.culture.empty()) {
        extract.culture = changes[u"culture"].text().utf8();
    }
    std::map<Text, Text> applied;
    for (const Query& query : extract.queries) {
        applied.emplace(query.name, query.source);
    }
    std::vector<Text> added;
    std::vector<Text> edited;
    for (Query& query : queries) {
        if (const auto found = applied.find(query.name); found != applied.end()) {
            if (comparable(found->second) != comparable(query.source)) {
                edited.push_back(query.name);
            }
        } else {
            added.push_back(query.name);
            extract.queries.push_back(std::move(query));
        }
    }
    warnOf(added, "The report has new queries that were never applied. They are here too: {}.",
           extract);
    warnOf(
        edited,
        "The report has edits that were never applied, to {}. Here is the text from before them. "
        "To get them, apply the changes in Power BI Desktop and save.",
        extract);
}

} // namespace cascade::foreign::power_bi
