#pragma once

#include "core/text/source_text.h"
#include "m/tokens/token.h"

#include <span>
#include <string_view>
#include <vector>

namespace cascade::m {

/// Every token but white space, comments included, and then End. It never fails: what is wrong
/// becomes a token that the parser reports.
std::vector<Token> tokenize(std::u16string_view source);

/// A keyword or punctuator as it is written, and nothing for any other kind.
std::u16string_view spellingOf(TokenKind kind);

} // namespace cascade::m
