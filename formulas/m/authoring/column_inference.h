#pragma once

#include "core/language/authoring.h"
#include "m/syntax/tree.h"

namespace cascade::m {

/// The nodes from the root down to one of them.
using SyntaxPath = std::vector<const Syntax*>;

/// The fields or columns that the expression at the end of the path is likely to have, judged
/// without running it: from literals, from cells that are calculated, and through the usual steps.
std::vector<Text> likelyColumns(const SyntaxPath& path, ValuePreview& values);

} // namespace cascade::m
