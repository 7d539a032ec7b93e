#include "core/runtime/cancel_scope.h"
#include "core/runtime/stack.h"
#include "core/values/guid.h"
#include "powerfx/values/operators.h"
#include "tables/table.h"

#include <bit>
#include <compare>
#include <functional>

namespace cascade::powerfx {
namespace {

bool recordsAreEqual(const Record& left, const Record& right) {
    if (left.size() != right.size()) {
        return false;
    }
    for (std::size_t index = 0; index < left.size(); ++index) {
        if (left.names()[index] != right.names()[index] ||
            !areEqual(left.slot(index), right.slot(index))) {
            return false;
        }
    }
    return true;
}

bool listsAreEqual(const List& left, const List& right) {
    if (left.size() != right.size()) {
        return false;
    }
    for (std::size_t index = 0; index < left.size(); ++index) {
        CancelScope::check();
        if (!areEqual(left.slot(index), right.slot(index))) {
            return false;
        }
    }
    return true;
}

bool tablesAreEqual(const Table& left, const Table& right) {
    if (left.rowCount() != right.rowCount()) {
        return false;
    }
    for (std::size_t row = 0; row < left.rowCount(); ++row) {
        CancelScope::check();
        if (!areEqual(left.row(row), right.row(row))) {
            return false;
        }
    }
    return true;
}

Ticks ticksOf(const Value& value) {
    switch (value.kind()) {
    case Kind::Date:
        return DateTime::of(value.asDate()).ticks;
    case Kind::Time:
        return value.asTime().ticks;
    default:
        return value.asDateTime().ticks;
    }
}

} // namespace

bool areEqual(const Value& left, const Value& right) {
    if (left.kind() != right.kind()) {
        return false;
    }
    switch (left.kind()) {
    case Kind::Text:
        return left.asText() == right.asText();
    case Kind::Number:
        return left.asNumber() == right.asNumber();
    case Kind::Decimal:
        return left.asDecimal() == right.asDecimal();
    case Kind::Guid:
        return left.as<Guid>().bytes() == right.as<Guid>().bytes();
    case Kind::Record:
        return withStack([&] { return recordsAreEqual(left.as<Record>(), right.as<Record>()); });
    case Kind::List:
        return withStack([&] { return listsAreEqual(left.as<List>(), right.as<List>()); });
    case Kind::Table:
        return tablesAreEqual(left.as<Table>(), right.as<Table>());
    case Kind::Null:
    case Kind::Logical:
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
    case Kind::DateTimeZone:
    case Kind::Duration:
    case Kind::Color:
    case Kind::Binary:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return left.plain().isIdenticalTo(right.plain());
}

std::size_t hashOf(const Value& value) {
    switch (value.kind()) {
    case Kind::Logical:
        return value.asLogical() ? 1 : 2;
    case Kind::Number:
        return std::hash<double>()(value.asNumber());
    case Kind::Decimal:
        return value.asDecimal().hash();
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
        return std::hash<double>()(static_cast<double>(ticksOf(value)));
    case Kind::Color:
        return std::bit_cast<std::uint32_t>(value.asColor());
    case Kind::Text:
        return std::hash<std::u16string_view>()(value.asText());
    case Kind::Guid:
        return std::hash<std::u16string>()(value.as<Guid>().toText());
    case Kind::Record: {
        std::size_t hash = 0;
        for (const Value& field : value.as<Record>().slots()) {
            hash = hash * 31 + (field.is(Kind::Record) ? 0 : hashOf(field));
        }
        return hash;
    }
    case Kind::Null:
    case Kind::DateTimeZone:
    case Kind::Duration:
    case Kind::Binary:
    case Kind::List:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return 0;
}

std::weak_ordering compareScalars(const Value& left, const Value& right) {
    switch (left.kind()) {
    case Kind::Decimal:
        return left.asDecimal() <=> right.asDecimal();
    case Kind::Number:
        return std::weak_order(left.asNumber(), right.asNumber());
    case Kind::Logical:
        return left.asLogical() <=> right.asLogical();
    default:
        return ticksOf(left) <=> ticksOf(right);
    }
}

} // namespace cascade::powerfx
