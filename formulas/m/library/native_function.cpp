#include "m/library/native_function.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/stack.h"

#include <stdexcept>

namespace cascade::m {
namespace {

/// Reads a declaration's signature. Its parameters may be named like keywords, so it is not M.
class SignatureReader {
public:
    explicit SignatureReader(std::string_view signature) : whole_(signature), rest_(signature) {}

    std::string_view word() {
        const std::string_view taken = rest_.substr(0, rest_.find_first_of(" (),"));
        rest_.remove_prefix(taken.size());
        return taken;
    }

    FunctionShape shape() {
        FunctionShape shape;
        require(accept("("));
        while (!accept(")")) {
            require(shape.parameters.empty() || accept(", "));
            const bool isOptional = accept("optional ");
            const Text name = Text::fromUtf8(word());
            shape.parameters.push_back({name, assertion(), isOptional});
        }
        shape.result = assertion();
        require(rest_.empty());
        return shape;
    }

private:
    bool accept(std::string_view text) {
        const bool found = rest_.starts_with(text);
        rest_.remove_prefix(found ? text.size() : 0);
        return found;
    }

    PrimitiveType assertion() {
        if (!accept(" as ")) {
            return {};
        }
        const bool isNullable = accept("nullable ");
        const std::optional<TypeKind> kind = typeKindNamed(toUtf16(word()));
        require(kind.has_value());
        return {*kind, isNullable};
    }

    void require(bool condition) const {
        if (!condition) {
            throw std::logic_error(message("The signature '{}' is malformed.", whole_));
        }
    }

    std::string_view whole_;
    std::string_view rest_;
};

std::uint32_t nullGiversOf(const FunctionShape& shape, Trait trait) {
    if (trait == Trait::SeesNull || (!shape.result.isNullable && trait != Trait::PropagatesNull)) {
        return 0;
    }
    std::uint32_t givers = 0;
    for (std::size_t index = 0; index < shape.requiredCount(); ++index) {
        const PrimitiveType type = shape.parameters[index].type;
        if (type.isNullable || (index == 0 && type.kind == TypeKind::Any)) {
            givers |= 1U << index;
        }
    }
    return givers;
}

class LambdaFunction final : public NativeFunction {
public:
    LambdaFunction(std::string_view signature, std::function<Value(const Call&)> body)
        : NativeFunction(signature), body_(std::move(body)) {}

private:
    Value run(const Call& call) const override { return body_(call); }

    std::function<Value(const Call&)> body_;
};

} // namespace

NativeFunction::NativeFunction(std::string_view signature, Traits traits) : traits_(traits) {
    SignatureReader reader(signature);
    name_ = reader.word();
    shape_ = reader.shape();
    nullGivers_ = nullGiversOf(shape_, traits.trait);
}

Value NativeFunction::call(Context& context, std::span<const Value> arguments) const {
    if (!shape_.accepts(arguments)) [[unlikely]] {
        raise(shape_.refusal(name_, arguments));
    }
    for (std::size_t index = 0; nullGivers_ >> index != 0; ++index) {
        if (propagatesNull(index) && arguments[index].isNull()) {
            return {};
        }
    }
    const CancelScope scope(context.environment().cancel.get());
    Value result = withStack([&] { return run(Call(context, name_, arguments)); });
    if (result.is(Kind::Lazy)) {
        result = forced(result);
    }
    return orRaise(std::move(result));
}

Value makeFunction(std::string_view signature, std::function<Value(const Call&)> body) {
    return make<LambdaFunction>(signature, std::move(body));
}

} // namespace cascade::m
