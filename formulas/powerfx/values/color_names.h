#pragma once

#include "powerfx/values/enumeration.h"

#include <optional>
#include <string_view>

namespace cascade::powerfx {

/// The colours that CSS names.
extern const Enumeration namedColors;

/// Reads `#rrggbb` or `#rrggbbaa`.
std::optional<Color> readHexadecimalColor(std::u16string_view text);

} // namespace cascade::powerfx
