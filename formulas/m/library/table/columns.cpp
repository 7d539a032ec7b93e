#include "m/evaluation/stream_access.h"
#include "m/library/table/arguments.h"
#include "m/library/table/row_functions.h"
#include "m/library/table/streaming.h"

#include <algorithm>

namespace cascade::m {
namespace {

/// The table, and the positions in it of the columns that the second argument names, after the
/// third argument has settled those that are missing.
struct Selection {
    Ref<const Table> table;
    std::vector<std::size_t> indexes;
};

Selection selectionFrom(const Call& call) {
    std::vector<Text> names = expectNames(call[1]);
    requireNamedOnce(names);
    Ref<const Table> table = withMissingColumns(call.table(0), names, missingFieldFrom(call[2]));
    std::erase_if(names, [&](const Text& name) { return !table->names().contains(name); });
    return {table, columnIndexes(*table, names)};
}

Value selectColumns(const Call& call) {
    const auto [table, indexes] = selectionFrom(call);
    return withColumns(*table, columnsAt(*table, indexes));
}

Value removeColumns(const Call& call) {
    const Table& table = call.table(0);
    std::vector<Text> names = expectNames(call[1]);
    if (missingFieldFrom(call[2]) != MissingField::Error) {
        std::erase_if(names, [&](const Text& name) { return !table.names().contains(name); });
    }
    return withColumns(table, columnsExcept(table, columnIndexes(table, names)));
}

/// The named columns trade places among themselves, and the others stay where they are.
Value reorderColumns(const Call& call) {
    const auto [table, indexes] = selectionFrom(call);
    std::vector<std::size_t> places = indexes;
    std::ranges::sort(places);
    TableColumns columns = columnsOf(*table);
    for (std::size_t i = 0; i < places.size(); ++i) {
        columns[places[i]] = columnAt(*table, indexes[i]);
    }
    return withColumns(*table, std::move(columns));
}

/// A column's type, if the argument gives one.
Value typeOr(const Call& call, std::size_t index, const Value& byDefault) {
    return call.has(index) ? call[index] : byDefault;
}

Value addColumn(const Call& call) {
    const Table& table = call.table(0);
    return withColumnAdded(table, {call[1].shareText(),
                                   rowFunctionColumn(call.context(), table, call.function(2)),
                                   typeOr(call, 3, resultTypeOf(call.function(2)))});
}

Value addIndexColumn(const Call& call) {
    const Table& table = call.table(0);
    const double first = call.has(2) ? call.number(2) : 0;
    const double step = call.has(3) ? call.number(3) : 1;
    std::vector<Value> numbers(table.rowCount());
    for (std::size_t row = 0; row < numbers.size(); ++row) {
        const std::size_t position = table.firstRow() + row;
        numbers[row] = position == 0 ? first : first + step * static_cast<double>(position);
    }
    return withColumnAdded(table, {call[1].shareText(), makeColumn(std::move(numbers)),
                                   typeOr(call, 4, primitiveType(TypeKind::Number))});
}

Value duplicateColumn(const Call& call) {
    const Table& table = call.table(0);
    const TableColumn original = columnAt(table, columnIndex(table, call.text(1)));
    return withColumnAdded(table,
                           {call[2].shareText(), original.cells, typeOr(call, 3, original.type)});
}

Value hasColumns(const Call& call) {
    return std::ranges::all_of(expectNames(call[1]), [&](const Text& name) {
        return call.table(0).names().contains(name);
    });
}

Value columnsOfType(const Call& call) {
    const Table& table = call.table(0);
    std::vector<PrimitiveType> sought;
    for (const Value& slot : call.list(1).slots()) {
        sought.push_back(expectType(orRaise(forced(slot))).primitive());
    }
    std::vector<Text> names;
    for (std::size_t column = 0; column < table.columnCount(); ++column) {
        const Type& type = columnTypeOf(table, column).as<Type>();
        if (std::ranges::any_of(sought,
                                [&](PrimitiveType one) { return isCompatible(type, one); })) {
            names.push_back(table.names()[column]);
        }
    }
    return textList(names);
}

constexpr Declaration declarations[] = {
    {"Table.Column(table as table, column as text) as list", "Gives one column's values.",
     R"(Table.Column(#table({"a", "b"}, {{1, 2}, {3, 4}}), "b"))", "{2, 4}",
     [](const Call& call) -> Value {
         return columnList(call.context(), call.table(0), columnIndex(call.table(0), call.text(1)));
     }},
    {"Table.ColumnCount(table as table) as number", "Counts the columns.",
     R"(Table.ColumnCount(#table({"a", "b"}, {})))", "2",
     [](const Call& call) { return numberOf(call.table(0).columnCount()); }},
    {"Table.ColumnNames(table as table) as list", "Gives the columns' names, in order.",
     R"(Table.ColumnNames(#table({"a", "b"}, {})))", R"({"a", "b"})",
     [](const Call& call) -> Value { return textList(call.table(0).names().all()); }},
    {"Table.HasColumns(table as table, columns as any) as logical",
     "Tells whether the table has a column, or all of a list of them.",
     R"(Table.HasColumns(#table({"a", "b"}, {}), {"b", "c"}))", "false", hasColumns},
    {"Table.ColumnsOfType(table as table, listOfTypes as list) as list",
     "Names the columns whose declared type fits one of the types. A nullable column fits only a "
     "nullable type.",
     R"(Table.ColumnsOfType(#table(type table [a = text, b = date], {}), {type date}))", R"({"b"})",
     columnsOfType},
    {"Table.SelectColumns(table as table, columns as any, optional missingField as nullable "
     "number) as table",
     "Keeps the named columns, in the order given.",
     R"(Table.SelectColumns(#table({"a", "b", "c"}, {{1, 2, 3}}), {"c", "a"}))",
     R"(#table({"c", "a"}, {{3, 1}}))", choosingColumns<selectColumns>},
    {"Table.RemoveColumns(table as table, columns as any, optional missingField as nullable "
     "number) as table",
     "Drops the named columns.", R"(Table.RemoveColumns(#table({"a", "b"}, {{1, 2}}), "a"))",
     R"(#table({"b"}, {{2}}))", choosingColumns<removeColumns>},
    {"Table.ReorderColumns(table as table, columnOrder as list, optional missingField as nullable "
     "number) as table",
     "Puts the named columns in order, in the places that they held.",
     R"(Table.ReorderColumns(#table({"a", "b", "c"}, {{1, 2, 3}}), {"c", "a"}))",
     R"(#table({"c", "b", "a"}, {{3, 2, 1}}))", choosingColumns<reorderColumns>},
    {"Table.AddColumn(table as table, newColumnName as text, columnGenerator as function, optional "
     "columnType as nullable type) as table",
     "Adds a column that a function calculates from each row.",
     R"(Table.AddColumn(#table({"side"}, {{3}}), "area", each [side] * [side]))",
     R"(#table({"side", "area"}, {{3, 9}}))",
     [](const Call& call) {
         return rowByRow(call, addColumn, [&] {
             return plans::step::Add{
                 {rowFormulaOf(call.context(), call.table(0), call.function(2))}};
         });
     }},
    {"Table.AddIndexColumn(table as table, newColumnName as text, optional initialValue as "
     "nullable number, optional increment as nullable number, optional columnType as nullable "
     "type) as table",
     "Adds a column that numbers the rows, by default from 0 in steps of 1.",
     R"(Table.AddIndexColumn(#table({"tree"}, {{"oak"}, {"elm"}}), "n", 1))",
     R"(#table({"tree", "n"}, {{"oak", 1}, {"elm", 2}}))", eachRow<addIndexColumn>},
    {"Table.DuplicateColumn(table as table, columnName as text, newColumnName as text, optional "
     "columnType as nullable type) as table",
     "Adds a copy of a column.", R"(Table.DuplicateColumn(#table({"a"}, {{1}}), "a", "b"))",
     R"(#table({"a", "b"}, {{1, 1}}))", eachRow<duplicateColumn>},
};

} // namespace

Family tableColumnsFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
