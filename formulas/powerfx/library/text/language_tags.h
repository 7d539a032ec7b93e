#pragma once

#include "powerfx/library/call.h"

namespace cascade::powerfx {

/// The culture that an argument names; the workbook's if it is left out or empty. Raises a
/// BadLanguageCode error for an unknown tag.
const Culture& cultureArgument(const Call& call, std::size_t index);

} // namespace cascade::powerfx
