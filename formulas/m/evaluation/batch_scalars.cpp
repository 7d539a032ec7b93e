#include "m/evaluation/batch_scalars.h"

#include "core/values/settled.h"
#include "m/evaluation/slots.h"

#include <algorithm>

namespace cascade::m {
namespace {

using batch::Kernel;

Kernel kernelOf(BinaryOperator operation) {
    switch (operation) {
    case BinaryOperator::Add:
        return Kernel::Add;
    case BinaryOperator::Subtract:
        return Kernel::Subtract;
    case BinaryOperator::Multiply:
        return Kernel::Multiply;
    case BinaryOperator::Divide:
        return Kernel::Divide;
    case BinaryOperator::Combine:
        return Kernel::Concatenate;
    case BinaryOperator::Equal:
        return Kernel::Equal;
    case BinaryOperator::NotEqual:
        return Kernel::NotEqual;
    case BinaryOperator::Less:
        return Kernel::Less;
    case BinaryOperator::LessOrEqual:
        return Kernel::LessOrEqual;
    case BinaryOperator::Greater:
        return Kernel::Greater;
    case BinaryOperator::GreaterOrEqual:
        return Kernel::GreaterOrEqual;
    default:
        return Kernel::None;
    }
}

Slots assembled(std::span<const BatchArgument> arguments, std::span<const Value> operands) {
    Slots values(arguments.size());
    auto next = operands.begin();
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        const BatchArgument& argument = arguments[index];
        if (argument.form == BatchArgument::Form::List) {
            const auto first = next;
            std::advance(next, argument.itemCount);
            values[index] = makeList({first, next});
        } else {
            values[index] = argument.form == BatchArgument::Form::Fixed ? argument.value : *next++;
        }
    }
    return values;
}

} // namespace

batch::Scalar scalarOf(UnaryOperator operation) {
    return {[operation](Context&, std::span<Value> operands) {
                return applyOperator(operation, operands[0]);
            },
            operation == UnaryOperator::Not ? Kernel::Not : Kernel::None};
}

batch::Scalar scalarOf(BinaryOperator operation) {
    return {[operation](Context&, std::span<Value> operands) {
                return applyOperator(operation, operands[0], operands[1]);
            },
            kernelOf(operation)};
}

bool suitsBatches(const NativeFunction& function) {
    return function.isPure() && function.shape().result.kind <= TypeKind::Text;
}

bool isInert(const Value& value) {
    if (value.is(Kind::Function)) {
        const auto* native = dynamic_cast<const NativeFunction*>(&value.as<Function>());
        return native && native->isPure();
    }
    constexpr std::size_t mostItems = 1'000;
    return value.is(Kind::List) && isSettled(value) && value.as<List>().size() <= mostItems;
}

batch::Scalar scalarOf(const NativeFunction& function, std::vector<BatchArgument> arguments) {
    if (std::ranges::all_of(arguments, [](const BatchArgument& argument) {
            return argument.form == BatchArgument::Form::Operand;
        })) {
        return {[function = share(function)](Context& context, std::span<Value> operands) {
                    return function->call(context, operands);
                },
                arguments.size() == function.shape().requiredCount() ? function.kernel()
                                                                     : Kernel::None};
    }
    return {[function = share(function),
             arguments = std::move(arguments)](Context& context, std::span<Value> operands) {
        return function->call(context, assembled(arguments, operands).view());
    }};
}

} // namespace cascade::m
