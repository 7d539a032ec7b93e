#include "tables/table.h"

#include <algorithm>

namespace cascade {
namespace {

class RowRecord final : public Record {
public:
    RowRecord(const Table& table, std::size_t row)
        : Record(table.parts().names), table_(share(table)), row_(row) {}

    Value slot(std::size_t index) const override { return table_->column(index).slot(row_); }
    Value outcome(std::size_t index) const override { return table_->column(index).outcome(row_); }

private:
    Ref<const Table> table_;
    std::size_t row_;
};

} // namespace

Table::Table(TableParts parts) : parts_(std::move(parts)) {
    assert(parts_.names->size() == parts_.columns.size());
    parts_.types.resize(parts_.columns.size());
}

Value Table::row(std::size_t index) const {
    if (parts_.rowFaults) {
        if (Value fault = parts_.rowFaults->slot(index); !fault.is(Kind::Logical)) {
            return fault;
        }
    }
    return Ref<const Record>(make<RowRecord>(*this, index));
}

bool Table::isSettled() const {
    return std::ranges::all_of(parts_.columns, &Column::isSettled);
}

bool Table::matches(const TableValue& other,
                    FunctionRef<bool(const List&, const List&)> same) const {
    const auto& right = dynamic_cast<const Table&>(other);
    if (rowCount() != right.rowCount() || names().all() != right.names().all() || rowFaults() ||
        right.rowFaults() || keys() != right.keys()) {
        return false;
    }
    for (std::size_t index = 0; index < columnCount(); ++index) {
        if (!columnType(index).isIdenticalTo(right.columnType(index)) ||
            !same(column(index), right.column(index))) {
            return false;
        }
    }
    return true;
}

} // namespace cascade
