#pragma once

#include "core/values/binary.h"
#include "core/values/function.h"
#include "m/values/errors.h"

#include <vector>

/// Each reads a calculated value as one type, and raises an Expression.Error if it is of another.
/// A view or reference that one gives lasts as long as the value.
namespace cascade::m {

bool expectLogical(const Value& value);
double expectNumber(const Value& value);
/// A whole number within 64 bits.
std::int64_t expectInteger(const Value& value);
/// A whole number within 32 bits, as most of Microsoft's functions ask.
std::int32_t expectInt32(const Value& value);
/// A whole number that is not negative: a count or a position.
std::size_t expectCount(const Value& value);
std::u16string_view expectText(const Value& value);
Text expectSharedText(const Value& value);
const Binary& expectBinary(const Value& value);
const List& expectList(const Value& value);
const Record& expectRecord(const Value& value);
const Table& expectTable(const Value& value);
const Function& expectFunction(const Value& value);
const Type& expectType(const Value& value);

/// One text or a list of texts, as names of fields and columns are given.
std::vector<Text> expectNames(const Value& value);
/// Raises if a name is repeated. `what` is `field` or `column`.
Ref<const Names> distinctNames(std::vector<Text> names, std::string_view what);

/// Each raises if there is no such name, with suggestions.
std::size_t fieldIndex(const Record& record, std::u16string_view name);
std::size_t columnIndex(const Table& table, std::u16string_view name);
inline Value fieldOf(const Record& record, std::u16string_view name) {
    return record.at(fieldIndex(record, name));
}

/// A count or position as an M number.
template <std::integral Integer>
Value numberOf(Integer integer) {
    return static_cast<double>(integer);
}

/// A list of these texts.
Ref<const List> textList(const std::vector<Text>& texts);

} // namespace cascade::m
