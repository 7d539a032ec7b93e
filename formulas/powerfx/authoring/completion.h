#pragma once

#include "core/language/authoring.h"

namespace cascade::powerfx {

/// See Authoring::complete.
Completions completionsAt(std::u16string_view source, std::uint32_t position, Resolver& resolver,
                          ValuePreview& values, const CompileOptions& options);

} // namespace cascade::powerfx
