#include "m/library/items.h"
#include "m/library/library.h"
#include "m/library/table/arguments.h"
#include "m/library/table/streaming.h"
#include "m/values/key_rules.h"
#include "tables/computed_column.h"
#include "tables/lazy_column.h"
#include "tables/selection.h"

#include <algorithm>
#include <memory>

namespace cascade::m {
namespace {

/// The groups, numbered again in the order of their keys, as Power Query's pivot has them. Keys
/// that have no order, such as lists, stay as they came.
Groups inKeyOrder(const Context& context, Groups groups, const TableColumns& keys) {
    std::vector<SortKey> sortKeys;
    for (const TableColumn& key : keys) {
        sortKeys.push_back({take(*key.cells, groups.firstRows), false});
    }
    Rows order;
    const Value fault = outcomeOf([&] {
        order = sortedRows(context, sortKeys, groups.firstRows.size());
        return Value();
    });
    if (fault.isError()) {
        return groups;
    }
    Rows placeOfGroup(order.size());
    for (RowIndex place = 0; place < order.size(); ++place) {
        placeOfGroup[order[place]] = place;
        order[place] = groups.firstRows[order[place]];
    }
    for (RowIndex& group : groups.groupOfRow) {
        group = placeOfGroup[group];
    }
    groups.firstRows = std::move(order);
    return groups;
}

/// The rows that fall in each cell of the pivot, column after column. A last bucket holds the rows
/// whose attribute names no column.
RowBuckets rowsOfCells(const Context& context, const Column& attributes, const Names& headings,
                       const Groups& groups) {
    const std::size_t height = groups.firstRows.size();
    const std::size_t cellCount = headings.size() * height;
    Groups byAttribute = groupRows(context, attributes);
    std::vector<std::optional<std::size_t>> columnOfAttribute;
    for (const RowIndex row : byAttribute.firstRows) {
        const Value attribute = attributes.at(row);
        columnOfAttribute.push_back(attribute.is(Kind::Text) ? headings.find(attribute.asText())
                                                             : std::nullopt);
    }
    Rows cellOfRow = std::move(byAttribute.groupOfRow);
    for (std::size_t row = 0; row < cellOfRow.size(); ++row) {
        const std::optional<std::size_t> column = columnOfAttribute[cellOfRow[row]];
        cellOfRow[row] =
            static_cast<RowIndex>(column ? *column * height + groups.groupOfRow[row] : cellCount);
    }
    return {cellOfRow, cellCount + 1};
}

/// Each cell's one value: null if it has none, and an error if it has several.
Ref<const Column> soleValues(const Column& values, const RowBuckets& cells, std::size_t first,
                             std::size_t height) {
    Rows rows(height);
    const auto crowded = static_cast<RowIndex>(values.size());
    for (std::size_t row = 0; row < height; ++row) {
        const std::span<const RowIndex> cell = cells[first + row];
        rows[row] = cell.empty() ? noRow : cell.size() == 1 ? cell.front() : crowded;
    }
    if (std::ranges::find(rows, crowded) == rows.end()) {
        return take(values, std::move(rows));
    }
    const Value error = errorValue(
        Reason::Expression, "Several values fall in this cell of the pivot. Give Table.Pivot "
                            "a function that combines them, such as List.Sum.");
    return lazyColumn(height, [values = share(values), rows, crowded, error](std::size_t row) {
        return rows[row] == crowded ? error
               : rows[row] == noRow ? Value()
                                    : values->slot(rows[row]);
    });
}

/// The function's result for each cell's list of values. Most cells of a wide pivot have none, so
/// a function of the library is asked about those only once.
Ref<const Column> aggregates(const Call& call, const Column& values,
                             std::shared_ptr<const RowBuckets> cells, std::size_t first,
                             std::size_t height) {
    const Ref<Context> context = share(call.context());
    const Ref<const Function> function = share(call.function(4));
    const auto ofNone = [context, function] { return (*function)(*context, {makeList({})}); };
    Value emptyCell = libraryNameOf(*function).empty() ? Value() : lazily(ofNone);
    return lazyColumn(height, [context, function, emptyCell, values = share(values),
                               cells = std::move(cells), first](std::size_t row) {
        const std::span<const RowIndex> cell = (*cells)[first + row];
        if (cell.empty() && !emptyCell.isNull()) {
            return emptyCell;
        }
        return callForItem(*context, *function, row,
                           {take(*values, Rows(cell.begin(), cell.end()))});
    });
}

Value pivot(const Call& call) {
    Context& context = call.context();
    const Table& table = call.table(0);
    const Ref<const Names> headings = distinctNames(expectNames(call[1]), "column");
    const std::vector<std::size_t> pivoted =
        columnIndexes(table, std::vector{call[2].shareText(), call[3].shareText()});
    const TableColumn values = columnAt(table, pivoted[1]);
    TableColumns columns = columnsExcept(table, pivoted);
    const Groups groups =
        inKeyOrder(context, groupRows(context, cellsOf(columns), table.rowCount()), columns);
    const std::size_t height = groups.firstRows.size();
    checkTableSize(height, headings->size());
    for (TableColumn& key : columns) {
        key.cells = take(*key.cells, groups.firstRows);
    }
    const auto cells = std::make_shared<const RowBuckets>(
        rowsOfCells(context, table.column(pivoted[0]), *headings, groups));
    const Value declared = call.has(4) ? resultTypeOf(call.function(4)) : Value();
    const Value type = declared.isNull() ? orNull(values.type) : declared;
    for (std::size_t column = 0; column < headings->size(); ++column) {
        const std::size_t first = column * height;
        columns.push_back({(*headings)[column],
                           call.has(4) ? aggregates(call, *values.cells, cells, first, height)
                                       : soleValues(*values.cells, *cells, first, height),
                           type});
    }
    return assembleTable(std::move(columns), height);
}

/// A row for each cell of the columns at `melted` that is not null.
Value unpivot(const Call& call, const std::vector<std::size_t>& melted) {
    const Table& table = call.table(0);
    const TableColumns sources = columnsAt(table, melted);
    checkTableSize(table.rowCount(), sources.size());
    std::vector<CalculatedCells> calculated;
    calculated.reserve(sources.size());
    for (const TableColumn& source : sources) {
        calculated.emplace_back(call.context(), *source.cells);
    }
    Rows rows;
    Rows attributes;
    Rows cells;
    for (RowIndex row = 0; row < table.rowCount(); ++row) {
        call.context().checkCancelled();
        for (RowIndex source = 0; source < sources.size(); ++source) {
            if (!calculated[source].isNull(row)) {
                rows.push_back(row);
                attributes.push_back(source);
                cells.push_back(static_cast<RowIndex>(source * table.rowCount() + row));
            }
        }
    }
    std::vector<Value> names;
    Value type = sources.empty() ? Value() : sources.front().type;
    for (const TableColumn& source : sources) {
        names.emplace_back(source.name);
        type = commonType(type, source.type);
    }
    const std::size_t rowCount = rows.size();
    TableColumns columns = columnsOf(
        *take(*assembleTable(columnsExcept(table, melted), table.rowCount()), std::move(rows)));
    columns.push_back({call[2].shareText(),
                       take(*makeColumn(std::move(names)), std::move(attributes)),
                       primitiveType(TypeKind::Text)});
    columns.push_back({call[3].shareText(), take(*concatenate(cellsOf(sources)), std::move(cells)),
                       nonNullableType(type.isNull() ? primitiveType(TypeKind::Any) : type)});
    return assembleTable(std::move(columns), rowCount);
}

Value unpivotNamed(const Call& call) {
    const std::vector<Text> names = expectNames(call[1]);
    requireNamedOnce(names);
    return unpivot(call, columnIndexes(call.table(0), names));
}

Value unpivotOthers(const Call& call) {
    const Table& table = call.table(0);
    std::vector<std::size_t> others;
    for (const TableColumn& column : columnsExcept(table, columnIndexes(table, call[1]))) {
        others.push_back(columnIndex(table, column.name));
    }
    return unpivot(call, others);
}

constexpr Declaration declarations[] = {
    {"Table.Pivot(table as table, pivotValues as list, attributeColumn as text, valueColumn as "
     "text, optional aggregationFunction as nullable function) as table",
     "Turns the attributes into columns of their values, with a row for each combination of the "
     "other columns, in order.",
     R"(Table.Pivot(#table({"k", "a", "v"}, {{1, "x", 5}, {1, "y", 6}}), {"x", "y"}, "a", "v"))",
     R"(#table({"k", "x", "y"}, {{1, 5, 6}}))", pivot},
    {"Table.Unpivot(table as table, pivotColumns as list, attributeColumn as text, valueColumn as "
     "text) as table",
     "Turns the named columns into rows of a name and a value. Nulls give no row.",
     R"(Table.Unpivot(#table({"k", "x", "y"}, {{1, 5, null}}), {"x", "y"}, "a", "v"))",
     R"(#table({"k", "a", "v"}, {{1, "x", 5}}))", eachRow<unpivotNamed>},
    {"Table.UnpivotOtherColumns(table as table, pivotColumns as list, attributeColumn as text, "
     "valueColumn as text) as table",
     "Turns all but the named columns into rows of a name and a value. Nulls give no row.",
     R"(Table.UnpivotOtherColumns(#table({"k", "x", "y"}, {{1, 5, 6}}), {"k"}, "a", "v"))",
     R"(#table({"k", "a", "v"}, {{1, "x", 5}, {1, "y", 6}}))", eachRow<unpivotOthers>},
};

} // namespace

Family tablePivotingFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
