#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "core/values/kinds.h"
#include "import/source.h"
#include "storage/file_error.h"
#include "tables/table.h"

#include <algorithm>
#include <array>

namespace cascade {
namespace {

/// Of a list with items, or of a record's fields.
template <typename Container, typename Predicate>
bool holdsOnly(const Container& container, Predicate predicate) {
    for (std::size_t index = 0; index < container.size(); ++index) {
        CancelScope::check();
        const Value item = container.outcome(index);
        if (item.isError()) {
            throw FileError(message("In row {}: {}", index + 1, item.as<Error>().message));
        }
        if (!predicate(item)) {
            return false;
        }
    }
    return container.size() > 0;
}

bool isListOf(const Value& value, Kind kind) {
    return value.is(Kind::List) &&
           holdsOnly(value.as<List>(), [kind](const Value& item) { return item.is(kind); });
}

bool isListOfScalars(const Value& value) {
    return value.is(Kind::List) && holdsOnly(value.as<List>(), [](const Value& item) {
               return isBasicScalar(item.kind());
           });
}

/// A table within the document.
struct Candidate {
    enum class Form : std::uint8_t {
        Rows,        ///< `[{"a": 1}, {"a": 2}]` or `[[1], [2]]`
        Columns,     ///< `{"a": [1, 2], "b": [3, 4]}`
        KeyedRows,   ///< `{"x": {"a": 1}, "y": {"a": 2}}`
        KeyedColumns ///< `{"a": {"0": 1, "1": 2}, "b": {"0": 3, "1": 4}}`, as pandas writes it.
    };

