#include "m/evaluation/stream_access.h"

#include "plans/plan.h"
#include "plans/reading.h"
#include "plans/streamed_list.h"

namespace cascade::m {

bool givesStreamedList(const Context& context, const Table& table) {
    // The kernels work on whole columns, so a Small table is held for them.
    return plans::isStream(context, table) &&
           (plans::extentOf(table) != Extent::Small || !table.tryHold());
}

Ref<const List> columnList(const Context& context, const Table& table, std::size_t column) {
    if (!givesStreamedList(context, table)) {
        return share(table.column(column));
    }
    return plans::streamedList(table, [column](const Table& rows) -> Ref<const List> {
        return share(rows.column(column));
    });
}

std::optional<Value> rowAt(const Context& context, const Table& table, std::size_t row) {
    if (plans::isStream(context, table)) {
        return rowAt(context, *plans::heldRows(table, row, 1), 0);
    }
    return row < table.rowCount() ? std::optional(table.row(row)) : std::nullopt;
}

} // namespace cascade::m
