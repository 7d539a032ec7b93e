#pragma once

#include "core/runtime/function_ref.h"
#include "core/runtime/span.h"
#include "core/values/value.h"

#include <span>
#include <string>
#include <vector>

/// Finds where a query's result depends on an order of rows that Microsoft does not promise.
///
/// The syntax shows where it may (order_flow.h). Each such step is then rewritten to give its rows
/// in another order that would be as right, and the query is run again. Only a step that changes
/// the result is reported, so a sort without ties, or with ties that make no difference, is not.
namespace cascade::m {

struct NamedQuery {
    std::u16string_view name;
    std::u16string_view source;
};

struct OrderFinding {
    Span span;           ///< Of the step that leaves the order open.
    std::string message; ///< Whole sentences, and then the fix.
    std::u16string fix;  ///< What to write in place of the span. It has been run.
};

/// Evaluates a formula under Excel's rules, and gives any fault as an error value. The value must
/// stay usable until the next call.
using TrialRunner = FunctionRef<Value(std::u16string_view source)>;

/// Whether the source has a sort, a join or a grouping at all. It costs no parse.
bool mayLeaveOrderOpen(std::u16string_view source);

/// The steps of the first query on whose open order the result of the last depends. They may be
/// one query. Those in between carry the rows from one to the other, each reading others by name.
std::vector<OrderFinding> findOrderDependences(std::span<const NamedQuery> queries,
                                               TrialRunner run);

} // namespace cascade::m
