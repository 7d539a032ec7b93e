#pragma once

#include "core/evaluation/context.h"
#include "tables/table.h"

#include <compare>
#include <optional>
#include <span>

namespace cascade::m {

struct HashedRow {
    std::size_t hash = 0;
    std::size_t row = 0;

    auto operator<=>(const HashedRow&) const = default;
};

/// In order, the rows whose cell may equal the value, from an index that lasts as long as the
/// column. Empty until it was asked a few times, and unless the cells and the value are scalars.
std::optional<std::span<const HashedRow>> rowsThatMayHold(Context& context, const Column& column,
                                                          const Value& value);

/// `table{key}`: the one row whose cells equal the key's fields. Raises if there are several.
/// Looking up one table again and again takes logarithmic time each.
std::optional<std::size_t> rowWithKey(Context& context, const Table& table, const Record& key);

/// For a key that `rowWithKey` did not find.
[[noreturn]] void raiseMissingKey(const Table& table, const Record& key);

} // namespace cascade::m
