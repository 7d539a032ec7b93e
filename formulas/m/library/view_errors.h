#pragma once

#include "m/library/declaration.h"

/// An error in a view's handler makes the view fall back on its source, unless it is marked.
namespace cascade::m {

/// `Table.ViewError` and `Binary.ViewError`: the error record, with the mark.
Value viewError(const Call& call);
bool isViewError(const Value& error);

} // namespace cascade::m
