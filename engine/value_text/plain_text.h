#pragma once

#include "core/values/value.h"

#include <optional>
#include <string>

/// Scalar values as text for programs: the same in every locale, with a dot and ISO 8601 dates.
namespace cascade {

/// Requires a scalar. Null is empty, and a binary is Base64. Nothing is rounded.
std::string toPlainText(const Value& value);

/// Reads what `toPlainText` writes, for the kinds that an input table's column can have. Empty if
/// the text is no such value.
std::optional<Value> fromPlainText(Kind kind, std::string_view text);

} // namespace cascade
