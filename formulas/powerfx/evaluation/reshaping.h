#pragma once

#include "core/runtime/span.h"
#include "powerfx/evaluation/frame.h"
#include "powerfx/values/type.h"

namespace cascade::powerfx {

/// Where a coercion takes place: errors that it leaves in fields and cells begin there.
struct CoercionSite {
    Frame& frame;
    Span span;
};

/// Carries out a coercion that `canCoerce` allows, field by field in records and tables. Columns
/// that need no change are shared.
Value coerceValue(const Value& value, const Type& from, const Type& to, const CoercionSite& site);

} // namespace cascade::powerfx
