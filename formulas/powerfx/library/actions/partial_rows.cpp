#include "powerfx/library/actions/partial_rows.h"

#include "powerfx/values/coercion.h"
#include "powerfx/values/operators.h"
#include "powerfx/values/table_building.h"

#include <array>
#include <numeric>

namespace cascade::powerfx {

std::vector<Value> Partial::records(Frame& frame) const {
    const Value value = orRaise(node->evaluate(frame));
    if (!node->type.is(TypeKind::Table)) {
        return {value};
    }
    std::vector<Value> rows(value.isNull() ? 0 : value.as<Table>().rowCount());
    for (std::size_t row = 0; row < rows.size(); ++row) {
        frame.context().checkCancelled();
        rows[row] = orRaise(value.as<Table>().row(row));
    }
    return rows;
}

Value Partial::appliedTo(const Value& row, const Value& change, const Type& type) const {
    std::vector<Value> fields =
        (row.isNull() ? blankRecordOf(type) : orRaise(row)).as<Record>().slots();
    for (std::size_t field = 0; !change.isNull() && field < columns.size(); ++field) {
        fields[columns[field]] = orRaise(change.as<Record>().slot(field));
    }
    return makeRecord(type.names(), std::move(fields));
}

Partial bindPartial(CallBinder& call, std::size_t index, NodeRef node, const Type& whole) {
    if (call.hasFailed() || !canCoerce(node->type, whole)) {
        return {call.hasFailed() ? node : call.require(index, node, whole, "record")};
    }
    Partial partial;
    for (const Text& name : *node->type.names()) {
        partial.columns.push_back(whole.findField(name).value());
    }
    const Type own = Type::record(fieldsAt(whole, partial.columns));
    partial.node =
        call.binder().coerce(std::move(node), whole.is(TypeKind::Table) ? own.asTable() : own);
    return partial;
}

std::span<const RowIndex> RowFinder::rowsLike(const Value& record, const Context& context) {
    if (record.isNull()) {
        return {};
    }
    const std::vector<Value> key = record.as<Record>().slots();
    constexpr std::size_t mostScans = 4;
    if (++searches_ > mostScans && !key.empty()) {
        if (!index_) {
            std::vector<Ref<const Column>> columns;
            columns.reserve(key.size());
            for (const std::size_t column : partial_.columns) {
                columns.push_back(share(table_.column(column)));
            }
            index_.emplace(context, columns, table_.rowCount(), keyRules);
        }
        context.checkCancelled();
        return index_->find(key);
    }
    scanned_.clear();
    for (RowIndex row = 0; row < table_.rowCount(); ++row) {
        context.checkCancelled();
        std::size_t field = 0;
        while (field < key.size() &&
               areEqual(key[field], table_.column(partial_.columns[field]).slot(row))) {
            ++field;
        }
        if (field == key.size()) {
            scanned_.push_back(row);
        }
    }
    return scanned_;
}

Value withChangedRows(const Table& table, const Type& type, const ChangedRows& changed) {
    std::vector<RowIndex> order(table.rowCount());
    std::iota(order.begin(), order.end(), 0U);
    std::vector<Value> records;
    for (const auto& [position, record] : changed) {
        (position < order.size() ? order[position] : order.emplace_back()) =
            static_cast<RowIndex>(table.rowCount() + records.size());
        records.push_back(record);
    }
    const Value all =
        joinedTables(type, std::array{Value(share(table)), tableOfRows(type, records)});
    return withRows(all.as<Table>(), std::move(order));
}

Ref<const Table> currentRows(const Target& target, Frame& frame) {
    const Value current = orRaise(target.current->evaluate(frame));
    return share((current.isNull() ? tableOfRows(target.type, {}) : current).as<Table>());
}

NodeRef asRows(const NodeRef& item) {
    if (item->type.is(TypeKind::Table) || isUntyped(item->type)) {
        return item;
    }
    const bool isRecord = item->type.is(TypeKind::Record);
    const Type type = isRecord ? item->type.asTable() : Type::column(item->type);
    return makeNode(type, item->span, [item, type, isRecord](Frame& frame) {
        Value value = item->evaluate(frame);
        if (value.isError() || (isRecord && value.isNull())) {
            return value;
        }
        return isRecord ? tableOfRows(type, {&value, 1}) : tableOfItems(makeColumn({value}));
    });
}

Value blankRecordOf(const Type& type) {
    return makeRecord(type.names(), std::vector<Value>(type.fieldCount()));
}

} // namespace cascade::powerfx
