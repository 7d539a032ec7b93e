#pragma once

#include "core/language/language.h"

namespace cascade::m {

const Language& language();

} // namespace cascade::m
