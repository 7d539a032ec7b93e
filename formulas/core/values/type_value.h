#pragma once

#include "core/values/value.h"

#include <optional>
#include <vector>

namespace cascade {

/// A type as a value. Its language defines what is inside; this much is for the other.
class TypeValue : public Object {
public:
    static constexpr Kind kind = Kind::Type;

    struct Member {
        Text name;
        Ref<const TypeValue> type;
    };

    /// The one kind that its non-null values have, if there is one. It is Decimal for the exact
    /// number types (Int64, Currency, Decimal), however their values are stored.
    virtual std::optional<Kind> valueKind() const = 0;
    /// The fields or columns of a record or table type, as far as it tells other languages.
    virtual std::vector<Member> members() const { return {}; }
};

} // namespace cascade
