#pragma once

#include "core/values/list.h"

#include <optional>
#include <vector>

namespace cascade {

class ColumnView;

/// A position in a table. `limits::itemCount` keeps every table within it.
using RowIndex = std::uint32_t;
using Rows = std::vector<RowIndex>;
/// In Rows: a row of nulls.
constexpr RowIndex noRow = UINT32_MAX;

/// One column of a table: a list of known length, shared between tables and never changed.
///
/// Its storage is typed wherever its values allow, and nulls and errors stay in their rows.
/// Callers that need no speed see only the List. A text may be made when it is read, so keep the
/// Value for as long as its `asText()`.
class Column : public List {
public:
    /// The kind of every item that is neither null nor an error, when the storage shows it without
    /// a look at the items. Kind::Null if there is no such item.
    virtual std::optional<Kind> storedKind() const = 0;

    /// The cells that can be had without calculating anything that a formula could notice.
    ///
    /// The caller means to read `rowsWanted` of them. A column that has work to do for its whole
    /// length may give nothing until enough rows were wanted. By default it gives nothing.
    virtual ColumnView view(std::size_t rowsWanted) const;
};

/// A column of these slots, in the most compact storage that holds them. Forces nothing.
Ref<const Column> makeColumn(std::vector<Value> slots);
/// The list itself if it is a column, and otherwise a column of its slots.
Ref<const Column> asColumn(const List& list);
Ref<const Column> constantColumn(Value value, std::size_t size);

} // namespace cascade