    Text path;
    std::string access = "Source"; ///< The M that gives it.
    Value value;
    Form form = Form::Rows;
    std::size_t rowCount = 0;
    std::string parentAccess;
    Value parent; ///< The record of which it is a field, if any.
};

/// Whether the record is a table in itself, and not a wrapper of one.
bool settleFormOfRecord(Candidate& candidate) {
    const auto& record = candidate.value.as<Record>();
    if (record.size() < 2) {
        return false;
    }
    const Value first = record.at(0);
    if (holdsOnly(record, [&](const Value& field) {
            return isListOfScalars(field) && field.as<List>().size() == first.as<List>().size();
        })) {
        candidate.form = Candidate::Form::Columns;
        candidate.rowCount = first.as<List>().size();
        return true;
    }
    const auto isLikeFirst = [&first](const Value& field) {
        return field.is(Kind::Record) &&
               field.as<Record>().names().all() == first.as<Record>().names().all() &&
               holdsOnly(field.as<Record>(),
                         [](const Value& inner) { return !isListOf(inner, Kind::Record); });
    };
    if (!holdsOnly(record, isLikeFirst)) {
        return false;
    }
    const bool hasRowNumbers =
        std::ranges::all_of(first.as<Record>().names(), [](const Text& name) {
            return std::ranges::all_of(name.view(), isAsciiDigit);
        });
    const bool countsFromZero = first.as<Record>().names()[0] == Text(u"0");
    const bool isByColumn = hasRowNumbers && countsFromZero;
    candidate.form = isByColumn ? Candidate::Form::KeyedColumns : Candidate::Form::KeyedRows;
    candidate.rowCount = isByColumn ? first.as<Record>().size() : record.size();
    return true;
}

/// The names for rows that are lists: a field beside them that has one text, or one record with a
/// name, for each column. Gives the field and the M for its names.
std::optional<std::pair<Text, std::string>> columnNamesOf(const Candidate& candidate) {
    if (candidate.parent.isNull() || !isListOf(candidate.value, Kind::List)) {
        return std::nullopt;
    }
    const auto& parent = candidate.parent.as<Record>();
    const std::size_t width = candidate.value.as<List>().at(0).as<List>().size();
    for (std::size_t index = 0; index < parent.size(); ++index) {
        const Text& name = parent.names()[index];
        const Value field = parent.at(index);
        const std::string access = candidate.parentAccess + mField(name);
        if (!field.is(Kind::List) || field.as<List>().size() != width || name == Text(u"index")) {
            continue;
        }
        if (isListOfScalars(field)) {
            return std::pair(name,
                             message("List.Transform({}, each Text.From(_, \"en-US\"))", access));
        }
        for (const std::u16string_view key : {u"name", u"label", u"title", u"id"}) {
            if (holdsOnly(field.as<List>(), [key](const Value& item) {
                    return item.is(Kind::Record) &&
                           item.as<Record>().find(key).value_or(Value()).is(Kind::Text);
                })) {
                return std::pair(name, message("List.Transform({}, each {})", access, mField(key)));
            }
        }
    }
    return std::nullopt;
}

void findCandidates(Candidate candidate, int depth, std::vector<Candidate>& found) {
    constexpr int deepest = 12;
    if (isListOf(candidate.value, Kind::Record) || isListOf(candidate.value, Kind::List)) {
        candidate.rowCount = candidate.value.as<List>().size();
        found.push_back(std::move(candidate));
    } else if (!candidate.value.is(Kind::Record) || depth == deepest) {
        return;
    } else if (settleFormOfRecord(candidate)) {
        found.push_back(std::move(candidate));
    } else {
        const auto& record = candidate.value.as<Record>();
        for (std::size_t index = 0; index < record.size(); ++index) {
            const Text& name = record.names()[index];
            findCandidates({.path = depth == 0 ? name : candidate.path.joined(u".").joined(name),
                            .access = candidate.access + mField(name),
                            .value = record.at(index),
                            .parentAccess = candidate.access,
                            .parent = candidate.value},
                           depth + 1, found);
        }
    }
}

/// Without the lists that only describe another's columns.
std::vector<Candidate> candidatesIn(const Value& document) {
    std::vector<Candidate> candidates;
    findCandidates({.value = document}, 0, candidates);
    std::set<std::string> descriptions;
    for (const Candidate& candidate : candidates) {
        if (const auto names = columnNamesOf(candidate)) {
            descriptions.insert(candidate.parentAccess + mField(names->first));
        }
    }
    std::erase_if(candidates, [&](const Candidate& candidate) {
        return descriptions.contains(candidate.access);
    });
    return candidates;
}

void addRecords(QueryBuilder& query) {
    const std::string rows = query.lastStep();
    query.add("Fields",
              message("List.Distinct(List.Combine(List.Transform({}, Record.FieldNames)))", rows));
    query.add("Records", message("Table.FromRecords({}, Fields, MissingField.UseNull)", rows));
}

/// Puts a column before the others, under a name that they do not have.
void addKeyColumn(QueryBuilder& query, std::string_view keys, Text name) {
    const std::string table = query.lastStep();
    for (const Outcome rows = query.run(); rows.result.value.as<Table>().names().contains(name);) {
        name = name.joined(u"_");
    }
    query.add("Keyed",
              message("Table.FromColumns({{{0}}} & Table.ToColumns({1}),\n        {{{2}}} & "
                      "Table.ColumnNames({1}))",
                      keys, table, mText(name)));
}

/// pandas puts the rows' labels beside them. They are data, unless they only count the rows.
void addIndexIfAny(QueryBuilder& query, const Candidate& candidate) {
    const Value index = candidate.parent.as<Record>().find(u"index").value_or(Value());
    double position = 0;
    const auto counts = [&position](const Value& label) {
        return label.isNumeric() && label.toDouble() == position++;
    };
    if (isListOfScalars(index) && index.as<List>().size() == candidate.rowCount &&
        !holdsOnly(index.as<List>(), counts)) {
        addKeyColumn(query, candidate.parentAccess + "[index]", u"index");
    }
}

void addRows(Source& source, const Candidate& candidate) {
    QueryBuilder& query = source.query;
    const std::string rows = query.lastStep();
    if (const auto names = columnNamesOf(candidate)) {
        query.apply("Named", "Table.FromRows", names->second);
        addIndexIfAny(query, candidate);
    } else if (isListOf(candidate.value, Kind::List)) {
        query.add("Grid", message("Table.FromColumns(List.Zip({}))", rows));
        addGridSteps(source);
    } else if (isListOf(candidate.value, Kind::Record) || !candidate.value.as<List>().has(0)) {
        addRecords(query);
    } else {
        query.add("Values", message(R"(Table.FromColumns({{{}}}, {{"Value"}}))", rows));
    }
}

void addTable(Source& source, const Candidate& candidate) {
    QueryBuilder& query = source.query;
    if (candidate.access != query.lastStep()) {
        query.add("Rows", candidate.access);
    }
    const std::string rows = query.lastStep();
    switch (candidate.form) {
    case Candidate::Form::Rows:
        addRows(source, candidate);
        break;
    case Candidate::Form::Columns:
        query.add(
            "Columns",
            message("Table.FromColumns(Record.FieldValues({0}), Record.FieldNames({0}))", rows));
        break;
    case Candidate::Form::KeyedRows:
        query.add("Values", message("Record.FieldValues({})", rows));
        addRecords(query);
        addKeyColumn(query, message("Record.FieldNames({})", rows), u"Key");
        break;
    case Candidate::Form::KeyedColumns:
        query.add("Values", message("Record.FieldValues({})", rows));
        addRecords(query);
        query.add("Columns",
                  message("Table.FromColumns(Table.ToRows(Records), Record.FieldNames({}))", rows));
        break;
    }
}

} // namespace

void addJsonSteps(Source& source) {
    QueryBuilder& query = source.query;
    if (source.plan.format == DataFormat::JsonLines) {
        query.apply("Lines", "Lines.FromBinary",
                    message("QuoteStyle.None, false, {}", source.codePage()));
        query.add("Source",
                  R"(List.Transform(List.Select(Lines, each Text.Trim(_) <> ""), Json.Document))");
    } else {
        query.apply("Source", "Json.Document", std::to_string(source.codePage()));
    }
    const Outcome outcome = query.run();
    const Value& document = outcome.result.value;
    if (document.is(Kind::List)) {
        addTable(source, {.value = document});
        return;
    }
    const std::vector<Candidate> candidates = candidatesIn(document);
    if (candidates.empty() && !source.request.choices.item) {
        addTable(source, {.access = "{Source}", .value = makeList({document})});
    } else if (!candidates.empty() && candidates.front().access == "Source") {
        addTable(source, candidates.front());
    } else {
        for (const Candidate& candidate : candidates) {
            source.plan.items.push_back(candidate.path);
        }
        // A list of records is the surest sign of a table.
        const auto likeliest =
            std::ranges::max_element(candidates, {}, [](const Candidate& candidate) {
                return std::pair(isListOf(candidate.value, Kind::Record), candidate.rowCount);
            });
        addTable(source, candidates[source.chooseItem("field", likeliest - candidates.begin())]);
    }
}

} // namespace cascade
