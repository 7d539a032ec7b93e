#include "m/library/conversions.h"
#include "m/library/criteria/comparer.h"
#include "m/library/options.h"
#include "m/library/table/arguments.h"
#include "m/library/table/streaming.h"
#include "m/values/value_index.h"
#include "plans/ranges.h"
#include "plans/reading.h"
#include "plans/row_steps.h"
#include "tables/selection.h"

#include <algorithm>

namespace cascade::m {
namespace {

/// The table under these names, which its keys follow.
Ref<const Table> renamed(const Table& table, std::vector<Text> names) {
    if (!table.isHeld()) {
        return plans::eachRow(table, plans::step::Choose(),
                              [names](const Table& rows) { return Chunk{renamed(rows, names)}; });
    }
    TableParts parts = table.parts();
    for (TableKey& key : parts.keys) {
        for (Text& column : key.columns) {
            column = names[columnIndex(table, column)];
        }
    }
    parts.names = distinctNames(std::move(names), "column");
    return makeTable(std::move(parts));
}

Value renameColumns(const Call& call) {
    const std::vector<Instruction> renames =
        instructionsFrom(call, 1, {.pattern = "{old name, new name}"});
    const std::vector<Text> oldNames = namesOf(renames);
    requireNamedOnce(oldNames);
    const Ref<const Table> table =
        withMissingColumns(call.table(0), oldNames, missingFieldFrom(call[2]));
    std::vector<Text> names = table->names().all();
    for (const Instruction& rename : renames) {
        const Text newName = expectSharedText(rename[1]);
        if (const std::optional<std::size_t> index = table->names().find(rename.name())) {
            names[*index] = newName;
        }
    }
    return renamed(*table, std::move(names));
}

Value prefixColumns(const Call& call) {
    std::vector<Text> names;
    for (const Text& name : call.table(0).names()) {
        names.push_back(call[1].shareText().joined(u".").joined(name));
    }
    return renamed(call.table(0), std::move(names));
}

/// The names that are in use, as a comparer sees them.
class TakenNames {
public:
    TakenNames(Context& context, Comparer comparer)
        : context_(context), comparer_(std::move(comparer)) {}

