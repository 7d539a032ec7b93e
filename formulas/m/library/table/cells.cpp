#include "core/runtime/function_ref.h"
#include "m/library/conversions.h"
#include "m/library/criteria/replacer.h"
#include "m/library/options.h"
#include "m/library/table/arguments.h"
#include "m/library/table/row_functions.h"
#include "m/library/table/streaming.h"
#include "m/values/key_rules.h"
#include "tables/batch/row_formulas.h"
#include "tables/computed_column.h"
#include "tables/selection.h"

#include <array>

namespace cascade::m {
namespace {

/// Calls `change` for each instruction whose column is there, once missing ones are dealt with.
Ref<const Table> withEachChanged(const Table& source, const std::vector<Instruction>& instructions,
                                 MissingField missingField,
                                 FunctionRef<void(TableColumn&, const Instruction&)> change) {
    const std::vector<Text> names = namesOf(instructions);
    requireNamedOnce(names);
    const Ref<const Table> table = withMissingColumns(source, names, missingField);
    TableColumns columns = columnsOf(*table);
    for (const Instruction& instruction : instructions) {
        if (const std::optional<std::size_t> index = table->names().find(instruction.name())) {
            change(columns[*index], instruction);
        }
    }
    return withColumns(*table, std::move(columns));
}

void transform(const Call& call, TableColumn& column, const Function& function, const Value& type) {
    column.cells =
        cellFunctionColumn(call.context(), *column.cells, function, call.table(0).firstRow());
    column.type = orNull(type.isNull() ? resultTypeOf(function) : type);
}

Value transformColumns(const Call& call) {
    const Table& source = call.table(0);
    const std::vector<Instruction> instructions = instructionsFrom(
        call, 1, {.most = 3, .pattern = "{column, function} or {column, function, type}"});
    Ref<const Table> table = withEachChanged(
        source, instructions, missingFieldFrom(call[3]),
        [&](TableColumn& column, const Instruction& instruction) {
            transform(call, column, expectFunction(instruction[1]), instruction.optionalType(2));
        });
    if (!call.has(2)) {
        return table;
    }
    const Names named(namesOf(instructions));
    TableColumns columns = columnsOf(*table);
    for (TableColumn& column : columns) {
        if (!named.contains(column.name)) {
            transform(call, column, call.function(2), {});
        }
    }
    return withColumns(*table, std::move(columns));
}

Value transformColumnTypes(const Call& call) {
    const bool hasOptions = call[2].is(Kind::Record);
    const Options options(call.name(), hasOptions ? call[2] : Value(),
                          {u"Culture", u"MissingField"});
    const Culture& culture = cultureOf(call.context(), hasOptions ? options[u"Culture"] : call[2]);
    return withEachChanged(call.table(0), instructionsFrom(call, 1, {.pattern = "{column, type}"}),
                           missingFieldFrom(options[u"MissingField"]),
                           [&](TableColumn& column, const Instruction& instruction) {
                               const Value type = instruction[1];
                               column.cells = convertedColumn(call.context(), *column.cells,
                                                              expectType(type), culture);
                               column.type = nullableType(type);
                           });
}

/// The arguments of Table.ReplaceValue, which are the same for each of its columns.
class Replacement {
public:
    explicit Replacement(const Call& call)
        : context_(share(call.context())), replacer_(call.function(3)), old_(call, 1),
          new_(call, 2), firstRow_(call.table(0).firstRow()) {}

    Ref<const Column> appliedTo(const Column& column) const {
        const auto lower = [*this, cells = share(column)] { return plan(*cells); };
        const auto replaceAt = [*this, cells = share(column),
                                places = RowPlaces(*context_, firstRow_)](std::size_t row) {
            Value cell = cells->outcome(row);
            if (cell.isError()) {
                return cell;
            }
            return places.at(*context_, row, [&] {
                return replacer_(*context_, std::array{cell, old_.cells->outcome(row),
                                                       new_.cells->outcome(row)});
            });
        };
        return batch::deferredColumn(*context_, column.size(), lower, replaceAt);
    }

    /// The type of a column afterwards. A user's replacer may give anything.
    Value typeAfter(const Value& type) const {
        if (replacer_.isOfTexts()) {
            const bool takesText = type.isNull() || type.as<Type>().primitive().accepts(Kind::Text);
            return takesText ? primitiveType(TypeKind::Text, true) : type;
        }
        if (type.isNull() || !replacer_.isOfValues()) {
            return {};
        }
        if (new_.given.isNull()) {
            return nullableType(type);
        }
        return type.as<Type>().primitive().accepts(new_.given.kind()) ? type : Value();
    }

private:
    /// One value for all rows, or a function of the row.
    struct Operand {
        Operand(const Call& call, std::size_t index)
            : given(call[index]),
              cells(given.is(Kind::Function)
                        ? rowFunctionColumn(call.context(), call.table(0), given.as<Function>())
                        : constantColumn(given, call.table(0).rowCount())) {}

        batch::Expression lowered() const {
            return given.is(Kind::Function) ? batch::cellsOf(*cells, cells->size())
                                            : batch::constant(given);
        }

        Value given;
        Ref<const Column> cells;
    };

    batch::Plan plan(const Column& cells) const {
        if (!replacer_.isOfTexts() && !replacer_.isOfValues()) {
            return {};
        }
        return {batch::apply(*context_, {replacer_},
                             {batch::cellsOf(cells, cells.size()), old_.lowered(), new_.lowered()}),
                !cells.storedKind() || !old_.cells->storedKind() || !new_.cells->storedKind()};
    }

