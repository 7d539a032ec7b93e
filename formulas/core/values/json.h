#pragma once

#include "core/values/value.h"

#include <stdexcept>
#include <string>
#include <string_view>

namespace cascade {

/// The input is not JSON. The message gives the cause, the line and the column.
class BadJson : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Each takes a valid JSON number. Past a double's range it is an infinity or zero.
Value jsonNumberAsDouble(std::string_view digits);
/// A Decimal, unless the number is too large or too small for one.
Value jsonNumberAsDecimal(std::string_view digits);

enum class RepeatedKeys : std::uint8_t { KeepLast, Refuse };

struct JsonOptions {
    /// Makes a value of a number as it was written: one of the two above, or the caller's own.
    Value (*readNumber)(std::string_view digits) = jsonNumberAsDouble;
    RepeatedKeys repeatedKeys = RepeatedKeys::KeepLast;
};

/// Reads one JSON value: objects as records in their order, and arrays as lists. An escaped lone
/// surrogate is kept. Throws BadJson, also past `limits::nesting`.
Value readJson(std::string_view utf8, const JsonOptions& options = {});

enum class JsonEscapes : std::uint8_t {
    Required, ///< Quotes, backslashes, control characters and lone surrogates.
    /// As Power Query: those and all past U+007E, as `\u00e9`. A tab too is `\u0009`, not `\t`.
    NonAscii,
    /// As System.Text.Json: also what HTML gives a meaning to, the quote included, as `\u003C`.
    Html,
};

/// Appends `text` as a JSON string, with its quotes, in UTF-8.
void appendJsonString(std::string& json, std::u16string_view text,
                      JsonEscapes escapes = JsonEscapes::Required);

} // namespace cascade
