#include "core/runtime/function_ref.h"
#include "core/runtime/stack.h"
#include "core/values/lazy_lists.h"
#include "m/evaluation/stream_access.h"
#include "m/library/items.h"
#include "m/library/library.h"
#include "m/library/options.h"
#include "m/library/table/generated_rows.h"
#include "m/library/table/row_functions.h"
#include "m/library/table/spreading.h"
#include "plans/streamed_list.h"
#include "tables/lazy_column.h"
#include "tables/selection.h"

#include <algorithm>

namespace cascade::m {
namespace {

/// The `columns` argument, or else as many numbered columns as the first row has values.
Layout layoutFor(const Value& columns, const List& rows, FunctionRef<Value(std::size_t)> rowAt) {
    if (std::optional<Layout> layout = Layout::from(columns)) {
        return std::move(*layout);
    }
    return Layout::numbered(rows.has(0) ? expectList(orRaise(rowAt(0))).size() : 0);
}

Value fromRows(const Call& call) {
    const Ref<const List> rows = share(call.list(0));
    const Layout layout = layoutFor(call[1], *rows, [&](std::size_t i) { return rows->at(i); });
    const auto makeRows = [context = share(call.context()), rows, layout](std::size_t first,
                                                                          std::size_t count) {
        const auto checkedRow = [&](std::size_t index) {
            Value row = rows->outcome(first + index);
            if (!row.isError() && expectList(row).size() != layout.size()) {
                fail("The table has {} columns, but the row at position {} has {} values.",
                     layout.size(), first + index, row.as<List>().size());
            }
            return row;
        };
        const CellReader item = [](const Value& row, std::size_t column) {
            return row.as<List>().slot(column);
        };
        return layout.filledWith(spread(*context, count, checkedRow, layout.size(), item), count);
    };
    return tableOverLists(call.context(), {rows}, makeRows);
}

/// Some of the list's items, and nulls where it has none.
Ref<const Column> paddedPart(const Ref<const List>& list, std::size_t first, std::size_t count) {
    const bool isWhole = first == 0 && list->isCounted() && list->size() <= count;
    const Ref<const Column> items = asColumn(isWhole ? *list : *slicedList(list, first, count));
    return items->size() == count ? items
                                  : concatenate({items, constantColumn({}, count - items->size())});
}

Value fromColumns(const Call& call) {
    const List& lists = call.list(0);
    std::optional<Layout> layout = Layout::from(call[1]);
    if (!layout) {
        layout = Layout::numbered(lists.size());
    }
    if (layout->size() != lists.size()) {
        fail("{} columns are named, but there are {} lists of values.", layout->size(),
             lists.size());
    }
    std::vector<Ref<const List>> columns;
    forEachItem(call.context(), lists,
                [&](const Value& list) { columns.push_back(share(expectList(list))); });
    return tableOverLists(call.context(), columns,
                          [columns, layout](std::size_t first, std::size_t count) {
                              std::vector<Ref<const Column>> cells;
                              cells.reserve(columns.size());
                              for (const Ref<const List>& column : columns) {
                                  cells.push_back(paddedPart(column, first, count));
                              }
                              return layout->filledWith(std::move(cells), count);
                          });
}

Value fromRecords(const Call& call) {
    const Ref<const List> records = share(call.list(0));
    const MissingField missingField = missingFieldFrom(call[2]);
    if (missingField == MissingField::Ignore) {
        fail("Table.FromRecords takes MissingField.Error or MissingField.UseNull: a row cannot "
             "leave a column out.");
    }
    std::optional<Layout> layout = Layout::from(call[1]);
    if (!layout) {
        layout =
            records->has(0) ? Layout::named(expectRecord(records->at(0)).names().all()) : Layout();
    }
    const auto makeRows = [context = share(call.context()), records, layout,
                           missingField](std::size_t first, std::size_t count) {
        return tableOfRecords(*context, *slicedList(records, first, count), *layout, missingField);
    };
    return tableOverLists(call.context(), {records}, makeRows);
}

Value fromList(const Call& call) {
    Context& context = call.context();
    const Ref<const List> items = share(call.list(0));
    const Value splitter =
        call.has(1) ? call[1]
                    : libraryFunction("Splitter.SplitTextByDelimiter")(context, {Text(u",")});
    const auto piecesAt = [context = share(context), items, splitter,
                           places = RowPlaces(context)](std::size_t index) {
        const Value item = items->outcome(index);
        return item.isError() ? item : places.at(*context, index, [&] {
            return splitter.as<Function>()(*context, {item});
        });
    };
    Layout layout = layoutFor(call[2], *items, piecesAt);
    if (layout.size() == 0 && !call.has(2) && items->has(0)) {
        layout = Layout::numbered(1); // A splitter makes no piece of null.
    }
    const CellReader piece =
        pieceReader(layout.size(), call[3], memberOr(call[4], "ExtraValues", ExtraValues::Error));
    const auto makeRows = [context = share(context), piecesAt, layout, piece](std::size_t first,
                                                                              std::size_t count) {
        const auto rowAt = [&](std::size_t index) { return piecesAt(first + index); };
        return layout.filledWith(spread(*context, count, rowAt, layout.size(), piece), count);
    };
    return tableOverLists(context, {items}, makeRows);
}

Value fromValue(const Call& call) {
    const Options options(call, 1, {u"DefaultColumnName"});
    const Text name = options.text(u"DefaultColumnName", u"Value");
    switch (call[0].kind()) {
    case Kind::Table:
        return call[0];
    case Kind::Record: {
        const Record& record = call.record(0);
        return assembleTable(
            {{u"Name", asColumn(*textList(record.names().all())), primitiveType(TypeKind::Text)},
             {name, makeColumn(record.slots()), {}}},
            record.size());
    }
    case Kind::List:
        return assembleTable({{name, asColumn(call.list(0)), {}}}, call.list(0).size());
    default:
        return assembleTable(
            {{name, makeColumn({call[0]}), call.has(0) ? typeOf(call[0]) : Value()}}, 1);
    }
}

Ref<const List> rowValues(const Table& table, std::size_t row) {
    std::vector<Value> slots;
    slots.reserve(table.columnCount());
    for (const Ref<const Column>& column : table.parts().columns) {
        slots.push_back(column->slot(row));
    }
    return makeList(std::move(slots));
}

/// A table's rows as records or as lists, each made when it is read.
class RowList final : public List {
public:
    RowList(const Table& table, Kind rowKind) : table_(share(table)), rowKind_(rowKind) {}

