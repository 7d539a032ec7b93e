#pragma once

#include "core/language/language.h"

namespace cascade::m {

/// The members of a section document, or the one formula of an expression document.
Document readDocument(std::u16string_view source);

} // namespace cascade::m