    /// False if the name was taken already.
    bool take(const Text& name) {
        context_.checkCancelled();
        if (comparer_.isBuiltIn()) {
            const std::size_t count = keys_.size();
            return keys_.add(comparer_.key(name)) == count;
        }
        const auto isSame = [&](const Text& other) {
            return comparer_.equal(context_, other, name);
        };
        if (std::ranges::any_of(names_, isSame)) {
            return false;
        }
        names_.push_back(name);
        return true;
    }

private:
    Context& context_;
    Comparer comparer_;
    ValueIndex keys_;
    std::vector<Text> names_;
};

Value transformColumnNames(const Call& call) {
    const Options options(call, 2, {u"MaxLength", u"Comparer"});
    const std::size_t longest =
        options.has(u"MaxLength") ? expectCount(options[u"MaxLength"]) : SIZE_MAX;
    TakenNames taken(call.context(), Comparer(options[u"Comparer"]));
    std::vector<Text> names;
    for (const Text& oldName : call.table(0).names()) {
        const Text wanted = expectSharedText(call.function(1)(call.context(), {oldName}));
        Text name(wanted.view().substr(0, longest));
        for (std::size_t attempt = 1; !taken.take(name); ++attempt) {
            const std::u16string suffix = toUtf16(std::to_string(attempt));
            if (suffix.size() > longest || attempt > call.table(0).columnCount()) {
                fail("No distinct name can be made for the column '{}' with these options.",
                     oldName);
            }
            name = Text(wanted.view().substr(0, longest - suffix.size())).joined(suffix);
        }
        names.push_back(name);
    }
    return renamed(call.table(0), std::move(names));
}

bool isPromoted(const Value& header, bool promotesAllScalars) {
    switch (header.kind()) {
    case Kind::Text:
    case Kind::Number:
    case Kind::Decimal:
        return true;
    case Kind::Logical:
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
    case Kind::DateTimeZone:
    case Kind::Duration:
        return promotesAllScalars;
    case Kind::Null:
    case Kind::Color:
    case Kind::Guid:
    case Kind::Binary:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return false;
}

Value promoteHeaders(const Call& call) {
    const Table& table = call.table(0);
    const Options options(call, 1, {u"PromoteAllScalars", u"Culture"});
    const bool promotesAllScalars = options.logical(u"PromoteAllScalars");
    const Culture& culture = cultureOf(call.context(), options[u"Culture"]);
    const bool isStream = takesStream(call);
    const Ref<const Table> first = isStream ? plans::heldRows(table, 0, 1) : share(table);
    if (first->rowCount() == 0) {
        return share(table);
    }
    TakenNames taken(call.context(), {});
    std::vector<Text> names;
    // Power Query numbers the repeats across all names: a, a_1, b, b_2.
    std::size_t repeats = 0;
    for (std::size_t column = 0; column < table.columnCount(); ++column) {
        const Value header = first->column(column).outcome(0);
        const Text wanted = isPromoted(header, promotesAllScalars) ? Text(textFrom(header, culture))
                                                                   : defaultColumnName(column);
        Text name = wanted;
        while (!taken.take(name)) {
            name = wanted.joined(toUtf16(message("_{}", ++repeats)));
        }
        names.push_back(name);
    }
    return renamed(isStream ? *plans::range(table, {1}) : *slice(table, 1, table.rowCount() - 1),
                   std::move(names));
}

Value demoteHeaders(const Call& call) {
    const Table& table = call.table(0);
    std::vector<Ref<const Column>> cells;
    for (const TableColumn& column : columnsOf(table)) {
        cells.push_back(concatenate({makeColumn({column.name}), column.cells}));
    }
    return Layout::numbered(cells.size()).filledWith(cells, table.rowCount() + 1);
}

constexpr Declaration declarations[] = {
    {"Table.RenameColumns(table as table, renames as list, optional missingField as nullable "
     "number) as table",
     "Renames columns, all at once.",
     R"(Table.RenameColumns(#table({"a", "b"}, {{1, 2}}), {{"a", "b"}, {"b", "c"}}))",
     R"(#table({"b", "c"}, {{1, 2}}))", choosingColumns<renameColumns>},
    {"Table.PrefixColumns(table as table, prefix as text) as table",
     "Puts a prefix and a dot before each column's name.",
     R"(Table.PrefixColumns(#table({"age"}, {{3}}), "tree"))", R"(#table({"tree.age"}, {{3}}))",
     choosingColumns<prefixColumns>},
    {"Table.TransformColumnNames(table as table, nameGenerator as function, optional options as "
     "nullable record) as table",
     "Renames each column by a function, and numbers names that would repeat. The options are "
     "MaxLength and Comparer.",
     R"(Table.TransformColumnNames(#table({"Age", "AGE"}, {{3, 4}}), Text.Lower))",
     R"(#table({"age", "age1"}, {{3, 4}}))", transformColumnNames},
    {"Table.PromoteHeaders(table as table, optional options as nullable record) as table",
     "Makes the texts and numbers of the first row the columns' names, and numbers the other "
     "columns. The options are "
     "PromoteAllScalars and Culture.",
     R"(Table.PromoteHeaders(#table(2, {{"tree", 2026}, {"oak", 3}})))",
     R"(#table({"tree", "2026"}, {{"oak", 3}}))", promoteHeaders},
    {"Table.DemoteHeaders(table as table) as table", "Makes the columns' names the first row.",
     R"(Table.DemoteHeaders(#table({"age"}, {{3}})))", R"(#table({"Column1"}, {{"age"}, {3}}))",
     demoteHeaders},
};

} // namespace

Family tableHeadersFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
