#pragma once

#include "m/library/native_function.h"
#include "m/values/operators.h"
#include "tables/batch/operation.h"

/// The operators and library functions that batches may call.
namespace cascade::m {

batch::Scalar scalarOf(UnaryOperator operation);
batch::Scalar scalarOf(BinaryOperator operation);

/// How one argument of a library function is made of a scalar's operands.
struct BatchArgument {
    enum class Form : std::uint8_t {
        Operand, ///< The next operand.
        List,    ///< A list of the next `itemCount` operands.
        Fixed,   ///< `value`, for which `isInert` holds.
    };

    Form form = Form::Operand;
    std::size_t itemCount = 0;
    Value value;
};

/// Whether the function is pure, and may give a scalar.
bool suitsBatches(const NativeFunction& function);
/// Whether a value that is not plain is small, and may be read on any thread with no effect.
bool isInert(const Value& value);
batch::Scalar scalarOf(const NativeFunction& function, std::vector<BatchArgument> arguments);

} // namespace cascade::m
