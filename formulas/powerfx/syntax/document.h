#pragma once

#include "core/language/language.h"

#include <string_view>

namespace cascade::powerfx {

/// Reads named formulas, functions and types, each ended by the chain separator.
Document parseDocument(std::u16string_view source, Dialect dialect);

} // namespace cascade::powerfx
