#include "powerfx/binding/call_binder.h"
#include "powerfx/library/language_families.h"
#include "powerfx/values/dynamic_lists.h"
#include "powerfx/values/table_building.h"
#include "tables/aggregates.h"

namespace cascade::powerfx {
namespace {

Value countOf(std::size_t count) {
    return Decimal(static_cast<std::int64_t>(count));
}

void checkCounted(CallCheck& call) {
    const Type& type = call.type(0);
    if (!type.is(TypeKind::Table) && !type.is(TypeKind::Dynamic) && !type.is(TypeKind::Blank)) {
        call.refuse(0, message("A table is needed here, but this is {}.", type.describe()));
    }
}

/// A blank has no rows.
Value sizeOf(const Call& call) {
    if (call[0].isNull() || call[0].is(Kind::Table)) {
        return countOf(call[0].isNull() ? 0 : call[0].as<Table>().rowCount());
    }
    return forDynamicList(call[0], call.name(),
                          [](const List& list) { return countOf(list.size()); });
}

Value countRows(const Call& call) {
    const Column* faults = call[0].is(Kind::Table) ? call[0].as<Table>().rowFaults() : nullptr;
    const Value error = faults ? firstError(*faults) : Value();
    return error.isError() ? error : sizeOf(call);
}

Value isEmpty(const Call& call) {
    const Value size = sizeOf(call);
    return size.isError() ? size : Value(size.asDecimal().isZero());
}

template <bool NeedsNumbers>
void checkColumn(CallCheck& call) {
    const Type& type = call.type(0);
    if (type.is(TypeKind::Blank)) {
        return;
    }
    if (!type.is(TypeKind::Table) || type.fieldCount() != 1) {
        call.refuse(
            0, message("A table of one column is needed here, but this is {}.", type.describe()));
    } else if (NeedsNumbers && !type.fieldType(0).isNumeric() && !isUntyped(type.fieldType(0))) {
        call.refuse(0, message("Count counts numbers, but this column is {}. CountA counts any "
                               "values.",
                               type.fieldType(0).describe()));
    }
}

Value countValues(const Call& call) {
    std::size_t count = 0;
    for (std::size_t row = 0; !call[0].isNull() && row < call[0].as<Table>().rowCount(); ++row) {
        call.context().checkCancelled();
        Value cell = call[0].as<Table>().column(0).slot(row);
        if (cell.isError()) {
            return cell;
        }
        count += cell.isNull() ? 0 : 1;
    }
    return countOf(count);
}

void bindCountIf(CallBinder& call) {
    const Source source = call.source(0);
    call.give(TypeKind::Decimal, [node = source.node, condition = call.condition(
                                                          source, 1, call.size())](Frame& frame) {
        const Value table = node->evaluate(frame);
        if (!table.is(Kind::Table)) {
            return table.isNull() ? countOf(0) : table;
        }
        const RowMatches matches = condition.matchesIn(table.as<Table>(), frame);
        return matches.errors.empty() ? countOf(matches.rows.size()) : matches.errors[0].value;
    });
}

constexpr Parameter counted = takes::any("table").keepingBlank();

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Count",
     .parameters = {counted},
     .gives = Gives::Decimal,
     .description = "How many numbers a table of one column holds.",
     .example = "Count([4, Blank(), 6])",
     .exampleResult = "2",
     .check = checkColumn<true>,
     .run = countValues},
    {.name = "CountA",
     .parameters = {counted},
     .gives = Gives::Decimal,
     .description = "How many values of a table of one column are not blank. Empty text counts.",
     .example = R"(CountA(["a", "", Blank()]))",
     .exampleResult = "2",
     .check = checkColumn<false>,
     .run = countValues},
    {.name = "CountIf",
     .parameters = {takes::table("table"), takes::boolean("condition").repeated()},
     .description = "For how many rows all the conditions are true.",
     .example = "CountIf([5, 12, 30], Value > 10)",
     .exampleResult = "2",
     .bind = bindCountIf},
    {.name = "CountRows",
     .parameters = {counted},
     .gives = Gives::Decimal,
     .description = "How many rows a table has.",
     .example = "CountRows([5, 12, 30])",
     .exampleResult = "3",
     .check = checkCounted,
     .run = countRows},
    {.name = "IsEmpty",
     .parameters = {counted},
     .gives = Gives::Boolean,
     .description = "Whether a table has no rows.",
     .example = "IsEmpty(Filter([5], Value > 10))",
     .exampleResult = "true",
     .check = checkCounted,
     .run = isEmpty},
});

} // namespace

Family countingFamily() {
    return {"Aggregates", functions};
}

} // namespace cascade::powerfx
