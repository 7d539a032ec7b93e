#include "core/values/lazy_lists.h"
#include "culture/casing.h"
#include "plans/reading.h"
#include "powerfx/binding/call_binder.h"
#include "powerfx/evaluation/row_formulas.h"
#include "powerfx/evaluation/table_steps.h"
#include "powerfx/library/language_families.h"
#include "powerfx/values/dynamic_lists.h"
#include "powerfx/values/key_rules.h"
#include "powerfx/values/operators.h"
#include "powerfx/values/table_building.h"
#include "tables/aggregates.h"

#include <cmath>
#include <numeric>

namespace cascade::powerfx {
namespace {

/// A row whose condition is an error stays, as that error.
Value filter(const Table& table, const RowCondition& condition, Frame& frame) {
    RowMatches matches = condition.matchesIn(table, frame);
    for (RowMatch& error : matches.errors) {
        const auto kept = std::ranges::lower_bound(matches.rows, error.row);
        error.row = static_cast<RowIndex>(kept - matches.rows.begin());
    }
    return withErrorRows(withRows(table, std::move(matches.rows)).as<Table>(), matches.errors);
}

void bindFilter(CallBinder& call) {
    const Source source = call.source(0);
    const RowCondition condition = call.condition(source, 1, 2);
    call.give(make<StepNode>(source.type(), call.span(), source.node,
                             plans::step::Filter{planned(condition.formula(), source.type())},
                             [condition](const Value& table, Frame& frame) {
                                 return filter(table.as<Table>(), condition, frame);
                             }));
}

/// Empty if no row meets the condition.
std::optional<Value> lookUp(const Table& table, const RowCondition& condition,
                            const RowFormula& result, Frame& frame) {
    if (!table.isHeld()) {
        std::optional<Value> found;
        plans::forEachChunk(table, [&](const Table& rows) {
            found = lookUp(rows, condition, result, frame);
            return !found;
        });
        return found;
    }
    const std::optional<RowMatch> match = condition.firstMatchIn(table, frame);
    if (!match || match->value.isError()) {
        return match ? std::optional(match->value) : std::nullopt;
    }
    return result.body ? result.evaluate(frame, table, match->row) : table.row(match->row);
}

void bindLookUp(CallBinder& call) {
    const Source source = call.source(0);
    RowFormula test = call.formula(source, 1);
    // Unlike Filter, Microsoft's LookUp makes no Boolean of a number or a text.
    if (test.body->type.isNumeric() || test.body->type.is(TypeKind::Text)) {
        call.refuse(1, message("The condition of LookUp must be Boolean, but this is {}.",
                               test.body->type.name()));
    }
    test.body = call.require(1, std::move(test.body), TypeKind::Boolean);
    const RowFormula result = call.has(2) ? call.formula(source, 2) : RowFormula();
    call.giveForRows(
        result.body ? result.body->type : source.type().asRecord(), source.node,
        [condition = call.binder().planned(test), result](const Table& table, Frame& frame) {
            return lookUp(table, condition, result, frame).value_or(Value());
        });
}

Value search(const Table& table, const Value& sought, const std::vector<std::size_t>& columns,
             const Context& context) {
    if (sought.isError() || isBlank(sought)) {
        return sought.isError() ? sought : Value(share(table));
    }
    std::vector<RowIndex> rows;
    for (RowIndex row = 0; row < table.rowCount(); ++row) {
        context.checkCancelled();
        for (const std::size_t column : columns) {
            Value cell = table.column(column).slot(row);
            if (cell.isError()) {
                return cell;
            }
            if (!cell.isNull() &&
                findIgnoringCase(cell.asText(), sought.asText()) != std::u16string_view::npos) {
                rows.push_back(row);
                break;
            }
        }
    }
    return withRows(table, std::move(rows));
}

void bindSearch(CallBinder& call) {
    const NodeRef table = call.plainSource(0);
    const NodeRef text = call.argument(1, TypeKind::Text);
    std::vector<std::size_t> columns;
    for (std::size_t index = 2; index < call.size(); ++index) {
        if (const std::optional<std::size_t> column = call.column(index, table->type)) {
            const Type& type = table->type.fieldType(*column);
            if (!type.is(TypeKind::Text) && !isUntyped(type)) {
                call.refuse(index, message("Search looks in columns of text, but this one is {}.",
                                           type.describe()));
            }
            columns.push_back(*column);
        }
    }
    call.giveForTable(table->type, table, [text, columns](const Table& rows, Frame& frame) {
        return search(rows, text->evaluate(frame), columns, frame.context());
    });
}

Value distinctValues(const Ref<const Column>& values, const Context& context) {
    if (Value error = firstError(*values); error.isError()) {
        return error;
    }
    return withRows(tableOfItems(values).as<Table>(),
                    groupRows(context, {&values, 1}, values->size(), keyRules).firstRows);
}

void bindDistinct(CallBinder& call) {
    const Source source = call.source(0);
    const RowFormula formula = call.formula(source, 1);
    const Type& type = formula.body->type;
    if (type.is(TypeKind::Table) || type.is(TypeKind::Dynamic)) {
        call.refuse(1, message("Distinct cannot compare values of type {}.", type.name()));
    }
    call.give(make<AllRowsNode>(
        Type::column(type), call.span(), source.node,
        [values = planned(formula, source.type())](Frame&) {
            return plans::step::DistinctValues{values};
        },
        [formula](const Table& table, Frame& frame) {
            return distinctValues(evaluateColumn(formula, table, frame), frame.context());
        },
        [](const Table& results, Frame& frame) {
            return distinctValues(share(results.column(0)), frame.context());
        }));
}

/// For the functions that pick by position, from a table or from a Dynamic list.
template <bool GivesOne>
void checkPicked(CallCheck& call) {
    const Type& type = call.type(0);
    if (type.is(TypeKind::Dynamic)) {
        call.setResult(type);
    } else if (type.is(TypeKind::Table) || type.is(TypeKind::Blank)) {
        call.setResult(GivesOne ? type.asRecord() : type.asTable());
    } else {
        call.refuse(0, message("A table is needed here, but this is {}.", type.describe()));
    }
}

/// Calls `pick` with the count of rows or items.
template <typename Pick>
Value picking(const Call& call, const Pick& pick) {
    if (call.type(0).is(TypeKind::Table)) {
        return pick(call[0].as<Table>().rowCount());
    }
    return forDynamicList(call[0], call.name(),
                          [&](const List& list) { return pick(list.size()); });
}

Value rowAt(const Value& source, std::size_t index) {
    return source.is(Kind::Table) ? source.as<Table>().row(index) : source.as<List>().slot(index);
}

template <bool FromEnd>
Value endRow(const Call& call) {
    if (isStream(call[0])) {
        const Ref<const Table> first = plans::heldRows(call[0].as<Table>(), 0, 1);
        return first->rowCount() == 0 ? Value() : first->row(0);
    }
    return picking(call, [&](std::size_t size) {
        return size == 0 ? Value() : rowAt(call[0], FromEnd ? size - 1 : 0);
    });
}

template <bool FromEnd>
Value endRows(const Call& call) {
    if (isStream(call[0])) {
        const auto count = static_cast<std::size_t>(std::clamp(call.number(1), 0.0, 0x1p53));
        // Even for no rows, a table that is an error must be found out.
        const auto rows = plans::heldRows(call[0].as<Table>(), 0, std::max<std::size_t>(count, 1));
        return withRowRange(*rows, 0, std::min(count, rows->rowCount()));
    }
    return picking(call, [&](std::size_t size) -> Value {
        const auto count =
            static_cast<std::size_t>(std::clamp(call.number(1), 0.0, static_cast<double>(size)));
        const std::size_t first = FromEnd ? size - count : 0;
        if (call[0].is(Kind::Table)) {
            return withRowRange(call[0].as<Table>(), first, count);
        }
        return makeList(slicedList(share(call[0].as<List>()), first, count)->slots());
    });
}

Value numberedRow(const Call& call) {
    return picking(call, [&](std::size_t size) {
        const double position = std::floor(call.number(1));
        if (position < 1 || position > static_cast<double>(size)) {
            return errorOf(ErrorKind::InvalidArgument,
                           "There is no row {}: rows count from 1, and the table has {}.", position,
                           size);
        }
        return rowAt(call[0], static_cast<std::size_t>(position) - 1);
    });
}

void bindShuffle(CallBinder& call) {
    const NodeRef table = call.table(0);
    call.giveForTable(table->type, table, [](const Table& rows, Frame& frame) {
        std::vector<RowIndex> order(rows.rowCount());
        std::iota(order.begin(), order.end(), 0U);
        // Not std::shuffle, whose order for one seed differs between standard libraries.
        for (std::size_t left = order.size(); left > 1; --left) {
            frame.context().checkCancelled();
            std::swap(order[left - 1], order[frame.context().randomBits() % left]);
        }
        return withRows(rows, std::move(order));
    });
}

constexpr Parameter pickedTable = takes::any("table").givingBlank();

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Distinct",
     .parameters = {takes::table("table"), takes::any("formula")},
     .description = "The different values of a formula over the rows, in the order first met.",
     .example = "Distinct([3, 1, 3], Value)",
     .exampleResult = "Table({Value:3},{Value:1})",
     .bind = bindDistinct},
    {.name = "Filter",
     .parameters = {takes::table("table"), takes::boolean("condition")},
     .description = "The rows for which a condition is true.",
     .example = "Filter([5, 12, 30], Value > 10)",
     .exampleResult = "Table({Value:12},{Value:30})",
     .bind = bindFilter},
    {.name = "First",
     .parameters = {pickedTable},
     .traits = {.readsStream = true},
     .description = "The first row, or blank if there is none.",
     .example = "First([5, 12]).Value",
     .exampleResult = "5",
     .check = checkPicked<true>,
     .run = endRow<false>},
    {.name = "FirstN",
     .parameters = {pickedTable, takes::floating("count")},
     .traits = {.readsStream = true},
     .description = "The first rows, up to a count.",
     .example = "FirstN([5, 12, 30], 2)",
     .exampleResult = "Table({Value:5},{Value:12})",
     .check = checkPicked<false>,
     .run = endRows<false>},
    {.name = "Index",
     .parameters = {pickedTable, takes::floating("position")},
     .description = "The row at a position, counted from 1.",
     .example = "Index([5, 12, 30], 2)",
     .exampleResult = "{Value:12}",
     .check = checkPicked<true>,
     .run = numberedRow},
    {.name = "Last",
     .parameters = {pickedTable},
     .description = "The last row, or blank if there is none.",
     .example = "Last([5, 12]).Value",
     .exampleResult = "12",
     .check = checkPicked<true>,
     .run = endRow<true>},
    {.name = "LastN",
     .parameters = {pickedTable, takes::floating("count")},
     .description = "The last rows, up to a count.",
     .example = "LastN([5, 12, 30], 1)",
     .exampleResult = "Table({Value:30})",
     .check = checkPicked<false>,
     .run = endRows<true>},
    {.name = "LookUp",
     .parameters = {takes::table("table"), takes::boolean("condition"),
                    takes::any("formula").optional()},
     .description = "The first row for which a condition is true, or a formula's value for it.",
     .example = R"(LookUp([{id: 1, city: "Oslo"}, {id: 2, city: "Bern"}], id = 2, city))",
     .exampleResult = R"("Bern")",
     .bind = bindLookUp},
    {.name = "Search",
     .parameters = {takes::table("table"), takes::text("text"), takes::column("column").repeated()},
     .description = "The rows that have a text in any of the columns, whatever the letter case.",
     .example = R"(Search(["Oslo", "Bern"], "ER", Value))",
     .exampleResult = R"(Table({Value:"Bern"}))",
     .bind = bindSearch},
    {.name = "Shuffle",
     .parameters = {takes::table("table")},
     .traits = {.isVolatile = true},
     .description = "The rows in a random order.",
     .example = "Sum(Shuffle([5, 12, 30]), Value)",
     .exampleResult = "47",
     .bind = bindShuffle},
});

} // namespace

Family rowSelectionFamily() {
    return {"Tables", functions};
}

} // namespace cascade::powerfx
