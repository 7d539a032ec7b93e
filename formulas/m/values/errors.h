#pragma once

#include "core/text/message.h"
#include "core/text/names.h"
#include "core/values/error.h"
#include "m/values/types.h"

#include <span>
#include <string>

/// M's errors, with Microsoft's reasons. The evaluator adds the origin.
namespace cascade::m {

enum class Reason : std::uint8_t {
    Expression,         ///< `Expression.Error`: a wrong argument, a missing name.
    DataFormat,         ///< `DataFormat.Error`: text or bytes that cannot be read as asked.
    DataSource,         ///< `DataSource.Error`
    DataSourceNotFound, ///< `DataSource.NotFound`
};

/// The error as a value, for a table's cell or a list's item.
Value errorValue(Reason reason, std::string_view message, Value detail = {});
[[noreturn]] void raiseError(Reason reason, std::string_view message, Value detail = {});

/// Raises an Expression.Error. The arguments are those of `message`.
template <typename... Arguments>
[[noreturn]] void fail(std::string_view pattern, const Arguments&... arguments) {
    raiseError(Reason::Expression, message(pattern, arguments...));
}

/// The value for a message, in brief and forcing nothing: `the value "a"`, `a value of type List`.
std::string describe(const Value& value);

/// The Expression.Error for a value that is not of the type that is needed.
Value conversionError(const Value& value, TypeKind expected);
[[noreturn]] void raiseConversionError(const Value& value, TypeKind expected);

/// Each names all that are missing, and suggests near names from those that are there.
[[noreturn]] void raiseMissingFields(std::span<const Text> missing, const Names& fields);
[[noreturn]] void raiseMissingColumns(std::span<const Text> missing, const Names& columns);
/// For a position past the end of a list or table.
[[noreturn]] void raiseTooFewItems();

/// What `try` shows of an error: Reason, Message, Detail and the rest.
Value errorRecord(const Value& error);
/// The error that `error` raises for a text or a record.
Value errorFrom(const Value& textOrRecord);

} // namespace cascade::m
