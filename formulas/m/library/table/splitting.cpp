#include "m/library/items.h"
#include "m/library/native_function.h"
#include "m/library/options.h"
#include "m/library/table/row_functions.h"
#include "m/library/table/spreading.h"
#include "m/library/table/streaming.h"
#include "m/values/key_rules.h"
#include "tables/computed_column.h"
#include "tables/lazy_column.h"
#include "tables/selection.h"

#include <algorithm>

namespace cascade::m {
namespace {

/// The names that were given, or `Name.1`, `Name.2`: so many, or as many as the first row needs.
std::vector<Text> pieceNames(const Call& call, const Column& pieces) {
    if (call[3].is(Kind::List)) {
        return expectNames(call[3]);
    }
    std::size_t count = 1;
    if (call.has(3)) {
        count = call.count(3);
    } else if (pieces.size() > 0) {
        count = std::max(count, expectList(pieces.at(0)).size());
    }
    checkTableSize(0, count);
    std::vector<Text> names;
    for (std::size_t number = 1; number <= count; ++number) {
        names.push_back(call[1].shareText().joined(toUtf16(message(".{}", number))));
    }
    return names;
}

/// Whether a function of the library's splits text, and so gives texts.
bool splitsText(const NativeFunction& splitter) {
    const std::vector<Parameter>& parameters = splitter.shape().parameters;
    return !parameters.empty() && parameters[0].type.kind == TypeKind::Text;
}

/// Splits every cell now, and each distinct text once.
std::vector<Ref<const Column>> splitAtOnce(const Call& call, const Column& source,
                                           std::size_t width, const CellReader& piece) {
    Context& context = call.context();
    const CalculatedCells cells(context, source);
    const auto piecesAt = [&](std::size_t row) {
        const Value cell = cells.outcome(row);
        return cell.isError() ? cell : callForItem(context, call.function(2), row, {cell});
    };
    if (!cells.isTyped() || cells.cells().kind() != Kind::Text) {
        return spread(context, source.size(), piecesAt, width, piece);
    }
    Groups texts = groupRows(context, source);
    const std::size_t count = texts.firstRows.size();
    const auto piecesOfText = [&](std::size_t text) { return piecesAt(texts.firstRows[text]); };
    const Ref<const Table> pieces = Layout::numbered(width).filledWith(
        spread(context, count, piecesOfText, width, piece), count);
    return take(*pieces, std::move(texts.groupOfRow))->parts().columns;
}

Value splitColumn(const Call& call) {
    Context& context = call.context();
    const Table& table = call.table(0);
    const std::size_t index = columnIndex(table, call.text(1));
    const Column& source = table.column(index);
    const Function& splitter = call.function(2);
    const Ref<const Column> pieces =
        cellFunctionColumn(context, source, splitter, table.firstRow());
    const std::vector<Text> names = pieceNames(call, *pieces);
    const ExtraValues extraValues = memberOr(call[5], "ExtraValues", ExtraValues::Ignore);
    const CellReader piece = pieceReader(names.size(), call[4], extraValues);

    // The library's splitters are quick and have no effects, so splitting at once cannot be told
    // from splitting on demand, and it keeps no list for each row.
    const auto* native = dynamic_cast<const NativeFunction*>(&splitter);
    const std::vector<Ref<const Column>> cells =
        native && source.isSettled() ? splitAtOnce(call, source, names.size(), piece)
                                     : spreadLazily(*pieces, names.size(), piece);

    const bool givesText =
        native && splitsText(*native) && (!call.has(4) || call[4].is(Kind::Text));
    TableColumns columns;
    for (std::size_t i = 0; i < names.size(); ++i) {
        const bool holdsLists = extraValues == ExtraValues::List && i + 1 == names.size();
        columns.push_back(
            {names[i], cells[i],
             givesText && !holdsLists ? primitiveType(TypeKind::Text, true) : Value()});
    }
    return withColumnReplaced(table, index, columns);
}

/// The table with `merged` where the last of its sources was, and without them.
Value withMerged(const Table& table, const std::vector<std::size_t>& sources, TableColumn merged) {
    TableColumns columns = columnsExcept(table, sources);
    const auto isBefore = [&](const TableColumn& column) {
        return sources.empty() || columnIndex(table, column.name) < sources.back();
    };
    columns.insert(std::ranges::partition_point(columns, isBefore), std::move(merged));
    return withColumns(table, std::move(columns));
}

Value combineColumns(const Call& call) {
    const Table& table = call.table(0);
    const std::vector<std::size_t> sources = columnIndexes(table, call[1]);
    const auto combined = [context = share(call.context()), combiner = share(call.function(2)),
                           places = RowPlaces(call.context(), table.firstRow()),
                           columns = cellsOf(columnsAt(table, sources))](std::size_t row) {
        std::vector<Value> slots;
        slots.reserve(columns.size());
        for (const Ref<const Column>& column : columns) {
            slots.push_back(column->slot(row));
        }
        return places.at(*context, row,
                         [&] { return (*combiner)(*context, {makeList(std::move(slots))}); });
    };
    return withMerged(table, sources,
                      {call[3].shareText(), lazyColumn(table.rowCount(), combined),
                       resultTypeOf(call.function(2))});
}

/// The options only label the record's type, for hosts that show such labels.
Value combineColumnsToRecord(const Call& call) {
    const Table& table = call.table(0);
    const std::vector<std::size_t> sources = columnIndexes(table, call[2]);
    const Ref<const Table> fields = assembleTable(columnsAt(table, sources), table.rowCount());
    const Options options(call, 3, {u"DisplayNameColumn", u"TypeName"});
    std::vector<Field> labels;
    if (options.has(u"DisplayNameColumn")) {
        const Text name = options.text(u"DisplayNameColumn");
        labels.push_back({u"DisplayNameColumn", fields->names()[columnIndex(*fields, name)]});
    }
    if (options.has(u"TypeName")) {
        labels.push_back({u"TypeName", options.text(u"TypeName")});
    }
    Value type = recordType(typeOf(fields).as<Type>().fields());
    if (!labels.empty()) {
        type = type.annotated(makeRecord(std::move(labels)), {});
    }
    const auto recordAt = [fields](std::size_t row) { return fields->row(row); };
    return withMerged(table, sources,
                      {call[1].shareText(), lazyColumn(table.rowCount(), recordAt), type});
}

constexpr Declaration declarations[] = {
    {"Table.SplitColumn(table as table, sourceColumn as text, splitter as function, optional "
     "columnNamesOrNumber as any, optional default as any, optional extraColumns as any) as table",
     "Replaces a column with the pieces that a splitter makes of it. By default, pieces past the "
     "last column are dropped.",
     R"(Table.SplitColumn(#table({"k"}, {{"x-y"}}), "k", Splitter.SplitTextByDelimiter("-")))",
     R"(#table({"k.1", "k.2"}, {{"x", "y"}}))",
     [](const Call& call) {
         // Without names or a count, the first row says how many pieces there are.
         return call.has(3) ? eachRow<splitColumn>(call) : splitColumn(call);
     }},
    {"Table.CombineColumns(table as table, sourceColumns as list, combiner as function, column as "
     "text) as table",
     "Replaces columns with one that a function makes from the list of their values.",
     R"(Table.CombineColumns(#table({"a", "b"}, {{1, 2}}), {"a", "b"}, List.Sum, "sum"))",
     R"(#table({"sum"}, {{3}}))", eachRow<combineColumns>},
    {"Table.CombineColumnsToRecord(table as table, newColumnName as text, sourceColumns as list, "
     "optional options as nullable record) as table",
     "Replaces columns with one of records. The options DisplayNameColumn and TypeName become "
     "metadata of its type.",
     R"(Table.CombineColumnsToRecord(#table({"x", "y"}, {{1, 2}}), "point", {"x", "y"}))",
     R"(#table({"point"}, {{[x = 1, y = 2]}}))", eachRow<combineColumnsToRecord>},
};

} // namespace

Family tableSplittingFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
