#pragma once

#include "powerfx/values/type.h"

#include <string>

namespace cascade::powerfx {

/// The value as a formula in the dot form. As in Microsoft's interpreter, fields are written in
/// the order of their names, and an error is written as its kind alone.
std::u16string literalOf(const Value& value, const Type& type);

} // namespace cascade::powerfx
