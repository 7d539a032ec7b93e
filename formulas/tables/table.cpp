#include "tables/table.h"

#include "tables/row_source.h"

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

Table::Table(TableParts parts, std::size_t firstRow)
    : parts_(std::move(parts)), firstRow_(firstRow) {
    assert(parts_.names->size() == parts_.columns.size());
    parts_.types.resize(parts_.columns.size());
}

Table::Table(const Table& schema, Ref<const RowSource> source)
    : parts_(schema.withoutRows()->parts_), source_(std::move(source)) {}

Table::~Table() = default;

Ref<const Table> Table::withoutRows() const {
    TableParts parts{.names = parts_.names, .types = parts_.types, .keys = parts_.keys};
    // Each is an object of its own, so that a step's result shows which it passes on.
    std::generate_n(std::back_inserter(parts.columns), columnCount(),
                    [] { return makeColumn({}); });
    return makeTable(std::move(parts));
}

bool Table::tryHold() const {
    if (!source_) {
        return true;
    }
    const Ref<const RowSource> source = source_;
    const Chunk all = source->readWhole(*this);
    if (all.failure.isError()) {
        source_ = sourceOf(all);
        return false;
    }
    assert(all.rows->columnCount() == columnCount());
    parts_.columns = all.rows->parts().columns;
    parts_.rowCount = all.rows->rowCount();
    parts_.rowFaults = all.rows->parts().rowFaults;
    source_ = nullptr;
    return true;
}

Value Table::failure() const {
    return source_ ? source_->knownFailure() : Value();
}

void Table::hold() const {
    if (!tryHold()) {
        raise(failure());
    }
}

Value Table::row(std::size_t index) const {
    if (parts().rowFaults) {
        if (Value fault = parts_.rowFaults->slot(index); !fault.is(Kind::Logical)) {
            return fault;
        }
    }
    return Ref<const Record>(make<RowRecord>(*this, index));
}

bool Table::isSettled() const {
    return isHeld() && std::ranges::all_of(parts_.columns, &Column::isSettled);
}

bool Table::matches(const TableValue& other,
                    FunctionRef<bool(const List&, const List&)> same) const {
    const auto& right = dynamic_cast<const Table&>(other);
    if (!isHeld() || !right.isHeld() || rowCount() != right.rowCount() ||
        names().all() != right.names().all() || rowFaults() || right.rowFaults() ||
        keys() != right.keys()) {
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
