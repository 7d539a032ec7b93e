#pragma once

#include "tables/table.h"

namespace cascade {

/// Whether the value has parts to show: it is a table, a list or a record.
bool hasParts(const Value& value);

/// How many rows of a stream are read where nobody asks for more.
constexpr std::size_t previewRows = 1'000;

/// Whether the value is a table that is too long to hold unasked, or may be endless.
bool isLongStream(const Value& value);

/// Any value as held rows and columns: a table as itself, a record as `Field` and `Value`, and a
/// list or a scalar as `Value`. A list or a long stream is cut after `mostItems`. Items stay lazy,
/// but generating or reading them may raise an error.
Ref<const Table> asTable(const Value& value, std::size_t mostItems);

/// How far to look into a long stream.
enum class Reach : std::uint8_t {
    Preview, ///< Its first `previewRows`.
    Whole,   ///< To its end if it is known to have one, and else as far as into a list.
};

/// The value if it is an error, else the first error among its cells, items or fields, else null.
/// It calculates those, but does not look inside them. A list may be endless, hence `mostItems`.
Value firstErrorIn(const Value& value, std::size_t mostItems = 1'000'000);
Value firstErrorIn(const Value& value, Reach reach);

} // namespace cascade
