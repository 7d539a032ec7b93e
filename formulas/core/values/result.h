#pragma once

#include "core/values/value.h"

namespace cascade {

/// A statically typed language's type. Only that language looks inside.
class StaticType : public Object {
public:
    /// Whether a formula bound against one would be bound the same against the other.
    virtual bool equals(const StaticType& other) const = 0;
};

/// Either may be null.
inline bool sameType(const StaticType* left, const StaticType* right) {
    return left == right || (left && right && left->equals(*right));
}

/// A value as one language sees it.
struct Result {
    Value value;
    Ref<const StaticType> type; ///< Null in M, and where a fault left the type unknown.
};

} // namespace cascade
