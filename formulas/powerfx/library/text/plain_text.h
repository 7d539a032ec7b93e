#pragma once

#include "core/evaluation/context.h"

namespace cascade::powerfx {

/// Markup without its tags, comments, scripts and styles. As Microsoft's, it reads tag by tag and
/// builds no tree, so anything from `<` to `>` is a tag.
Text plainTextOf(std::u16string_view markup, const Context& context);

} // namespace cascade::powerfx
