#include "powerfx/evaluation/reshaping.h"

#include "core/runtime/stack.h"
#include "powerfx/values/conversions.h"
#include "powerfx/values/enumeration.h"
#include "powerfx/values/table_building.h"

namespace cascade::powerfx {
namespace {

Value coerceRecord(const Record& record, const Type& from, const Type& to,
                   const CoercionSite& site) {
    std::vector<Value> fields(to.fieldCount());
    for (std::size_t index = 0; index < fields.size(); ++index) {
        if (const auto source = from.findField(to.fieldName(index))) {
            fields[index] = coerceValue(record.slot(*source), from.fieldType(*source),
                                        to.fieldType(index), site);
        }
    }
    return makeRecord(to.names(), std::move(fields));
}

Ref<const Column> coerceColumn(const Column& column, const Type& from, const Type& to,
                               const CoercionSite& site) {
    if (from == to) {
        return share(column);
    }
    std::vector<Value> cells;
    cells.reserve(column.size());
    for (std::size_t row = 0; row < column.size(); ++row) {
        site.frame.context().checkCancelled();
        cells.push_back(coerceValue(column.slot(row), from, to, site));
    }
    return makeColumn(std::move(cells));
}

Value coerceTable(const Table& table, const Type& from, const Type& to, const CoercionSite& site) {
    std::vector<Ref<const Column>> columns;
    for (std::size_t index = 0; index < to.fieldCount(); ++index) {
        const auto source = from.findField(to.fieldName(index));
        columns.push_back(source ? coerceColumn(table.column(*source), from.fieldType(*source),
                                                to.fieldType(index), site)
                                 : blankColumnFor(table));
    }
    return withColumns(table, to, std::move(columns));
}

Value coerceMember(const Value& value, const Enumeration& enumeration, TypeKind to,
                   Context& context) {
    if (to == TypeKind::Text && !enumeration.takesBacking) {
        if (const EnumerationMember* member = enumeration.memberWith(value)) {
            return Text::fromUtf8(member->name);
        }
    }
    return to == enumeration.backing ? value : convertScalar(value, to, context);
}

Value convert(const Value& value, const Type& from, const Type& to, const CoercionSite& site) {
    Context& context = site.frame.context();
    switch (to.kind()) {
    case TypeKind::Void:
        return {};
    case TypeKind::Dynamic:
        return value;
    case TypeKind::Record:
        return withStack([&] { return coerceRecord(value.as<Record>(), from, to, site); });
    case TypeKind::Table:
        return withStack([&] { return coerceTable(value.as<Table>(), from, to, site); });
    default:
        break;
    }
    if (from.is(TypeKind::Enumeration)) {
        return coerceMember(value, from.enumeration(), to.heldKind(), context);
    }
    if (from.is(TypeKind::Dynamic)) {
        return convertDynamic(value, to.heldKind(), context);
    }
    return from.kind() == to.heldKind() ? value : convertScalar(value, to.heldKind(), context);
}

} // namespace

Value coerceValue(const Value& value, const Type& from, const Type& to, const CoercionSite& site) {
    if (value.isNull() || value.isError() || from == to) {
        return value;
    }
    return site.frame.located(convert(value, from, to, site), site.span);
}

} // namespace cascade::powerfx
