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

/// A further argument, such as a comparer, changes what these functions do.
Kernel kernelOf(std::string_view function, std::size_t argumentCount) {
    if (argumentCount == 1) {
        return function == "Text.Length" ? Kernel::Length
               : function == "Text.Trim" ? Kernel::Trim
                                         : Kernel::None;
    }
    return argumentCount != 2              ? Kernel::None
           : function == "Text.Contains"   ? Kernel::Contains
           : function == "Text.StartsWith" ? Kernel::StartsWith
                                           : Kernel::None;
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
    constexpr std::string_view prefixes[] = {
        "#date",         "#duration",    "#time",        "Byte.",          "Character.",
        "Comparer.",     "Currency.",    "Date",         "Decimal.",       "Double.",
        "Duration.",     "Int",          "List.Average", "List.Contains",  "List.Max",
        "List.Min",      "List.Product", "List.Sum",     "Logical.",       "Number.",
        "Percentage.",   "Single.",      "Text.",        "Time.",          "Value.Add",
        "Value.Compare", "Value.Divide", "Value.Equals", "Value.Multiply", "Value.Subtract"};
    const TypeKind result = function.shape().result.kind;
    return function.trait() != Trait::Volatile && result <= TypeKind::Text &&
           std::ranges::any_of(prefixes, [&](std::string_view prefix) {
               return function.name().starts_with(prefix);
           });
}

bool isInert(const Value& value) {
    if (value.is(Kind::Function)) {
        const auto* native = dynamic_cast<const NativeFunction*>(&value.as<Function>());
        return native && native->name().starts_with("Comparer.");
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
                kernelOf(function.name(), arguments.size())};
    }
    return {[function = share(function),
             arguments = std::move(arguments)](Context& context, std::span<Value> operands) {
        return function->call(context, assembled(arguments, operands).view());
    }};
}

} // namespace cascade::m
