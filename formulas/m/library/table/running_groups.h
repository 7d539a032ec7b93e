#pragma once

#include "m/library/table/arguments.h"
#include "plans/steps.h"

#include <optional>

namespace cascade::m {

/// The grouping as a plan's step, if `summarizeStream` can do it.
std::optional<plans::step::Group> plannedGroup(const Table& table,
                                               std::span<const std::size_t> keys,
                                               const std::vector<Instruction>& aggregations);

/// The columns of `Table.Group` for a stream, which is read once and not held. Empty unless each
/// aggregation is a count, or the sum, average, least or greatest of a column.
std::optional<TableColumns> summarizeStream(Context& context, const Table& table,
                                            std::span<const std::size_t> keys,
                                            const std::vector<Instruction>& aggregations);

} // namespace cascade::m
