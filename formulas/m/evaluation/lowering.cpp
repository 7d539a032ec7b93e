#include "m/evaluation/lowering.h"

#include "m/evaluation/batch_scalars.h"
#include "m/evaluation/closure.h"
#include "m/evaluation/nodes.h"
#include "tables/batch/budget.h"

#include <algorithm>

/// The steps of a `let` and the functions that a formula calls are written out where they are used.
/// A step that no row needs is then never calculated, as in the evaluator.
namespace cascade::m {
namespace {

using plans::Expression;
namespace form = plans::form;

/// One run of a routine, with the way to each variable in place of its value.
struct Scope {
    const Routine& routine;
    const Closure* closure; ///< The routine is its own, or a step in that. Null for any closure.
    Scope* outer = nullptr; ///< Of a step: where its captures are.
    std::function<Expression(std::size_t)> argument;
    std::vector<const Routine*> steps = std::vector<const Routine*>(routine.localCount);
};

Expression requireType(Expression operand, PrimitiveType type, Expression result) {
    return plans::require(
        std::move(operand), [type](Kind kind) { return type.accepts(kind); }, std::move(result));
}

/// Whether the node gives the same for every row, and can be evaluated without one.
bool isShared(const Node& node, int depth = 0) {
    constexpr int deepest = 16;
    if (depth > deepest) {
        return false;
    }
    if (const auto* own = node.as<node::Variable>()) {
        return own->slot.area == Slot::Area::Captured;
    }
    if (const auto* own = node.as<node::Invariant>()) {
        return !own->mayDraw;
    }
    if (const auto* own = node.as<node::Field>()) {
        return isShared(*own->target, depth + 1);
    }
    if (const auto* own = node.as<node::Binary>()) {
        return isShared(*own->left, depth + 1) && isShared(*own->right, depth + 1);
    }
    return node.kind() == NodeKind::Constant;
}

/// A part that all rows share, and that the first to need it will calculate.
Expression waiting(Expression inner = nullptr) {
    return plans::expression(form::Shared{.inner = std::move(inner)});
}

Expression slotValue(const Value& slot) {
    const Value& value = peek(slot);
    if (value.is(Kind::Lazy)) {
        return waiting();
    }
    return value.isError() ? nullptr : plans::constant(value);
}

/// With a Context, it lowers one closure, whose captured values and invariants become constants as
/// far as they are calculated. Without, it lowers a routine, and those stay Shared parts.
class Lowering {
public:
    Lowering(const Context* context, const Names* columns) : context_(context), columns_(columns) {}

    Expression ofCall(const Function& function, const Expression& argument) {
        return call(function, 1, [&](std::size_t) { return argument; });
    }

    Expression ofBody(const FunctionRoutine& routine) {
        Scope scope{.routine = routine, .argument = [](std::size_t index) {
                        return index == 0 ? plans::expression(form::Row()) : plans::constant({});
                    }};
        return lower(*routine.body, scope);
    }

private:
    Expression lower(const Node& node, Scope& scope) {
        if (!context_ && !scope.outer && node.kind() != NodeKind::Constant && isShared(node)) {
            return plans::expression(form::Shared{&node});
        }
        return budget_.spend([&] { return lowerForm(node, scope); });
    }

    Expression lowerForm(const Node& node, Scope& scope) {
        const auto part = [&](const NodeRef& operand) { return lower(*operand, scope); };
        if (const auto* own = node.as<node::Constant>()) {
            return plans::constant(own->value);
        }
        if (const auto* own = node.as<node::Variable>()) {
            return variable(own->slot, scope);
        }
        if (const auto* own = node.as<node::Unary>()) {
            return plans::expression(form::Apply{
                symbolOf(own->operation), scalarOf(own->operation), {part(own->operand)}});
        }
        if (const auto* own = node.as<node::Binary>()) {
            const bool neverFails = own->operation == BinaryOperator::Equal ||
                                    own->operation == BinaryOperator::NotEqual;
            return plans::expression(form::Apply{symbolOf(own->operation),
                                                 scalarOf(own->operation),
                                                 {part(own->left), part(own->right)},
                                                 neverFails});
        }
        if (const auto* own = node.as<node::Logical>()) {
            return plans::expression(
                form::Connect{own->decidingValue, part(own->left), part(own->right)});
        }
        if (const auto* own = node.as<node::Coalesce>()) {
            return plans::expression(form::Coalesce{part(own->left), part(own->right)});
        }
        if (const auto* own = node.as<node::If>()) {
            return plans::expression(
                form::Choose{part(own->condition), part(own->whenTrue), part(own->whenFalse)});
        }
        if (const auto* own = node.as<node::Try>()) {
            // A known cell is no error, so only the evaluator ever needs the handler.
            return own->handler ? part(own->attempt) : nullptr;
        }
        return lowerCompound(node, scope);
    }

