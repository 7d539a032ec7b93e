#pragma once

#include "powerfx/values/type.h"
#include "tables/table.h"

#include <span>
#include <vector>

/// Tables as Power Fx needs them, in which a whole row can be blank or an error.
namespace cascade::powerfx {

/// A row for which a condition is true or an error, and which of the two.
struct RowMatch {
    RowIndex row = 0;
    Value value;
};

/// Each row is a record of the type's fields, a blank or an error.
Value tableOfRows(const Type& type, std::span<const Value> rows);
/// A table whose one column is `Value`.
Value tableOfItems(Ref<const Column> items);
/// The rows of `table` with other columns, which are those of `type`.
Value withColumns(const Table& table, const Type& type, std::vector<Ref<const Column>> columns);
/// The columns at these positions, under the names that `type` has.
Value withColumnsAt(const Table& table, const Type& type, std::span<const std::size_t> positions);
/// These rows, in this order.
Value withRows(const Table& table, std::vector<RowIndex> rows);
Value withRowRange(const Table& table, std::size_t first, std::size_t count);
/// The table with these errors in place of their rows.
Value withErrorRows(const Table& table, std::span<const RowMatch> errors);
/// The tables, which are all of this type, one after another.
Value joinedTables(const Type& type, std::span<const Value> tables);

/// The cells as a new column of the table: where a row is blank or an error, so is its cell.
Ref<const Column> fittedTo(const Table& table, Ref<const Column> cells);
Ref<const Column> blankColumnFor(const Table& table);

} // namespace cascade::powerfx
