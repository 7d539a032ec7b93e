#pragma once

#include "core/language/diagnostic.h"

#include <string>
#include <string_view>

namespace cascade::m {

/// A text literal, with its quotes and escapes.
std::u16string quoteText(std::u16string_view text);
/// An identifier, as `#"..."` only if necessary.
std::u16string quoteName(std::u16string_view name);
/// A name for square brackets, where words need no quotes: `[Unit price]`.
std::u16string quoteFieldName(std::u16string_view name);

/// What the text, quoted identifier or verbatim literal at `token` stands for. An escape that is
/// not valid is reported, and kept as it is written.
std::u16string unquote(std::u16string_view source, Span token, Diagnostics& diagnostics);

} // namespace cascade::m