    Expression lowerCompound(const Node& node, Scope& scope) {
        switch (node.kind()) {
        case NodeKind::TypeTest:
            return typeTest(*node.as<node::TypeTest>(), scope);
        case NodeKind::Field:
            return field(*node.as<node::Field>(), scope);
        case NodeKind::Let:
            return let(*node.as<node::Let>(), scope);
        case NodeKind::Invariant:
            return invariant(*node.as<node::Invariant>(), scope);
        case NodeKind::Call:
            return call(*node.as<node::Call>(), scope);
        case NodeKind::LibraryCall:
            return libraryCall(*node.as<node::LibraryCall>(), scope);
        default:
            return nullptr;
        }
    }

    Expression variable(Slot slot, Scope& scope) {
        switch (slot.area) {
        case Slot::Area::Argument:
            return scope.argument(slot.index);
        case Slot::Area::Captured:
            if (scope.outer) {
                return variable(scope.routine.captures[slot.index], *scope.outer);
            }
            return scope.closure ? slotValue(scope.closure->captured()[slot.index]) : nullptr;
        default:
            return scope.steps[slot.index] ? deferred(*scope.steps[slot.index], scope) : nullptr;
        }
    }

    Expression deferred(const Routine& routine, Scope& outer) {
        Scope scope{routine, outer.closure, &outer};
        return lower(*routine.body, scope);
    }

    Expression let(const node::Let& own, Scope& scope) {
        std::uint32_t local = own.steps.firstLocal;
        for (const node::Binding& step : own.steps.bindings) {
            scope.steps[local++] = step.routine.get();
        }
        return lower(*own.body, scope);
    }

    Expression invariant(const node::Invariant& own, Scope& scope) {
        const plans::Hoisted* hoisted =
            scope.closure ? scope.closure->hoisted(*context_, own.index) : nullptr;
        if (const Value* value = hoisted ? hoisted->known() : nullptr) {
            return slotValue(*value);
        }
        Expression inner = lower(*own.expression, scope);
        return hoisted && !hoisted->varies() && !plans::constantOf(inner) ? waiting(inner) : inner;
    }

    Expression typeTest(const node::TypeTest& own, Scope& scope) {
        const Expression operand = lower(*own.operand, scope);
        if (own.isAssertion) {
            return requireType(operand, own.type, operand);
        }
        const auto test = [type = own.type](Context&, std::span<Value> operands) -> Value {
            return type.accepts(operands[0].kind());
        };
        const auto ofText = [isAccepted = own.type.accepts(Kind::Text)](std::u16string_view) {
            return Value(isAccepted);
        };
        return plans::expression(
            form::Apply{"is", {.function = test, .ofText = ofText}, {operand}});
    }

    Expression field(const node::Field& own, Scope& scope) {
        const Expression target = lower(*own.target, scope);
        if (target && target->as<form::Row>()) {
            const bool isAbsent = own.isOptional && columns_ && !columns_->contains(own.name);
            return isAbsent ? plans::constant({}) : plans::expression(form::Column{own.name});
        }
        const Value* known = plans::constantOf(target);
        if (!known || !known->is(Kind::Record)) {
            return unlessWaiting(target);
        }
        const auto& record = known->as<Record>();
        if (const std::optional<std::size_t> index = record.names().find(own.name)) {
            return slotValue(record.slot(*index));
        }
        return own.isOptional ? plans::constant({}) : nullptr;
    }

    /// For a part that cannot be lowered without the value of its operand.
    static Expression unlessWaiting(const Expression& operand) {
        return operand && operand->as<form::Shared>() ? waiting() : nullptr;
    }

    Expression call(const node::Call& own, Scope& scope) {
        const Expression callee = lower(*own.callee, scope);
        const Value* known = plans::constantOf(callee);
        if (!known || !known->is(Kind::Function)) {
            return unlessWaiting(callee);
        }
        return call(known->as<Function>(), own.arguments.size(),
                    [&](std::size_t index) { return lower(*own.arguments[index], scope); });
    }

