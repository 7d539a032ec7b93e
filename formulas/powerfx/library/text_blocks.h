#pragma once

#include "core/context.h"
#include "core/function_ref.h"

#include <string>
#include <string_view>

/// Work on one text a block at a time, so that it can be cancelled however long the text is.
namespace cascade::powerfx {

/// What `convert` gives for each block, joined. No block ends inside a surrogate pair.
Text convertInBlocks(std::u16string_view text, const Context& context,
                     FunctionRef<std::u16string(std::u16string_view)> convert);

/// As `findText`.
std::size_t findInBlocks(std::u16string_view text, std::u16string_view part, std::size_t from,
                         const Context& context);

} // namespace cascade::powerfx
