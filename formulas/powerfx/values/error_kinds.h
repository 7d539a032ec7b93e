#pragma once

#include "powerfx/values/enumeration.h"
#include "powerfx/values/errors.h"

#include <string>

namespace cascade::powerfx {

extern const Enumeration errorKinds;

/// The message of an error that a formula raises without one.
std::string defaultMessageOf(ErrorKind kind);

} // namespace cascade::powerfx
