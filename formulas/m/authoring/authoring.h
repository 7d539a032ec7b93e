#pragma once

#include "core/language/authoring.h"

namespace cascade::m {

const Authoring& authoring();

/// Its parts, each in the file of its name. See Authoring.
std::u16string formatted(std::u16string_view source);
Completions completionsAt(std::u16string_view source, std::uint32_t position, ValuePreview& values,
                          const CompileOptions& options);
const std::vector<LibraryEntry>& libraryEntries();

} // namespace cascade::m
