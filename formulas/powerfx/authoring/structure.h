#pragma once

#include "core/language/authoring.h"

/// What an editor can learn of a formula from its syntax alone. See Authoring.
namespace cascade::powerfx {

std::vector<Highlight> highlightsOf(std::u16string_view source, Dialect dialect);
std::vector<OutlineNode> outlineOf(std::u16string_view source, Dialect dialect);
std::optional<CallPosition> callAround(std::u16string_view source, Dialect dialect,
                                       std::uint32_t position);

} // namespace cascade::powerfx
