#pragma once

#include "core/evaluation/context.h"
#include "tables/table.h"

#include <optional>

/// A column or a row of a table that may be a stream.
namespace cascade::m {

/// Whether a list with an item for each of the table's rows should be read as a stream too.
bool givesStreamedList(const Context& context, const Table& table);
Ref<const List> columnList(const Context& context, const Table& table, std::size_t column);
/// Empty if the table ends before that row.
std::optional<Value> rowAt(const Context& context, const Table& table, std::size_t row);

} // namespace cascade::m
