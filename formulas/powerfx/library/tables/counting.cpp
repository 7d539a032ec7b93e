#include "plans/reading.h"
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

/// Adds up a count for each chunk. The first that is an error is the result.
Value countedInChunks(const Table& table, FunctionRef<Value(const Table&)> count) {
    if (table.isHeld()) {
        return count(table);
    }
    std::size_t total = 0;
    Value error;
    plans::forEachChunk(table, [&](const Table& rows) {
        const Value own = error.isError() ? error : count(rows);
        error = own.isError() ? own : error;
        total += own.isError() ? 0 : static_cast<std::size_t>(own.toDouble());
        return true;
    });
    return error.isError() ? error : countOf(total);
}

Value countRows(const Call& call) {
    if (!call[0].is(Kind::Table)) {
        return sizeOf(call);
    }
    return countedInChunks(call[0].as<Table>(), [](const Table& rows) {
        const Value error = rows.rowFaults() ? firstError(*rows.rowFaults()) : Value();
        return error.isError() ? error : countOf(rows.rowCount());
    });
}

Value isEmpty(const Call& call) {
    if (isStream(call[0])) {
        return plans::heldRows(call[0].as<Table>(), 0, 1)->rowCount() == 0;
    }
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

/// A blank has no rows.
struct CountIfNode final : RowsNode {
    using RowsNode::RowsNode;

    Value evaluate(Frame& frame) const override {
        const Value count = RowsNode::evaluate(frame);
        return count.isNull() ? countOf(0) : count;
    }
};

void bindCountIf(CallBinder& call) {
    const Source source = call.source(0);
    const RowCondition condition = call.condition(source, 1, call.size());
    const auto node = make<CountIfNode>(
        TypeKind::Decimal, call.span(), source.node, [condition](const Table& table, Frame& frame) {
            return countedInChunks(table, [&](const Table& rows) {
                const RowMatches matches = condition.matchesIn(rows, frame);
                return matches.errors.empty() ? countOf(matches.rows.size())
                                              : matches.errors[0].value;
            });
        });
    call.give(node);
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
     .traits = {.readsStream = true, .countsRows = true},
     .description = "How many rows a table has.",
     .example = "CountRows([5, 12, 30])",
     .exampleResult = "3",
     .check = checkCounted,
     .run = countRows},
    {.name = "IsEmpty",
     .parameters = {counted},
     .gives = Gives::Boolean,
     .traits = {.readsStream = true},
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
