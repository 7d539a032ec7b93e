#include "powerfx/evaluation/functions.h"

#include "core/runtime/stack.h"
#include "core/text/counted.h"
#include "culture/time_zone.h"
#include "powerfx/evaluation/adoption.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/evaluation/reshaping.h"
#include "powerfx/values/coercion.h"
#include "powerfx/values/errors.h"
#include "powerfx/values/table_building.h"

#include <atomic>
#include <cmath>

namespace cascade::powerfx {
namespace {

class UserFunction final : public Function {
public:
    UserFunction(Ref<const FunctionDefinition> definition, std::span<const Value> inputs)
        : definition_(std::move(definition)), inputs_(inputs.begin(), inputs.end()) {}

    const Type& type() const { return definition_->type; }

    Signature signature() const override {
        Signature signature{.result = kindHolding(type().result())};
        for (const FieldType& parameter : type().fields()) {
            signature.parameters.push_back({parameter.name, kindHolding(parameter.type)});
        }
        return signature;
    }

    Value call(Context& context, std::span<const Value> arguments) const override {
        if (arguments.size() != type().fieldCount()) {
            raise(errorOf(ErrorKind::InvalidFunctionUsage,
                          "This function takes {}, but is given {}.",
                          counted(type().fieldCount(), "argument"), arguments.size()));
        }
        std::vector<Value> adopted;
        adopted.reserve(arguments.size());
        for (std::size_t index = 0; index < arguments.size(); ++index) {
            adopted.push_back(orRaise(adoptArgument(arguments[index], index, context)));
        }
        return orRaise(run(context, std::move(adopted)));
    }

    /// The arguments are of the parameters' types. They, and the result, may be errors.
    Value run(Context& context, std::vector<Value> arguments) const {
        const CallScope call(context);
        const Routine& routine = context.observer() ? definition_->observed : definition_->plain;
        const Borrowed borrowed(isStoreTaken_);
        ResultStore spare;
        Frame frame(context, definition_->cell, inputs_, routine.layout,
                    borrowed.wasFree ? store_ : spare);
        frame.enterRecord(0, makeRecord(type().names(), std::move(arguments)));
        return withStack([&] { return routine.root->evaluate(frame); });
    }

private:
    /// Holds a flag for as long as it lasts, unless another call, on any thread, holds it.
    struct Borrowed {
        explicit Borrowed(std::atomic_flag& flag) : flag(flag), wasFree(!flag.test_and_set()) {}
        Borrowed(const Borrowed&) = delete;
        Borrowed& operator=(const Borrowed&) = delete;
        ~Borrowed() {
            if (wasFree) {
                flag.clear();
            }
        }

        std::atomic_flag& flag;
        bool wasFree;
    };

    Value adoptArgument(const Value& argument, std::size_t index, Context& context) const {
        const Type& wanted = type().fieldType(index);
        if (wanted.is(TypeKind::Dynamic)) {
            return adoptAsDynamic(argument, context);
        }
        Result adopted = adopt(argument, context);
        Type given = fromStaticType(adopted.type.get());
        const bool listsRecords = argument.is(Kind::List) && adopted.value.is(Kind::Table) &&
                                  given.fieldType(0).is(TypeKind::Record);
        if (listsRecords && !canPass(given, wanted)) {
            given = given.fieldType(0).asTable();
            adopted.value = tableOfRows(given, adopted.value.as<Table>().column(0).slots());
        }
        if (!canPass(given, wanted)) {
            return errorOf(ErrorKind::InvalidArgument, "The argument '{}' must be {}, but is {}.",
                           type().fieldName(index), wanted.describe(), given.describe());
        }
        ResultStore store;
        Frame frame(context, definition_->cell, {}, {}, store);
        return coerceValue(adopted.value, given, wanted, {frame, definition_->plain.root->span});
    }

    Ref<const FunctionDefinition> definition_;
    std::vector<Value> inputs_;
    /// The indexes of the body's look-ups, so that a call for each row does not scan each time.
    mutable ResultStore store_;
    mutable std::atomic_flag isStoreTaken_;
};

Type scalarOr(const std::optional<Kind>& kind, TypeKind otherwise) {
    const TypeKind scalar = kind ? scalarTypeOf(*kind) : TypeKind::Unknown;
    return scalar == TypeKind::Unknown || scalar == TypeKind::Blank ? otherwise : scalar;
}

/// The other way from `adopt`: what Power Fx holds for a list, a duration or a zoned time.
Value asDeclared(const Value& argument, std::optional<Kind> declared, const Context& context) {
    if (declared == Kind::List && argument.is(Kind::Table) &&
        argument.as<Table>().columnCount() == 1) {
        return Ref<const List>(share(argument.as<Table>().column(0)));
    }
    if (declared == Kind::Duration && argument.is(Kind::Number)) {
        const double ticks = std::round(argument.asNumber() * ticksPerDay);
        return std::abs(ticks) < 0x1p63 ? Value(Duration{static_cast<Ticks>(ticks)}) : overflow();
    }
    if (declared == Kind::DateTimeZone && argument.is(Kind::DateTime)) {
        const DateTime local = argument.asDateTime();
        return DateTimeZone{local, context.timeZone().offsetAtLocal(local)};
    }
    return argument;
}

struct FunctionCallNode final : Node {
    FunctionCallNode(NodeRef function, Nodes arguments, Span span)
        : Node(function->type.result(), span), function(std::move(function)),
          arguments(std::move(arguments)) {}

    Value evaluate(Frame& frame) const override {
        Value callee = function->evaluate(frame);
        if (!callee.is(Kind::Function)) {
            return callee;
        }
        std::vector<Value> values = evaluateAll(arguments, frame);
        const auto* own = dynamic_cast<const UserFunction*>(&callee.as<Function>());
        return own ? own->run(frame.context(), std::move(values))
                   : frame.located(callForeign(callee.as<Function>(), values, frame), span);
    }

    Value callForeign(const Function& callee, std::vector<Value>& values, Frame& frame) const {
        const Signature signature = callee.signature();
        for (std::size_t index = 0; index < values.size(); ++index) {
            values[index] =
                asDeclared(values[index], signature.parameters[index].kind, frame.context());
        }
        if (Value errors = combinedErrors(values); errors.isError()) {
            return errors;
        }
        const Value result = outcomeOf(
            [&] { return adoptAsDynamic(callee.call(frame.context(), values), frame.context()); });
        return coerceValue(result, TypeKind::Dynamic, type, {frame, span});
    }

    NodeRef function;
    Nodes arguments;
};

} // namespace

Value makeUserFunction(Ref<const FunctionDefinition> definition, std::span<const Value> inputs) {
    return Ref<const Function>(make<UserFunction>(std::move(definition), inputs));
}

Type typeOfFunction(const Function& function) {
    if (const auto* own = dynamic_cast<const UserFunction*>(&function)) {
        return own->type();
    }
    const Signature signature = function.signature();
    std::vector<FieldType> parameters;
    std::size_t required = 0;
    for (const Signature::Parameter& parameter : signature.parameters) {
        parameters.push_back({parameter.name, scalarOr(parameter.kind, TypeKind::Unknown)});
        required += parameter.optional ? 0 : 1;
    }
    return Type::function(Type::record(std::move(parameters)), required,
                          scalarOr(signature.result, TypeKind::Dynamic));
}

NodeRef makeFunctionCall(NodeRef function, Nodes arguments, Span span) {
    return make<FunctionCallNode>(std::move(function), std::move(arguments), span);
}

} // namespace cascade::powerfx
