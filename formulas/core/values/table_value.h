#pragma once

#include "core/runtime/function_ref.h"
#include "core/values/list.h"

namespace cascade {

/// What the value model must know of a table. The table itself is in tables/table.h.
class TableValue : public Object {
public:
    static constexpr Kind kind = Kind::Table;

    /// Whether its rows are there and no cell is left to calculate, at any depth.
    virtual bool isSettled() const = 0;
    /// Whether the two have the same names, types and keys, and `same` holds of each pair of their
    /// columns. Calculates nothing, and when in doubt says no.
    virtual bool matches(const TableValue& other,
                         FunctionRef<bool(const List&, const List&)> same) const = 0;
};

} // namespace cascade
