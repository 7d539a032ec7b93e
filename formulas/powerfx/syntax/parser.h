#pragma once

#include "core/language/dialect.h"
#include "powerfx/syntax/syntax_tree.h"

namespace cascade::powerfx {

/// Reads an expression, a chain or a function's definition. Always gives a tree.
SyntaxTree parseFormula(std::u16string_view source, Dialect dialect);

} // namespace cascade::powerfx
