#pragma once

#include "core/values/value.h"

#include <optional>
#include <span>
#include <vector>

namespace cascade {

class Context;

/// What one language can know of the other's function. An empty kind accepts or gives anything.
struct Signature {
    struct Parameter {
        Text name;
        std::optional<Kind> kind;
        bool optional = false;
    };

    std::vector<Parameter> parameters;
    std::optional<Kind> result;
};

/// An M function or a Power Fx user-defined function.
///
/// It runs in its caller's Context and keeps none, so the files, clock and random numbers that
/// it reads count as the caller's, and a debugger that watches the caller sees inside it.
class Function : public Object {
public:
    static constexpr Kind kind = Kind::Function;

    virtual Signature signature() const = 0;

    /// The arguments are calculated and are no errors. The function checks their count and types.
    /// It raises its errors: the result is neither an error nor Lazy.
    virtual Value call(Context& context, std::span<const Value> arguments) const = 0;

    Value operator()(Context& context, std::initializer_list<Value> arguments) const {
        return call(context, arguments);
    }
};

} // namespace cascade
