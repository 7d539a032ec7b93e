#include "foreign/tabular/model.h"

#include "culture/casing.h"
#include "foreign/reading/reader.h"
#include "foreign/reading/references.h"
#include "m/tokens/quoting.h"

#include <set>

namespace cascade::foreign::tabular {
namespace {

/// Partitions' names are unique only within their table, and often just `Partition`.
Text claimName(const Table& table, const Query& partition, std::set<Text>& taken) {
    const Text wanted = partition.name.view().starts_with(table.name.view())
                            ? partition.name
                            : table.name.joined(u" ").joined(partition.name);
    const auto isTaken = [&](const Text& name) { return taken.contains(name); };
    return *taken.insert(firstFreeName(wanted, isTaken)).first;
}

void addPartitioned(Table table, std::set<Text>& taken, std::vector<Query>& queries) {
    Query whole = table.partitions.front();
    std::u16string names;
    for (Query& partition : table.partitions) {
        partition.name = claimName(table, partition, taken);
        names.append(names.empty() ? u"" : u", ").append(m::quoteName(partition.name));
        queries.push_back(std::move(partition));
    }
    whole.name = table.name;
    whole.source = u"Table.Combine({" + names + u"})";
    whole.description = table.description;
    whole.place.margin = 0;
    whole.isComposed = true;
    queries.push_back(std::move(whole));
}

Query onlyPartition(Table table) {
    Query query = std::move(table.partitions.front());
    query.name = table.name;
    if (!table.description.empty()) {
        query.description = table.description;
    }
    return query;
}

} // namespace

bool isAutomaticDateTable(std::u16string_view name) {
    return name.starts_with(u"LocalDateTable_") || name.starts_with(u"DateTableTemplate_");
}

std::optional<Omission> omissionOfPartition(std::u16string_view type) {
    for (const std::u16string_view counted : {u"m", u"policyRange", u"calculationGroup"}) {
        if (equalsIgnoringCase(type, counted)) {
            return std::nullopt;
        }
    }
    return equalsIgnoringCase(type, u"calculated") ? Omission::CalculatedTable
                                                   : Omission::OtherPartition;
}

Extract toExtract(Model model) {
    std::set<Text> taken;
    for (const Query& expression : model.expressions) {
        taken.insert(expression.name);
    }
    for (const Table& table : model.tables) {
        taken.insert(table.name);
    }
    Extract extract{.queries = std::move(model.expressions),
                    .culture = std::move(model.culture),
                    .leftOut = std::move(model.leftOut),
                    .warnings = std::move(model.warnings)};
    for (Table& table : model.tables) {
        if (table.partitions.size() == 1) {
            extract.queries.push_back(onlyPartition(std::move(table)));
        } else if (!table.partitions.empty()) {
            addPartitioned(std::move(table), taken, extract.queries);
        }
    }
    return extract;
}

Extract requireQueries(Model model) {
    Extract extract = toExtract(std::move(model));
    if (extract.queries.empty()) {
        throw NoQueries(FileError("This model has no queries in M. Its tables, if it has any, come "
                                  "from DAX, SQL or another model, which Cascade does not run. "
                                  "Open the file that holds the queries."));
    }
    return extract;
}

} // namespace cascade::foreign::tabular
