#pragma once

#include "core/values/list.h"

namespace cascade::m {

/// Whether the list has just two items, as many arguments must. It may be endless.
inline bool isPair(const List& list) {
    return list.has(1) && !list.has(2);
}

} // namespace cascade::m