    std::size_t size() const override { return table_->rowCount(); }
    bool isSettled() const override {
        return withStack([this] { return table_->isSettled(); });
    }
    Value slot(std::size_t index) const override {
        return rowKind_ == Kind::Record ? table_->row(index) : rowValues(*table_, index);
    }

private:
    Ref<const Table> table_;
    Kind rowKind_;
};

template <Kind RowKind>
Value rowList(const Call& call) {
    const auto rowsOf = [](const Table& rows) -> Ref<const List> {
        return make<RowList>(rows, RowKind);
    };
    const Table& table = call.table(0);
    return givesStreamedList(call.context(), table) ? plans::streamedList(table, rowsOf)
                                                    : rowsOf(table);
}

Value toList(const Call& call) {
    const Value combiner =
        call.has(1)
            ? call[1]
            : libraryFunction("Combiner.CombineTextByDelimiter")(call.context(), {Text(u",")});
    return lazyColumn(call.table(0).rowCount(), [context = share(call.context()), combiner,
                                                 table = share(call.table(0))](std::size_t row) {
        return callForItem(*context, combiner.as<Function>(), row, {rowValues(*table, row)});
    });
}

Value transpose(const Call& call) {
    const Table& table = call.table(0);
    std::optional<Layout> layout = Layout::from(call[1]);
    if (!layout) {
        layout = Layout::numbered(table.rowCount());
    }
    if (layout->size() != table.rowCount()) {
        fail("{} columns are named, but the table has {} rows to turn into columns.",
             layout->size(), table.rowCount());
    }
    checkTableSize(table.columnCount(), table.rowCount());
    std::vector<Ref<const Column>> cells;
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        call.context().checkCancelled();
        cells.push_back(asColumn(*rowValues(table, row)));
    }
    return layout->filledWith(std::move(cells), table.columnCount());
}

constexpr Declaration declarations[] = {
    {"Table.FromRows(rows as list, optional columns as any) as table",
     "Makes a table from a list of values for each row.",
     R"(Table.FromRows({{"oak", 3}, {"elm", 5}}, {"tree", "age"}))",
     R"(#table({"tree", "age"}, {{"oak", 3}, {"elm", 5}}))", fromRows},
    {"Table.FromColumns(lists as list, optional columns as any) as table",
     "Makes a table from a list of values for each column. Short lists are padded with null.",
     R"(Table.FromColumns({{"oak", "elm"}, {3}}, {"tree", "age"}))",
     R"(#table({"tree", "age"}, {{"oak", 3}, {"elm", null}}))", fromColumns},
    {"Table.FromRecords(records as list, optional columns as any, optional missingField as "
     "nullable number) as table",
     "Makes a table from a record for each row. By default the first record names the columns.",
     R"(Table.FromRecords({[tree = "oak", age = 3]}))", R"(#table({"tree", "age"}, {{"oak", 3}}))",
     fromRecords},
    {"Table.FromList(list as list, optional splitter as nullable function, optional columns as "
     "any, optional default as any, optional extraValues as nullable number) as table",
     "Makes a table by splitting each item into a row, by default at commas.",
     R"(Table.FromList({"oak,tall", "elm"}, null, {"tree", "size"}, "?"))",
     R"(#table({"tree", "size"}, {{"oak", "tall"}, {"elm", "?"}}))", fromList},
    {"Table.FromValue(value as any, optional options as nullable record) as table",
     "Makes a table of one value, of a list's items, or of a record's names and values.",
     R"(Table.FromValue({3, 5}, [DefaultColumnName = "age"]))", R"(#table({"age"}, {{3}, {5}}))",
     fromValue},
    {"Table.ToRows(table as table) as list", "Gives a list of values for each row.",
     R"(Table.ToRows(#table({"a", "b"}, {{1, 2}, {3, 4}})))", "{{1, 2}, {3, 4}}",
     rowList<Kind::List>},
    {"Table.ToRecords(table as table) as list", "Gives a record for each row.",
     R"(Table.ToRecords(#table({"a", "b"}, {{1, 2}})))", "{[a = 1, b = 2]}", rowList<Kind::Record>},
    {"Table.ToColumns(table as table) as list", "Gives a list of values for each column.",
     R"(Table.ToColumns(#table({"a", "b"}, {{1, 2}, {3, 4}})))", "{{1, 3}, {2, 4}}",
     [](const Call& call) -> Value {
         const std::vector<Ref<const Column>>& columns = call.table(0).parts().columns;
         return makeList({columns.begin(), columns.end()});
     }},
    {"Table.ToList(table as table, optional combiner as nullable function) as list",
     "Combines each row's values into one item, by default with commas.",
     R"(Table.ToList(#table({"a", "b"}, {{1, 2}, {3, 4}}), List.Sum))", "{3, 7}", toList},
    {"Table.TransformRows(table as table, transform as function) as list",
     "Gives the result of a function for each row.",
     R"(Table.TransformRows(#table({"a", "b"}, {{1, 2}, {3, 4}}), each [a] * [b]))", "{2, 12}",
     [](const Call& call) -> Value {
         return rowFunctionColumn(call.context(), call.table(0), call.function(1));
     }},
    {"Table.Transpose(table as table, optional columns as any) as table",
     "Turns rows into columns. The old column names are dropped.",
     R"(Table.Transpose(#table({"a", "b"}, {{1, 2}}), {"n"}))", R"(#table({"n"}, {{1}, {2}}))",
     transpose},
};

} // namespace

Family tableConstructionFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
