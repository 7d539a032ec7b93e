#pragma once

#include "core/text/names.h"
#include "core/values/record.h"
#include "core/values/table_value.h"
#include "tables/column.h"

#include <vector>

namespace cascade {

/// Columns that together identify a row, as M declares them.
struct TableKey {
    std::vector<Text> columns;
    bool isPrimary = false;

    bool operator==(const TableKey&) const = default;
};

/// What a Table is made of. To derive a table, copy `Table::parts()` and change the copy.
struct TableParts {
    Ref<const Names> names;
    std::vector<Ref<const Column>> columns; ///< One for each name, each `rowCount` long.
    std::size_t rowCount = 0;
    /// M's type of each column, where null means any. Empty when no column has one.
    std::vector<Value> types;
    std::vector<TableKey> keys;
    /// In Power Fx a whole row can be blank or an error. Where some are, this column holds null or
    /// the error for those rows and true for the rest, and their cells hold the same null or error.
    Ref<const Column> rowFaults;
};

class RowSource;

/// A schema, and a way to get rows. Immutable: a step that keeps a column shares it.
///
/// A *held* table has its rows in memory, as named columns of one length. Any other is a *stream*:
/// it has a RowSource, from which its rows can be read in chunks (tables/row_source.h). A member
/// that needs rows holds a stream first. That may raise its error, or throw LimitExceeded for an
/// endless one. Like a lazy value, a stream belongs to one thread at a time.
class Table final : public TableValue {
public:
    explicit Table(TableParts parts, std::size_t firstRow = 0);
    /// A stream with the names, types and keys of `schema`.
    Table(const Table& schema, Ref<const RowSource> source);
    ~Table() override;

    const Names& names() const { return *parts_.names; }
    std::size_t columnCount() const { return parts_.columns.size(); }
    /// A TypeValue, or null.
    const Value& columnType(std::size_t index) const { return parts_.types[index]; }
    const std::vector<TableKey>& keys() const { return parts_.keys; }
    /// A held table with the same schema and no rows.
    Ref<const Table> withoutRows() const;

    bool isHeld() const { return !source_; }
    /// Null once the table is held.
    const RowSource* source() const { return source_.get(); }
    /// Reads a stream to its end. False if an error ends it, which is then its `failure`.
    bool tryHold() const;
    /// The error that ends the rows, if that is known already, and otherwise null.
    Value failure() const;

    /// These need the rows.
    const TableParts& parts() const {
        if (source_) [[unlikely]] {
            hold();
        }
        return parts_;
    }
    std::size_t rowCount() const { return parts().rowCount; }
    const Column& column(std::size_t index) const { return *parts().columns[index]; }
    const Column* rowFaults() const { return parts().rowFaults.get(); }
    /// A record that reads the columns in place; or null or an error, by `rowFaults`.
    Value row(std::size_t index) const;

    /// For a chunk of a stream, where in the stream its rows begin. Errors name their row by it.
    std::size_t firstRow() const { return firstRow_; }

    bool isSettled() const override;
    bool matches(const TableValue& other,
                 FunctionRef<bool(const List&, const List&)> same) const override;

    /// The table's one `Memo`. See Memos.
    template <typename Memo>
    Memo& memo() const {
        return memos_.get<Memo>();
    }

private:
    void hold() const;

    mutable TableParts parts_; ///< Without rows for as long as there is a source.
    mutable Ref<const RowSource> source_;
    std::size_t firstRow_ = 0;
    Memos memos_;
};

inline Ref<const Table> makeTable(TableParts parts) {
    return make<Table>(std::move(parts));
}

} // namespace cascade
