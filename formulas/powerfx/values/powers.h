#pragma once

#include "core/values/value.h"

namespace cascade::powerfx {

/// `^` and `Power`: a Float, or an error where there is no finite real result.
Value power(double base, double exponent);

} // namespace cascade::powerfx
