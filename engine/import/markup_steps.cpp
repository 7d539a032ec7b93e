#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "import/source.h"
#include "tables/table.h"

#include <algorithm>

namespace cascade {
namespace {

constexpr std::u16string_view attributePrefix = u"Attribute:";

/// A table within a document.
struct Candidate {
    Text name;
    std::string access; ///< The M that leads to it from the document.
    std::size_t cellCount = 0;
};

/// The user's, or else the largest.
const Candidate& chooseCandidate(Source& source, const std::vector<Candidate>& candidates,
                                 std::string_view noun) {
    for (const Candidate& candidate : candidates) {
        source.plan.items.push_back(candidate.name);
    }
    const auto largest = std::ranges::max_element(candidates, {}, &Candidate::cellCount);
    return candidates[source.chooseItem(noun, largest - candidates.begin())];
}

/// Goes down what Xml.Tables gives, through the elements that occur once, to those that repeat.
void findElements(const Table& table, const Candidate& candidate, int depth,
                  std::vector<Candidate>& found) {
    constexpr int deepest = 12;
    const auto descend = [&](const Text& name, const std::string& access, const Value& inner) {
        CancelScope::check();
        if (inner.is(Kind::Table) && depth < deepest) {
            const Text path =
                candidate.name.empty() ? name : candidate.name.joined(u"/").joined(name);
            findElements(inner.as<Table>(), {path, candidate.access + access}, depth + 1, found);
        }
    };
    const bool listsTablesByName = !table.keys().empty();
    if (listsTablesByName) {
        for (std::size_t row = 0; row < table.rowCount(); ++row) {
            const Text name = table.column(0).at(row).shareText();
            descend(name, message("{{[Name = {}]}}[Table]", mText(name)), table.column(1).at(row));
        }
        return;
    }
    std::size_t plainColumns = table.columnCount();
    const std::size_t position = found.size();
    for (std::size_t column = 0; table.rowCount() == 1 && column < table.columnCount(); ++column) {
        const Value inner = table.column(column).at(0);
        plainColumns -= inner.is(Kind::Table) ? 1 : 0;
        descend(table.names()[column], "{0}" + mField(table.names()[column]), inner);
    }
    if (plainColumns > 0) {
        // An element that repeats goes before one that only has many fields.
        found.insert(found.begin() + static_cast<std::ptrdiff_t>(position),
                     {candidate.name.empty() ? Text(u"/") : candidate.name, candidate.access,
                      table.rowCount() > 1 ? table.rowCount() * plainColumns : 1});
    }
}

/// `Attribute:id` becomes `id`, unless an element has that name.
void addAttributeNames(QueryBuilder& query) {
    const Outcome rows = query.run();
    const Names& names = rows.result.value.as<Table>().names();
    std::string renames;
    for (const Text& name : names) {
        if (!name.view().starts_with(attributePrefix)) {
            continue;
        }
        if (const Text bare(name.view().substr(attributePrefix.size())); !names.contains(bare)) {
            renames += (renames.empty() ? "\n        " : ",\n        ") + mList({name, bare});
        }
    }
    if (!renames.empty()) {
        query.apply("Named", "Table.RenameColumns", '{' + renames + '}');
    }
}

} // namespace

void addXmlSteps(Source& source) {
    QueryBuilder& query = source.query;
    // UTF-8 and UTF-16 need no mention, and a later file may declare another encoding.
    const bool isLegacy = byteOrderMark(*source.plan.used.encoding).empty();
    query.add("Source", message("Xml.Tables({}{})", query.lastStep(),
                                isLegacy ? message(", null, {}", source.codePage()) : ""));
    std::vector<Candidate> candidates;
    findElements(query.run().result.value.as<Table>(), {}, 0, candidates);
    if (const Candidate& candidate = chooseCandidate(source, candidates, "element");
        !candidate.access.empty()) {
        query.add("Rows", "Source" + candidate.access);
    }
    addAttributeNames(query);
}

void addHtmlSteps(Source& source) {
    QueryBuilder& query = source.query;
    query.add("Page",
              message("Web.Page(Text.FromBinary({}, {}))", query.lastStep(), source.codePage()));
    const Outcome listing = query.probe(R"(Table.SelectRows(Page, each [Source] = "Table")[Data])");
    std::vector<Candidate> candidates;
    std::size_t index = 0;
    for (const Value& data : listing.result.value.as<List>()) {
        const auto& table = data.as<Table>();
        const std::string access = message("Page{{{}}}[Data]", index++);
        // Web.Page has made names of the `th` cells, and the user may want them otherwise.
        const bool hasNames = std::ranges::any_of(
            table.names(), [](const Text& name) { return !name.view().starts_with(u"Column"); });
        if (table.columnCount() > 0) {
            candidates.push_back({Text::fromUtf8(std::to_string(index)),
                                  hasNames ? message("Table.DemoteHeaders({})", access) : access,
                                  (table.rowCount() + 1) * table.columnCount()});
        }
    }
    query.add("Source", chooseCandidate(source, candidates, "table").access);
    addGridSteps(source);
}

} // namespace cascade
