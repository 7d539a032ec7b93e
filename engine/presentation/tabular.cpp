#include "presentation/tabular.h"

#include "core/runtime/cancel_scope.h"
#include "core/values/kinds.h"
#include "core/values/lazy_lists.h"
#include "plans/plan.h"
#include "plans/ranges.h"
#include "plans/reading.h"

namespace cascade {
namespace {

Ref<const Table> tableOf(std::vector<Text> names, std::vector<Ref<const Column>> columns) {
    const std::size_t rows = columns.front()->size();
    return makeTable(
        {.names = makeNames(std::move(names)), .columns = std::move(columns), .rowCount = rows});
}

Value firstErrorInCells(const Table& table) {
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        CancelScope::check();
        for (std::size_t column = 0; column < table.columnCount(); ++column) {
            if (Value cell = table.column(column).outcome(row); cell.isError()) {
                return cell;
            }
        }
    }
    return {};
}

} // namespace

bool isLongStream(const Value& value) {
    return value.is(Kind::Table) && !plans::endsSoon(value.as<Table>());
}

bool hasParts(const Value& value) {
    return hasParts(value.kind());
}

Ref<const Table> asTable(const Value& value, std::size_t mostItems) {
    if (value.is(Kind::Table)) {
        const auto& table = value.as<Table>();
        if (isLongStream(value)) {
            return plans::heldRows(table, 0, mostItems);
        }
        orRaise(plans::wholeOf(table).failure);
        return share(table);
    }
    if (value.is(Kind::Record)) {
        const auto& record = value.as<Record>();
        return tableOf({u"Field", u"Value"},
                       {makeColumn({record.names().begin(), record.names().end()}),
                        makeColumn(record.slots())});
    }
    if (value.is(Kind::List)) {
        return tableOf({u"Value"}, {asColumn(*slicedList(share(value.as<List>()), 0, mostItems))});
    }
    return tableOf({u"Value"}, {makeColumn({value})});
}

Value firstErrorIn(const Value& value, std::size_t mostItems) {
    if (!hasParts(value)) {
        return value.isError() ? value : Value();
    }
    return firstErrorInCells(
        *asTable(value, isLongStream(value) ? std::min(mostItems, previewRows) : mostItems));
}

Value firstErrorIn(const Value& value, Reach reach) {
    if (reach == Reach::Preview || !isLongStream(value)) {
        return firstErrorIn(value);
    }
    constexpr std::size_t mostGeneratedRows = 1'000'000;
    const auto& table = value.as<Table>();
    const bool ends = plans::extentOf(table) != Extent::Unknown;
    Value error;
    plans::forEachChunk(*plans::range(table, {0, ends ? SIZE_MAX : mostGeneratedRows}),
                        [&](const Table& rows) {
                            error = firstErrorInCells(rows);
                            return error.isNull();
                        });
    return error;
}

} // namespace cascade
