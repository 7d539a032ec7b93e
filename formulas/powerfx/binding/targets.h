#pragma once

#include "powerfx/binding/call_binder.h"

namespace cascade::powerfx {

/// A cell that an action changes: an input, or an input table.
struct Target {
    NodeRef current; ///< Reads the cell.
    std::uint32_t input = 0;
    Type type;
    bool isWritable = false;
    std::vector<Text> calculatedColumns;

    /// Gives the cell a value of its type, and returns blank. An error is returned, not stored.
    Value assign(const Value& value, Frame& frame) const;
};

/// The first argument of an action's function.
Target bindTarget(CallBinder& call);
/// The same, where the argument is already resolved.
Target targetOf(CallBinder& call, const std::optional<Resolution>& cell);

/// A target's table as a source of rows, which `As` may name.
Source sourceOf(CallBinder& call, const Target& target);

/// Refuses an argument of type `given` that writes out a value for a calculated column, which
/// would be lost. Rows that are copied may bring theirs along: those are calculated anew.
void refuseCalculated(CallBinder& call, std::size_t index, const Target& target, const Type& given);

/// Where the cell's value leaves its type open, as `Blank()`, `[]` and `[{a: Blank()}]` do, takes
/// that of what is put into it.
void settleType(CallBinder& call, Target& target, const Type& given);

} // namespace cascade::powerfx
