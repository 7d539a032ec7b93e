#pragma once

#include "core/values/value.h"

#include <string_view>

namespace cascade::m {

/// The record of `Binary.InferContentType`, from a look at the first bytes.
Value inferContentType(std::string_view bytes);

} // namespace cascade::m
