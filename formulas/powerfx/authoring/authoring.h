#pragma once

#include "core/language/authoring.h"

namespace cascade::powerfx {

const Authoring& authoring();

} // namespace cascade::powerfx
