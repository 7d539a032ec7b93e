#pragma once

#include "plans/summary.h"
#include "powerfx/evaluation/node.h"

#include <optional>

namespace cascade::powerfx {

/// Power Fx's arithmetic for running results.
const plans::AggregateRules& aggregateRules();

/// For a formula of `Summarize` that only counts, adds, averages or compares over the table that is
/// the field `group` of `scope`: what it does with the rows. It lasts no longer than the frame.
std::optional<plans::Aggregate> aggregateOverGroup(const Node& formula, ScopeId scope,
                                                   std::uint32_t group, Frame& frame);

} // namespace cascade::powerfx
