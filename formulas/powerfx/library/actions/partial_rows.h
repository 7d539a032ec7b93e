#pragma once

#include "powerfx/binding/targets.h"
#include "powerfx/values/key_rules.h"

#include <map>
#include <optional>
#include <vector>

/// What the functions that change rows share: rows that are given by some of their columns.
namespace cascade::powerfx {

/// An argument that has some of a table's columns, in a record or a table. It may leave out any,
/// such as those that are calculated.
struct Partial {
    NodeRef node;                     ///< Its fields are coerced to the types of the columns.
    std::vector<std::size_t> columns; ///< Where each of its fields is in the table.

    /// The argument's one record, or its table's rows. Any may be blank. Raises an error.
    std::vector<Value> records(Frame& frame) const;
    /// The row, which is of `type`, with the fields of one of the argument's records. Raises an
    /// error in a field, since an input cannot hold one.
    Value appliedTo(const Value& row, const Value& change, const Type& type) const;
};

/// `whole` is a record type if the argument must be a record, and a table type if a table.
Partial bindPartial(CallBinder& call, std::size_t index, NodeRef node, const Type& whole);

/// Finds the rows that have the values of a Partial's records. Its arguments must outlive it.
class RowFinder {
public:
    RowFinder(const Table& table, const Partial& partial) : table_(table), partial_(partial) {}

    /// In order, and none for a blank. Valid until the next call.
    std::span<const RowIndex> rowsLike(const Value& record, const Context& context);

private:
    const Table& table_;
    const Partial& partial_;
    std::size_t searches_ = 0;
    std::vector<RowIndex> scanned_;
    std::optional<KeyIndex> index_;
};

/// Records by their positions in a table. Those past its end follow on without a gap.
using ChangedRows = std::map<RowIndex, Value>;
Value withChangedRows(const Table& table, const Type& type, const ChangedRows& changed);

/// The target's table as it is now, without rows if it is blank. Raises an error.
Ref<const Table> currentRows(const Target& target, Frame& frame);
/// A record, a table or a plain value, as a table.
NodeRef asRows(const NodeRef& item);
Value blankRecordOf(const Type& type);

} // namespace cascade::powerfx
