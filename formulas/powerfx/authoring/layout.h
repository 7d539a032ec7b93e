#pragma once

#include "core/language/dialect.h"

#include <string>

namespace cascade::powerfx {

/// See Authoring::format. What fits on a line stays on one, and otherwise each item in brackets
/// gets its own.
std::u16string laidOut(std::u16string_view source, Dialect dialect);

} // namespace cascade::powerfx