    Expression call(const Function& function, std::size_t count,
                    FunctionRef<Expression(std::size_t)> argument) {
        if (const Closure* closure = Closure::from(function)) {
            return writtenOut(*closure, count, argument);
        }
        const auto* native = dynamic_cast<const NativeFunction*>(&function);
        if (!native || !suitsBatches(*native)) {
            return nullptr;
        }
        std::vector<Expression> operands(count);
        for (std::size_t index = 0; index < count; ++index) {
            operands[index] = argument(index);
        }
        return plans::expression(form::Apply{native->name(),
                                             scalarOf(*native, std::vector<BatchArgument>(count)),
                                             std::move(operands)});
    }

    Expression writtenOut(const Closure& closure, std::size_t count,
                          FunctionRef<Expression(std::size_t)> argument) {
        const FunctionShape& shape = closure.shape();
        if (count < shape.requiredCount() || count > shape.parameters.size()) {
            return nullptr;
        }
        Scope scope{
            .routine = closure.routine(), .closure = &closure, .argument = [&](std::size_t index) {
                return index < count ? argument(index) : plans::constant({});
            }};
        Expression result = lower(*closure.routine().body, scope);
        if (shape.result.kind != TypeKind::Any) {
            result = requireType(result, shape.result, result);
        }
        // Arguments are calculated and checked even if the body does not read them.
        for (std::size_t index = 0; index < count && result; ++index) {
            const Parameter& parameter = shape.parameters[index];
            result = requireType(
                argument(index),
                {parameter.type.kind, parameter.type.isNullable || parameter.isOptional}, result);
        }
        return result;
    }

    Expression libraryCall(const node::LibraryCall& own, Scope& scope) {
        if (!suitsBatches(*own.function)) {
            return nullptr;
        }
        std::vector<BatchArgument> arguments;
        arguments.reserve(own.arguments.size());
        std::vector<Expression> operands;
        for (const NodeRef& argument : own.arguments) {
            arguments.push_back(libraryArgument(*argument, scope, operands));
        }
        return plans::expression(form::Apply{own.function->name(),
                                             scalarOf(*own.function, std::move(arguments)),
                                             std::move(operands)});
    }

    BatchArgument libraryArgument(const Node& node, Scope& scope,
                                  std::vector<Expression>& operands) {
        if (const auto* list = node.as<node::List>()) {
            for (const node::List::Part& part : list->parts) {
                operands.push_back(part.item ? deferred(*part.item, scope) : nullptr);
            }
            return {.form = BatchArgument::Form::List, .itemCount = list->parts.size()};
        }
        Expression operand = lower(node, scope);
        if (const Value* known = plans::constantOf(operand); known && isInert(*known)) {
            return {.form = BatchArgument::Form::Fixed, .value = *known};
        }
        operands.push_back(std::move(operand));
        return {};
    }

    const Context* context_;
    const Names* columns_; ///< Null if they are not known.
    batch::Budget budget_;
};

} // namespace

Expression lowerOverRows(const Context& context, const Function& function, const Names& columns) {
    return Lowering(&context, &columns).ofCall(function, plans::expression(form::Row()));
}

Expression lowerOverColumn(const Context& context, const Function& function, const Text& column) {
    return Lowering(&context, nullptr).ofCall(function, plans::expression(form::Column{column}));
}

Expression lowerOverRows(const FunctionRoutine& routine) {
    return Lowering(nullptr, nullptr).ofBody(routine);
}

std::optional<Value> ClosureEvaluator::known(const Object& part) const {
    const auto& node = static_cast<const Node&>(part);
    const Value* value = nullptr;
    if (const auto* variable = node.as<node::Variable>()) {
        value = &peek(closure_->captured()[variable->slot.index]);
    } else if (const auto* invariant = node.as<node::Invariant>()) {
        const plans::Hoisted* hoisted = closure_->hoisted(context_, invariant->index);
        value = hoisted ? hoisted->known() : nullptr;
    }
    return value && !value->is(Kind::Lazy) ? std::optional(*value) : std::nullopt;
}

std::optional<Value> ClosureEvaluator::calculate(const Object& part) {
    const auto& node = static_cast<const Node&>(part);
    const bool wasKnown = known(part).has_value();
    Value value = closure_->evaluatePart(context_, node);
    const auto* invariant = node.as<node::Invariant>();
    if (invariant && !wasKnown && value.isError()) {
        if (plans::Hoisted* hoisted = closure_->hoisted(context_, invariant->index)) {
            *hoisted = {}; // The error begins in the first row that meets it.
        }
    }
    return value;
}

} // namespace cascade::m
