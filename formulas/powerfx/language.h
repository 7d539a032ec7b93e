#pragma once

#include "core/language/language.h"

namespace cascade::powerfx {

const Language& language();

} // namespace cascade::powerfx
