#pragma once

#include "m/library/declaration.h"
#include "m/values/typed_function.h"

#include <functional>

namespace cascade::m {

/// A function written in C++. It checks the number and types of its arguments against a signature.
///
/// Derive from it for a function value that the library must know again, such as a comparer.
class NativeFunction : public TypedFunction {
public:
    /// The signature is as in a Declaration, perhaps without a name, and must outlive the function.
    explicit NativeFunction(std::string_view signature, Traits traits = Purity::Unknown);

    std::string_view name() const { return name_; }
    bool isPure() const { return traits_.purity == Purity::Pure; }
    batch::Kernel kernel() const { return traits_.kernel; }
    /// Whether a null for this argument makes the result null.
    bool propagatesNull(std::size_t argument) const { return (nullGivers_ >> argument & 1U) != 0; }

    const FunctionShape& shape() const final { return shape_; }
    Value call(Context& context, std::span<const Value> arguments) const final;

protected:
    virtual Value run(const Call& call) const = 0;

private:
    std::string_view name_;
    FunctionShape shape_;
    Traits traits_;
    std::uint32_t nullGivers_ = 0;
};

/// A function for the library to return, such as a splitter: `makeFunction("(line as text) as
/// list", ...)`. The body must own all that it uses.
Value makeFunction(std::string_view signature, std::function<Value(const Call&)> body);

} // namespace cascade::m
