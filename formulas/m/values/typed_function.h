#pragma once

#include "core/values/function.h"
#include "m/values/types.h"

namespace cascade::m {

struct Parameter {
    Text name;
    PrimitiveType type;
    bool isOptional = false;
};

/// What a function asserts of its arguments and its result.
struct FunctionShape {
    std::vector<Parameter> parameters; ///< The required ones come first.
    PrimitiveType result;

    std::size_t requiredCount() const;
    /// Whether there are enough arguments, not too many, and each is of its type.
    bool accepts(std::span<const Value> arguments) const;
    /// The error for arguments that are not accepted. The function's name may be empty.
    Value refusal(std::string_view name, std::span<const Value> arguments) const;
};

/// A function of M's own, whose signature says more than another language can know.
class TypedFunction : public Function {
public:
    virtual const FunctionShape& shape() const = 0;
    Signature signature() const final;
};

/// The shape of any function, of either language.
FunctionShape shapeOf(const Function& function);

} // namespace cascade::m
