#pragma once

#include "plans/summary.h"
#include "powerfx/evaluation/node.h"

#include <optional>

namespace cascade::powerfx {

/// Power Fx's arithmetic for running results.
const plans::AggregateRules& aggregateRules();

struct GroupTotal {
    plans::AggregateFunction function = plans::AggregateFunction::Rows;
    std::optional<RowFormula> formula; ///< Of each row, unless they are only counted.
};

/// For a formula of `Summarize` that only counts, adds, averages or compares over the table that is
/// the field `group` of `scope`: what it does with the rows.
std::optional<GroupTotal> totalOverGroup(const Node& formula, ScopeId scope, std::uint32_t group);
/// It lasts no longer than the total and the frame.
plans::Aggregate aggregateOf(const GroupTotal& total, Frame& frame);

} // namespace cascade::powerfx
