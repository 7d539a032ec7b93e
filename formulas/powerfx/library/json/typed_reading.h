#pragma once

#include "core/evaluation/context.h"
#include "powerfx/values/type.h"

#include <optional>

namespace cascade::powerfx {

/// The first part of a type that no Dynamic value can be read as.
std::optional<Type> unreadablePartOf(const Type& type);

/// The Dynamic value as one of this type, or an error that names the part that does not fit. Fields
/// that are missing are blank, and those to spare are dropped. Nothing is coerced but text to
/// dates, times and GUIDs, for which JSON has no other form.
Value readAsType(const Value& dynamic, const Type& type, Context& context);

} // namespace cascade::powerfx
