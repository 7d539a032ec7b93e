#pragma once

#include "core/values/value.h"

namespace cascade::m {

/// A value of Power Fx or of the host as M sees it. Whatever needs no change is shared.
///
/// GUIDs and colours become text, a host's column types become M's, a blank row becomes a row of
/// nulls, and a function adopts what it returns.
Value adoptValue(const Value& foreign);

} // namespace cascade::m
