#pragma once

#include "core/evaluation/context.h"
#include "powerfx/values/type.h"

/// Values from M and from the host, as Power Fx sees them. Whatever is lazy in them is calculated.
namespace cascade::powerfx {

/// See Language::adopt.
Result adopt(const Value& foreign, Context& context);

/// The value without a type of its own: tables become lists of records.
Value adoptAsDynamic(const Value& foreign, Context& context);

/// The type that scalars of this kind have or get. Unknown for the other kinds.
TypeKind scalarTypeOf(Kind kind);
/// The kind of the values of this type, if they have only one.
std::optional<Kind> kindHolding(const Type& type);

} // namespace cascade::powerfx
