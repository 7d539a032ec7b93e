#pragma once

#include "core/values/function.h"
#include "m/values/types.h"

#include <span>
#include <vector>

/// Taking a table apart into named, typed columns, and putting one together from them.
namespace cascade::m {

struct TableColumn {
    Text name;
    Ref<const Column> cells;
    Value type; ///< Null means any.
};

using TableColumns = std::vector<TableColumn>;

TableColumn columnAt(const Table& table, std::size_t index);
TableColumns columnsAt(const Table& table, std::span<const std::size_t> indexes);
TableColumns columnsOf(const Table& table);
/// The columns that are not at `indexes`, in the table's order.
TableColumns columnsExcept(const Table& table, std::span<const std::size_t> indexes);
std::vector<Ref<const Column>> cellsOf(const TableColumns& columns);

/// Each of these that gives a table raises if a name is repeated.
Ref<const Table> assembleTable(TableColumns columns, std::size_t rowCount,
                               std::vector<TableKey> keys = {});
/// The source's rows under other columns. A key survives if all its columns do, unchanged.
Ref<const Table> withColumns(const Table& source, TableColumns columns);
Ref<const Table> withColumnAdded(const Table& source, TableColumn column);
/// Puts any number of columns where the one at `index` was.
Ref<const Table> withColumnReplaced(const Table& source, std::size_t index,
                                    const TableColumns& replacements);
Ref<const Table> withKeys(const Table& source, std::vector<TableKey> keys);

/// A column type that allows null as well. Null, for any, stays null.
Value orNull(const Value& type);
/// The type of a column that holds the cells of two.
Value commonType(const Value& left, const Value& right);
/// The type that a function declares for its result, as a column's type.
Value resultTypeOf(const Function& function);

/// `Column1` for index 0.
Text defaultColumnName(std::size_t index);

} // namespace cascade::m
