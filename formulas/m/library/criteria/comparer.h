#pragma once

#include "core/evaluation/context.h"
#include "core/values/value.h"

#include <memory>

namespace cascade {
class Collation;
}

namespace cascade::m {

class Call;

/// `Comparer.Ordinal` (the default), another of the library's comparers, or a user's function of
/// two values that gives a number or, for equality alone, a logical.
class Comparer {
public:
    Comparer() = default;
    /// Reads the argument as the user wrote it, where null is the default. Raises for another
    /// shape.
    explicit Comparer(const Value& function);

    bool isOrdinal() const { return !foldsText_ && isBuiltIn(); }
    bool isBuiltIn() const { return custom_.isNull(); }
    /// A stand-in for the value: under a built-in comparer, two values are equal and ordered as
    /// their keys are by default. Only text changes, in lists and records too.
    Value key(const Value& value) const;
    /// The culture that a comparer from `Comparer.FromCulture` collates by, or else null.
    const Culture* culture() const { return culture_.get(); }
    bool ignoresCase() const { return ignoresCase_; }
    /// Present exactly when `culture` is.
    const Collation* collation() const { return collation_; }

    int compare(Context& context, const Value& left, const Value& right) const;
    /// The same when a formula calls the comparer itself, which raises for values of two types.
    Value answer(const Call& call) const;
    bool equal(Context& context, const Value& left, const Value& right) const;

    static Comparer ordinalIgnoreCase();
    static Comparer fromCulture(std::shared_ptr<const Culture> culture, bool ignoresCase);
    /// As a function value, from which the constructor gives this comparer back.
    Value function() const;

private:
    Text textKey(std::u16string_view text) const;

    Value custom_;
    std::shared_ptr<const Culture> culture_;
    const Collation* collation_ = nullptr;
    bool foldsText_ = false;
    bool ignoresCase_ = false;
};

/// A function that needs two arguments compares. Any other selects a key.
bool isComparer(const Value& value);

} // namespace cascade::m
