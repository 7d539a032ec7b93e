#include "m/values/expect.h"

#include "core/runtime/limits.h"

#include <cmath>

namespace cascade::m {
namespace {

const Value& require(const Value& value, Kind kind) {
    if (!value.is(kind)) [[unlikely]] {
        raiseConversionError(value, typeKindOf(kind));
    }
    return value; // NOLINT(bugprone-return-const-ref-from-parameter): its callers pass their own.
}

template <typename T>
const T& expectObject(const Value& value) {
    return require(value, T::kind).template as<T>();
}

} // namespace

bool expectLogical(const Value& value) {
    return require(value, Kind::Logical).asLogical();
}

double expectNumber(const Value& value) {
    return value.is(Kind::Decimal) ? value.toDouble() : require(value, Kind::Number).asNumber();
}

std::int64_t expectInteger(const Value& value) {
    if (value.is(Kind::Decimal) && value.asDecimal().isInteger()) {
        if (const std::optional<std::int64_t> integer = value.asDecimal().toInteger()) {
            return *integer;
        }
    }
    const double number = expectNumber(value);
    if (number != std::trunc(number)) {
        fail("Expected a whole number, but found {}.", describe(value));
    }
    if (number < -0x1p63 || number >= 0x1p63) {
        fail("Expected a whole number within 64 bits, but found {}.", describe(value));
    }
    return static_cast<std::int64_t>(number);
}

std::int32_t expectInt32(const Value& value) {
    const std::int64_t integer = expectInteger(value);
    if (!std::in_range<std::int32_t>(integer)) {
        fail("Expected a whole number within 32 bits, but found {}.", describe(value));
    }
    return static_cast<std::int32_t>(integer);
}

std::size_t expectCount(const Value& value) {
    const std::int64_t integer = expectInteger(value);
    if (integer < 0) {
        fail("A count or position cannot be negative, but is {}.", integer);
    }
    return static_cast<std::size_t>(integer);
}

std::u16string_view expectText(const Value& value) {
    return require(value, Kind::Text).asText();
}

Text expectSharedText(const Value& value) {
    return require(value, Kind::Text).shareText();
}

const Binary& expectBinary(const Value& value) {
    return expectObject<Binary>(value);
}

const List& expectList(const Value& value) {
    return expectObject<List>(value);
}

const Record& expectRecord(const Value& value) {
    return expectObject<Record>(value);
}

const Table& expectTable(const Value& value) {
    return expectObject<Table>(value);
}

const Function& expectFunction(const Value& value) {
    return expectObject<Function>(value);
}

const Type& expectType(const Value& value) {
    return expectObject<Type>(value);
}

std::vector<Text> expectNames(const Value& value) {
    if (value.is(Kind::Text)) {
        return {value.shareText()};
    }
    if (!value.is(Kind::List)) {
        fail("Expected a name or a list of names, but found {}.", describe(value));
    }
    std::vector<Text> names;
    for (const Value& item : value.as<List>()) {
        limits::checkItemCount(static_cast<double>(names.size()));
        names.push_back(expectSharedText(item));
    }
    return names;
}

Ref<const Names> distinctNames(std::vector<Text> names, std::string_view what) {
    if (const std::optional<Text> repeated = firstRepeated(names)) {
        fail("The {} '{}' would occur more than once.", what, *repeated);
    }
    return makeNames(std::move(names));
}

std::size_t fieldIndex(const Record& record, std::u16string_view name) {
    if (const std::optional<std::size_t> index = record.names().find(name)) {
        return *index;
    }
    raiseMissingFields({{Text(name)}}, record.names());
}

std::size_t columnIndex(const Table& table, std::u16string_view name) {
    if (const std::optional<std::size_t> index = table.names().find(name)) {
        return *index;
    }
    raiseMissingColumns({{Text(name)}}, table.names());
}

Ref<const List> textList(const std::vector<Text>& texts) {
    return makeList({texts.begin(), texts.end()});
}

} // namespace cascade::m
