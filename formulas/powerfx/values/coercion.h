#pragma once

#include "powerfx/values/type.h"

#include <optional>

/// Which types convert to which without being asked.
namespace cascade::powerfx {

/// Whether a value of one type may stand where the other is wanted. A record or table may lack
/// fields, which become blank, but may have none that is not wanted.
bool canCoerce(const Type& from, const Type& to);

/// The same for the argument of a user's function, which may have fields to spare.
bool canPass(const Type& from, const Type& to);

/// The type that holds both, as the branches of `If` and the rows of a table need: the first one,
/// with the fields of both if they have fields.
std::optional<Type> unionOf(const Type& first, const Type& second);

} // namespace cascade::powerfx
