#pragma once

#include "core/evaluation/context.h"
#include "powerfx/values/errors.h"
#include "powerfx/values/type.h"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace cascade::powerfx {

struct CallNode;

/// One call of a library function, as its body sees it. The arguments are coerced, their blanks
/// are dealt with, and none is an error.
class Call {
public:
    Call(const CallNode& node, Context& context, std::span<const Value> arguments)
        : node_(node), context_(context), arguments_(arguments) {}

    Context& context() const { return context_; }
    std::string_view name() const;

    std::span<const Value> arguments() const { return arguments_; }
    std::size_t size() const { return arguments_.size(); }
    bool has(std::size_t index) const { return index < size(); }
    const Value& operator[](std::size_t index) const { return arguments_[index]; }

    bool boolean(std::size_t index) const { return arguments_[index].asLogical(); }
    /// A Float or a Decimal.
    double number(std::size_t index) const { return arguments_[index].toDouble(); }
    std::u16string_view text(std::size_t index) const { return arguments_[index].asText(); }
    std::vector<double> series(std::size_t index) const;

    /// The argument's static type, once coerced.
    const Type& type(std::size_t index) const;
    const Type& resultType() const;
    /// What the check hook gave to CallCheck::prepare.
    template <typename Prepared>
    const Prepared& prepared() const {
        return static_cast<const Prepared&>(preparedObject());
    }

    /// An InvalidArgument error: "The count of Left " and then the complaint, "cannot be negative".
    Value invalid(std::size_t index, std::string_view complaint) const;

private:
    const Object& preparedObject() const;

    const CallNode& node_;
    Context& context_;
    std::span<const Value> arguments_;
};

/// Gives a value of the call's result type, a blank or an error. It may also raise an error. A
/// Float that is not finite becomes a Numeric error.
using Body = Value (*)(const Call&);

/// One call of a library function, as its check hook sees it while the formula is bound.
class CallCheck {
public:
    /// Of the arguments as written: defaults are added later.
    virtual std::size_t size() const = 0;
    virtual const Type& type(std::size_t index) const = 0;
    /// The value of an argument made only of literals, members of enumerations, `&`, interpolation
    /// and functions that fold constants.
    virtual std::optional<Value> constant(std::size_t index) = 0;

    /// Refuses the formula, pointing at the argument, or for `size()` at the whole call. The
    /// message is whole sentences.
    virtual void refuse(std::size_t index, std::string message) = 0;
    /// Coerces the argument to this type in place of its parameter's. Its own type keeps it as is.
    virtual void want(std::size_t index, Type type) = 0;
    /// Sets the call's number type: Decimal or Float.
    virtual void setNumberType(TypeKind kind) = 0;
    virtual void setResult(Type type) = 0;
    /// Picks an overload's body in place of the declared one.
    virtual void setBody(Body body) = 0;
    /// Keeps work done once, such as a compiled pattern. Several threads may use it at once.
    virtual void prepare(Ref<const Object> prepared) = 0;

protected:
    ~CallCheck() = default;
};

} // namespace cascade::powerfx