    Ref<Context> context_;
    Replacer replacer_;
    Operand old_;
    Operand new_;
    std::size_t firstRow_;
};

Value replaceValue(const Call& call) {
    const Table& table = call.table(0);
    const Replacement replacement(call);
    TableColumns columns = columnsOf(table);
    for (const std::size_t index : columnIndexes(table, call[4])) {
        columns[index].cells = replacement.appliedTo(table.column(index));
        columns[index].type = replacement.typeAfter(table.columnType(index));
    }
    return withColumns(table, std::move(columns));
}

Value replaceErrorValues(const Call& call) {
    return withEachChanged(
        call.table(0), instructionsFrom(call, 1, {.pattern = "{column, value}"}),
        MissingField::Error, [&](TableColumn& column, const Instruction& instruction) {
            const Ref<const Column> cells = column.cells;
            const auto soundCells = [cells] {
                return batch::Plan{batch::cellsOf(*cells, cells->size()), !cells->storedKind()};
            };
            column.cells = batch::deferredColumn(call.context(), cells->size(), soundCells,
                                                 [cells, instruction](std::size_t row) {
                                                     const Value cell = cells->outcome(row);
                                                     return cell.isError() ? instruction[1] : cell;
                                                 });
        });
}

enum class Direction : std::uint8_t { Down, Up };

/// An error is no null, so it fills the nulls next to it like any value.
Value fill(const Call& call, Direction direction) {
    const Table& table = call.table(0);
    TableColumns columns = columnsOf(table);
    for (const std::size_t index : columnIndexes(table, call[1])) {
        const CalculatedCells cells(call.context(), table.column(index));
        Rows sources(table.rowCount());
        RowIndex latest = noRow;
        for (std::size_t step = 0; step < sources.size(); ++step) {
            const std::size_t row = direction == Direction::Down ? step : sources.size() - 1 - step;
            if (!cells.isNull(row)) {
                latest = static_cast<RowIndex>(row);
            }
            sources[row] = latest;
        }
        columns[index].cells = take(table.column(index), std::move(sources));
    }
    return withColumns(table, std::move(columns));
}

Value clearDown(const Call& call) {
    const Table& table = call.table(0);
    const std::vector<std::size_t> indexes = columnIndexes(table, call[1]);
    const Groups groups =
        groupRows(call.context(), cellsOf(columnsAt(table, indexes)), table.rowCount());
    Rows sources(table.rowCount());
    for (RowIndex row = 0; row < sources.size(); ++row) {
        const bool repeats = row > 0 && groups.groupOfRow[row] == groups.groupOfRow[row - 1];
        sources[row] = repeats ? noRow : row;
    }
    TableColumns columns = columnsOf(table);
    for (const std::size_t index : indexes) {
        columns[index].cells = take(table.column(index), sources);
        columns[index].type = orNull(table.columnType(index));
    }
    return withColumns(table, std::move(columns));
}

constexpr Declaration declarations[] = {
    {"Table.TransformColumns(table as table, transformOperations as list, optional "
     "defaultTransformation as nullable function, optional missingField as nullable number) as "
     "table",
     "Passes each cell of the named columns through a function, and the others' through the "
     "default.",
     R"(Table.TransformColumns(#table({"tree", "age"}, {{"oak", 3}}), {"tree", Text.Upper}))",
     R"(#table({"tree", "age"}, {{"OAK", 3}}))", eachRow<transformColumns>},
    {"Table.TransformColumnTypes(table as table, typeTransformations as list, optional culture as "
     "any) as table",
     "Converts columns to types, by a culture or by the options Culture and MissingField. A cell "
     "that cannot be converted becomes an error.",
     R"(Table.TransformColumnTypes(#table({"m"}, {{"2,5"}}), {"m", type number}, "de-DE"))",
     R"(#table({"m"}, {{2.5}}))", eachRow<transformColumnTypes>},
    {"Table.ReplaceValue(table as table, oldValue as any, newValue as any, replacer as function, "
     "columnsToSearch as list) as table",
     "Replaces a value in the named columns. The old and the new may be functions of the row. A "
     "cell stays as it is where they or the replacer fail.",
     R"(Table.ReplaceValue(#table({"a"}, {{null}, {4}}), null, 0, Replacer.ReplaceValue, {"a"}))",
     R"(#table({"a"}, {{0}, {4}}))", eachRow<replaceValue>},
    {"Table.ReplaceErrorValues(table as table, errorReplacement as list) as table",
     "Replaces the errors of each named column with a value.",
     R"(Table.ReplaceErrorValues(#table({"a"}, {{error "lost"}, {4}}), {"a", 0}))",
     R"(#table({"a"}, {{0}, {4}}))", eachRow<replaceErrorValues>},
    {"Table.FillDown(table as table, columns as list) as table",
     "Replaces each null in the named columns with the nearest value above it.",
     R"(Table.FillDown(#table({"a"}, {{null}, {4}, {null}}), {"a"}))",
     R"(#table({"a"}, {{null}, {4}, {4}}))",
     [](const Call& call) { return fill(call, Direction::Down); }},
    {"Table.FillUp(table as table, columns as list) as table",
     "Replaces each null in the named columns with the nearest value below it.",
     R"(Table.FillUp(#table({"a"}, {{null}, {4}, {null}}), {"a"}))",
     R"(#table({"a"}, {{4}, {4}, {null}}))",
     [](const Call& call) { return fill(call, Direction::Up); }},
    {"Table.ClearDown(table as table, columns as list) as table",
     "Makes the named columns null in each row where all of them repeat the row above.",
     R"(Table.ClearDown(#table({"a"}, {{4}, {4}, {5}}), {"a"}))",
     R"(#table({"a"}, {{4}, {null}, {5}}))", clearDown},
};

} // namespace

Family tableCellsFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
