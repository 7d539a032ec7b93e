#include "powerfx/binding/call_binder.h"
#include "powerfx/binding/operations.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/evaluation/record_node.h"
#include "powerfx/evaluation/row_formulas.h"
#include "powerfx/library/language_families.h"
#include "powerfx/values/coercion.h"
#include "powerfx/values/dynamic_lists.h"
#include "powerfx/values/table_building.h"
#include "tables/aggregates.h"

#include <cmath>

namespace cascade::powerfx {
namespace {

/// Each part is a row, or a table of rows.
Value tableOfParts(const Type& type, const Nodes& parts, Frame& frame) {
    std::vector<Value> tables;
    std::vector<Value> rows;
    const auto endRun = [&] { tables.push_back(tableOfRows(type, std::exchange(rows, {}))); };
    for (const NodeRef& part : parts) {
        Value value = part->evaluate(frame);
        if (!part->type.is(TypeKind::Table)) {
            rows.push_back(std::move(value));
        } else if (value.isError()) {
            return value;
        } else if (!value.isNull()) {
            if (!rows.empty()) {
                endRun();
            }
            tables.push_back(std::move(value));
        }
    }
    if (!rows.empty() || tables.empty()) {
        endRun();
    }
    return tables.size() == 1 ? tables[0] : joinedTables(type, tables);
}

void giveDynamicTable(CallBinder& call, const NodeRef& list) {
    call.give(Type::column(TypeKind::Dynamic), [list](Frame& frame) {
        return forDynamicList(list->evaluate(frame), "Table",
                              [](const List& items) { return tableOfItems(asColumn(items)); });
    });
}

void bindTable(CallBinder& call) {
    Nodes parts;
    Type row = TypeKind::Blank;
    for (std::size_t index = 0; index < call.size(); ++index) {
        const Type& type = parts.emplace_back(call.argument(index))->type;
        if (type.is(TypeKind::Dynamic) && call.size() == 1) {
            giveDynamicTable(call, parts[0]);
            return;
        }
        if (!type.hasFields() && !isUntyped(type)) {
            call.refuse(index, message("Table needs records or tables, but this is {}. Square "
                                       "brackets make a table of plain values.",
                                       type.describe()));
        } else if (std::optional<Type> both =
                       unionOf(row, type.hasFields() ? type.asRecord() : type)) {
            row = std::move(*both);
        } else {
            call.refuse(index, message("The rows of a table must be of one type, but this has {} "
                                       "and the rest has {}.",
                                       type.asRecord().describe(), row.describe()));
        }
    }
    if (call.hasFailed()) {
        return;
    }
    const Type table = row.asTable();
    for (NodeRef& part : parts) {
        const bool isTable = part->type.is(TypeKind::Table);
        part = call.binder().coerce(std::move(part), isTable ? table : table.asRecord());
    }
    call.give(table, [table, parts = std::move(parts)](Frame& frame) {
        return tableOfParts(table, parts, frame);
    });
}

void checkSequence(CallCheck& call) {
    const Type number = call.size() > 1 ? numberTypeFor(call.type(1)) : TypeKind::Decimal;
    call.setNumberType(number.kind());
    call.setResult(Type::column(number));
}

Value sequence(const Call& call) {
    const double count = std::floor(call.number(0));
    if (count < 0) {
        return call.invalid(0, "cannot be negative");
    }
    limits::checkItemCount(count);
    const auto size = static_cast<std::size_t>(count);
    std::vector<Value> items;
    items.reserve(size);
    Value next = call[1];
    while (items.size() < size) {
        call.context().checkCancelled();
        const Value& item = items.emplace_back(std::move(next));
        next = applyBinary(BinaryOperator::Add, call.type(1).kind(), item, call[2], call.context());
    }
    return tableOfItems(makeColumn(std::move(items)));
}

Ref<const Column> evaluateForItems(const RowFormula& formula, const List& items, Frame& frame) {
    std::vector<Value> results(items.size());
    for (std::size_t index = 0; index < results.size(); ++index) {
        const RowScope announced(frame.context(), index);
        frame.enterRecord(formula.scope, items.slot(index));
        results[index] = formula.body->evaluate(frame);
    }
    return makeColumn(std::move(results));
}

/// The results of a formula of this type, as `ForAll` gives them.
Value gathered(const Ref<const Column>& results, const Type& type) {
    if (firstError(*results).isError()) {
        return combinedErrors(results->slots());
    }
    if (type.is(TypeKind::Void)) {
        return {};
    }
    return type.is(TypeKind::Record) ? tableOfRows(type, results->slots()) : tableOfItems(results);
}

/// A table of records that are written out is made a column at a time, so that batches can.
Value forAllRows(const RowFormula& formula, const Table& table, Frame& frame) {
    const auto* record = dynamic_cast<const RecordNode*>(formula.body.get());
    if (!record || !record->uses.isPure()) {
        return gathered(evaluateColumn(formula, table, frame), formula.body->type);
    }
    TableParts parts{.names = record->type.names(), .rowCount = table.rowCount()};
    for (const NodeRef& field : record->fields) {
        parts.columns.push_back(evaluateColumn({field, formula.scope}, table, frame));
    }
    return makeTable(std::move(parts));
}

void bindForAll(CallBinder& call) {
    const Source source = call.source(0, Over::TableOrDynamic);
    const RowFormula formula = call.formula(source, 1, call.usage());
    const Type& item = formula.body->type;
    const Type type = item.is(TypeKind::Void)     ? item
                      : item.is(TypeKind::Record) ? item.asTable()
                                                  : Type::column(item);
    if (source.type().is(TypeKind::Dynamic)) {
        call.give(type, [list = source.node, formula](Frame& frame) {
            return forDynamicList(list->evaluate(frame), "ForAll", [&](const List& items) {
                return gathered(evaluateForItems(formula, items, frame), formula.body->type);
            });
        });
        return;
    }
    call.giveForTable(type, source.node, [formula](const Table& table, Frame& frame) {
        return forAllRows(formula, table, frame);
    });
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "ForAll",
     .parameters = {takes::table("table"), takes::any("formula")},
     .description = "A table of a formula's value for each row.",
     .example = "ForAll([2, 3], {n: Value, square: Value * Value})",
     .exampleResult = "Table({n:2,square:4},{n:3,square:9})",
     .bind = bindForAll},
    {.name = "Sequence",
     .parameters = {takes::floating("count"), takes::number("start").byDefault("1"),
                    takes::number("step").byDefault("1")},
     .description = "A table of evenly spaced numbers.",
     .example = "Sequence(3, 10, 5)",
     .exampleResult = "Table({Value:10},{Value:15},{Value:20})",
     .check = checkSequence,
     .run = sequence},
    {.name = "Table",
     .parameters = {takes::any("rows").repeated().optional()},
     .description = "A table of records and of other tables' rows, or of a Dynamic list's items.",
     .example = "Table({a: 1}, [{a: 2}, {a: 3}])",
     .exampleResult = "Table({a:1},{a:2},{a:3})",
     .bind = bindTable},
});

} // namespace

Family tableCreationFamily() {
    return {"Tables", functions};
}

} // namespace cascade::powerfx
