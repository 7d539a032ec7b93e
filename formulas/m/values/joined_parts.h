#pragma once

#include "core/values/list.h"

#include <vector>

namespace cascade::m {

/// The few lists, in order, that `&` made this one of. Empty for any other list. A list that grows
/// shares all but its smallest parts with its earlier states, so what is learned of them lasts.
std::vector<Ref<const List>> joinedParts(const List& list);

} // namespace cascade::m
