#pragma once

#include "core/values/value.h"

#include <string_view>

/// A number from JSON text keeps its spelling, as in Microsoft's Dynamic values: `1.50` and `1e400`
/// turn back into just that text. The spelling rides along as metadata where the number lacks it.
namespace cascade::powerfx {

/// For JsonOptions::readNumber.
Value readJsonNumber(std::string_view spelling);

/// How the number was written, or else its shortest form with a dot.
Text jsonSpellingOf(const Value& number);

} // namespace cascade::powerfx
