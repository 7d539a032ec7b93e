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

/// Named columns of one length. Immutable: a step that keeps a column shares it.
class Table final : public TableValue {
public:
    explicit Table(TableParts parts);

    const TableParts& parts() const { return parts_; }
    const Names& names() const { return *parts_.names; }
    std::size_t rowCount() const { return parts_.rowCount; }
    std::size_t columnCount() const { return parts_.columns.size(); }
    const Column& column(std::size_t index) const { return *parts_.columns[index]; }
    /// A TypeValue, or null.
    const Value& columnType(std::size_t index) const { return parts_.types[index]; }
    const std::vector<TableKey>& keys() const { return parts_.keys; }
    const Column* rowFaults() const { return parts_.rowFaults.get(); }

    /// A record that reads the columns in place; or null or an error, by `rowFaults`.
    Value row(std::size_t index) const;
    bool isSettled() const override;
    bool matches(const TableValue& other,
                 FunctionRef<bool(const List&, const List&)> same) const override;

private:
    TableParts parts_;
};

inline Ref<const Table> makeTable(TableParts parts) {
    return make<Table>(std::move(parts));
}

} // namespace cascade
