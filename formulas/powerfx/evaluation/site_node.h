#pragma once

#include "core/evaluation/observer.h"
#include "powerfx/evaluation/node.h"

namespace cascade::powerfx {

/// The names that a scope brings, and the scopes around it.
struct ScopeNames final : Object {
    Ref<const ScopeNames> outer;
    ScopeId id = 0;
    Type type;  ///< A record, or Dynamic.
    Text whole; ///< `ThisRecord`, `ThisItem` or what follows `As`. Empty for parameters.
    bool showsFields = true; ///< Not after `As`.
    bool repeats = false;    ///< It is entered for row after row, or call after call.
    bool isRow = false;
    Text table; ///< The name of the table whose row this is, for `Table[@Column]`.
};

/// Tells the observer about an expression. Only formulas compiled for debugging have these.
NodeRef observed(NodeRef node, const Site& site, Ref<const ScopeNames> scopes);

} // namespace cascade::powerfx
