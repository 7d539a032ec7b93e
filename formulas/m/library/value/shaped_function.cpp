#include "m/library/value/shaped_function.h"

#include "core/runtime/stack.h"
#include "m/values/errors.h"

namespace cascade::m {

ShapedFunction::ShapedFunction(const Type& type, const Function& target) : target_(share(target)) {
    if (type.typeKind() != TypeKind::Function || !type.parts().isStructured) {
        fail("Expected a function type with parameters: type function (x as number) as any.");
    }
    shape_.result = type.parts().inner.as<Type>().primitive();
    for (const TypeField& field : type.fields()) {
        shape_.parameters.push_back(
            {field.name, field.type.as<Type>().primitive(), field.isOptional});
    }
}

Value ShapedFunction::call(Context& context, std::span<const Value> arguments) const {
    if (arguments.size() < shape_.requiredCount() || arguments.size() > shape_.parameters.size()) {
        raise(shape_.refusal({}, arguments));
    }
    std::vector<Value> all(arguments.begin(), arguments.end());
    all.resize(shape_.parameters.size());
    return checkedResult(withStack([&] { return forward(context, std::move(all)); }));
}

Value ShapedFunction::checkedResult(Value result) const {
    if (!shape_.result.accepts(result.kind())) {
        raiseConversionError(result, shape_.result.kind);
    }
    return result;
}

} // namespace cascade::m
