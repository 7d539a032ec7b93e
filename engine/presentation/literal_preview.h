#pragma once

#include "core/language/language.h"

#include <optional>
#include <string>

namespace cascade {

/// The value as source of its language. Empty if writing it would calculate something, or if it
/// has more than `mostParts` cells, items and fields in all.
std::optional<std::u16string> literalIfReady(const Result& result, const Language& language,
                                             std::size_t mostParts);

} // namespace cascade
