#pragma once

#include "tables/table.h"

namespace cascade {

/// Whether the value has parts to show: it is a table, a list or a record.
bool hasParts(const Value& value);

/// Any value as rows and columns: a table as itself, a record as `Field` and `Value`, and a list
/// or a scalar as `Value`. A list is cut after `mostItems`, since it may be endless. Items stay
/// lazy, but generating a list may raise an error.
Ref<const Table> asTable(const Value& value, std::size_t mostItems);

/// The value if it is an error, else the first error among its cells, items or fields, else null.
/// It calculates those, but does not look inside them. A list may be endless, hence `mostItems`.
Value firstErrorIn(const Value& value, std::size_t mostItems = 1'000'000);

} // namespace cascade
