#pragma once

#include "powerfx/values/operators.h"
#include "tables/grouping.h"

namespace cascade::powerfx {

/// Keys are equal as for `=`, so a blank finds the blanks. All errors count as one more key.
inline constexpr KeyRules keyRules{.hash = hashOf,
                                   .match =
                                       [](const Value& left, const Value& right) {
                                           return left.isError() ? right.isError()
                                                                 : areEqual(left, right);
                                       },
                                   .hasExactDecimals = true};

} // namespace cascade::powerfx
