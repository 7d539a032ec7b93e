#pragma once

#include "m/library/criteria/comparer.h"
#include "m/values/value_index.h"

namespace cascade::m {

/// Equation criteria: a key selector, a comparer, or a list of the two.
class Equation {
public:
    Equation() = default;
    /// Reads the argument as the user wrote it, where null is the default. Raises for another
    /// shape.
    explicit Equation(const Value& criteria);

    /// Whether keys can be hashed. If not, the comparer is a user's.
    bool isHashable() const { return comparer_.isBuiltIn(); }
    bool hasSelector() const { return !selector_.isNull(); }
    const Comparer& comparer() const { return comparer_; }
    /// Raises unless `isHashable`, as Power Query's Distinct, Union and the like do.
    void requireHashable() const;

    /// What stands for the item in `keysEqual` and, if hashable, in a ValueIndex.
    Value key(Context& context, const Value& item) const;
    bool keysEqual(Context& context, const Value& left, const Value& right) const;

private:
    Value selector_;
    Comparer comparer_;
};

} // namespace cascade::m
