#pragma once

#include "core/text/message.h"
#include "core/values/error.h"

#include <span>
#include <string_view>
#include <vector>

namespace cascade::powerfx {

/// The numbers are Microsoft's. A formula may raise an error of any other number too.
enum class ErrorKind : std::int32_t {
    None = 0,
    Sync = 1,
    MissingRequired = 2,
    CreatePermission = 3,
    EditPermissions = 4,
    DeletePermissions = 5,
    Conflict = 6,
    NotFound = 7,
    ConstraintViolated = 8,
    GeneratedValue = 9,
    ReadOnlyValue = 10,
    Validation = 11,
    Unknown = 12,
    Div0 = 13,
    BadLanguageCode = 14,
    BadRegex = 15,
    InvalidFunctionUsage = 16,
    FileNotFound = 17,
    AnalysisError = 18,
    ReadPermission = 19,
    NotSupported = 20,
    InsufficientMemory = 21,
    QuotaExceeded = 22,
    Network = 23,
    Numeric = 24,
    InvalidArgument = 25,
    Internal = 26,
    NotApplicable = 27,
    Timeout = 28,
    ServiceUnavailable = 29,
    InvalidJSON = 30,
    Custom = 1000,
};

/// An error value. Power Fx returns these; the node that gets one gives it its origin.
Value errorOf(ErrorKind kind, std::string_view text);

/// The same with a message formatted as by `message`.
template <typename First, typename... Rest>
Value errorOf(ErrorKind kind, std::string_view pattern, const First& first, const Rest&... rest) {
    return errorOf(kind, message(pattern, first, rest...));
}

Value divisionByZero();
/// The result is too large for its type.
Value overflow();
/// The number, or a Numeric error in place of an infinity or a NaN, which Power Fx does not have.
Value finiteOrError(double number);
Value decimalOrOverflow(std::optional<Decimal> number);

/// Also for an error from M or the host, which has a reason and no code.
ErrorKind kindOf(const Error& error);

/// One error that carries all the errors among `values`, in order. Blank if there is none.
Value combinedErrors(std::span<const Value> values);
/// The single errors that an error carries, itself first.
std::vector<Value> separateErrors(const Value& error);

} // namespace cascade::powerfx
