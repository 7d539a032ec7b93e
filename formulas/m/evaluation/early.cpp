#include "m/evaluation/early.h"

#include "core/values/kinds.h"
#include "core/values/lazy_lists.h"
#include "m/evaluation/closure.h"
#include "m/evaluation/operands.h"
#include "tables/column.h"

#include <algorithm>
#include <typeinfo>

namespace cascade::m {
namespace {

using Early = std::optional<Value>;

constexpr int deepestExpression = 16;
constexpr std::size_t longestQuickText = 1'000;
constexpr std::size_t longestQuickList = 16;

bool isSmallScalar(const Value& value) {
    return isHeldInPlace(value.kind()) ||
           (value.is(Kind::Text) && value.asText().size() <= longestQuickText);
}

/// Any other list may have to generate items to find one.
bool isStored(const List& list) {
    static const Ref<const List> samples[] = {makeList({}), indexedList(0, {})};
    const auto isAlike = [&](const Ref<const List>& sample) {
        const List& stored = *sample;
        return typeid(list) == typeid(stored);
    };
    const auto* column = dynamic_cast<const Column*>(&list);
    return column ? isBasicScalar(column->storedKind().value_or(Kind::Lazy))
                  : std::ranges::any_of(samples, isAlike);
}

bool isSmallList(const Value& value) {
    if (!value.is(Kind::List) || !isStored(value.as<List>()) ||
        value.as<List>().has(longestQuickList)) {
        return false;
    }
    return std::ranges::all_of(value.as<List>().slots(),
                               [](const Value& slot) { return isSmallScalar(peek(slot)); });
}

Early ready(const Value& slot) {
    const Value& value = peek(slot);
    return isReadyValue(value.kind()) ? Early(value) : std::nullopt;
}

bool isQuick(BinaryOperator operation, const Value& left, const Value& right) {
    const bool joins = operation == BinaryOperator::Combine && left.kind() == right.kind() &&
                       (left.is(Kind::List) || left.is(Kind::Record));
    return joins || isSmallScalar(left) || isSmallScalar(right);
}

/// From small scalars to a scalar, or from a small list of them to anything. A count, as that of
/// Text.Repeat or List.Repeat, could make the result huge.
bool isQuick(const NativeFunction& function, std::span<const Value> arguments) {
    if (arguments.empty() || !function.shape().accepts(arguments) ||
        !std::ranges::all_of(arguments.subspan(1), isSmallScalar)) {
        return false;
    }
    const TypeKind result = function.shape().result.kind;
    const bool takesCount = std::ranges::any_of(arguments.subspan(1), &Value::isNumeric);
    if (isSmallList(arguments[0])) {
        return !takesCount;
    }
    return isSmallScalar(arguments[0]) &&
           (result < TypeKind::Text || (result == TypeKind::Text && !takesCount));
}

class EarlyEvaluator {
public:
    explicit EarlyEvaluator(Frame& frame) : frame_(frame) {}

    Early evaluate(const Node& node) {
        if (depth_ == deepestExpression) {
            return std::nullopt;
        }
        ++depth_;
        Early result = dispatch(node);
        --depth_;
        return result;
    }

private:
    Early dispatch(const Node& node) {
        switch (node.kind()) {
        case NodeKind::Constant:
            return node.as<node::Constant>()->value;
        case NodeKind::Variable:
            return ready(frame_[node.as<node::Variable>()->slot]);
        case NodeKind::Unary:
            return unary(*node.as<node::Unary>());
        case NodeKind::Binary:
            return binary(*node.as<node::Binary>());
        case NodeKind::Logical:
            return logical(*node.as<node::Logical>());
        case NodeKind::Coalesce:
            return coalesce(*node.as<node::Coalesce>());
        case NodeKind::If:
            return conditional(*node.as<node::If>());
        case NodeKind::Field:
            return field(*node.as<node::Field>());
        case NodeKind::Item:
            return item(*node.as<node::Item>());
        case NodeKind::TypeTest:
            return typeTest(*node.as<node::TypeTest>());
        case NodeKind::Try:
            return node.as<node::Try>()->handler ? evaluate(*node.as<node::Try>()->attempt)
                                                 : std::nullopt;
        case NodeKind::Let:
            enterLet(*node.as<node::Let>(), frame_);
            return evaluate(*node.as<node::Let>()->body);
        case NodeKind::Call:
            return call(*node.as<node::Call>(), node.span());
        case NodeKind::LibraryCall:
            return call(*node.as<node::LibraryCall>());
        case NodeKind::Invariant:
            return evaluate(*node.as<node::Invariant>()->expression);
        case NodeKind::List:
            return std::ranges::all_of(node.as<node::List>()->parts,
                                       [](const auto& part) { return bool(part.item); })
                       ? Early(node.evaluate(frame_))
                       : std::nullopt;
        case NodeKind::Record:
        case NodeKind::Function:
            return node.evaluate(frame_);
        default:
            return std::nullopt;
        }
    }

    Early unary(const node::Unary& form) {
        const Early operand = evaluate(*form.operand);
        return operand ? Early(applyOperator(form.operation, *operand)) : std::nullopt;
    }

    Early binary(const node::Binary& form) {
        const Early left = evaluate(*form.left);
        const Early right = left ? evaluate(*form.right) : std::nullopt;
        return right && isQuick(form.operation, *left, *right)
                   ? Early(applyOperator(form.operation, *left, *right))
                   : std::nullopt;
    }

    std::optional<bool> truthOf(const Node& node) {
        const Early value = evaluate(node);
        return value && value->is(Kind::Logical) ? std::optional(value->asLogical()) : std::nullopt;
    }

    Early logical(const node::Logical& form) {
        std::optional<bool> truth = truthOf(*form.left);
        if (truth && *truth != form.decidingValue) {
            truth = truthOf(*form.right);
        }
        return truth ? Early(*truth) : std::nullopt;
    }

    Early coalesce(const node::Coalesce& form) {
        const Early left = evaluate(*form.left);
        return left && left->isNull() ? evaluate(*form.right) : left;
    }

    Early conditional(const node::If& form) {
        const std::optional<bool> truth = truthOf(*form.condition);
        return truth ? evaluate(*truth ? *form.whenTrue : *form.whenFalse) : std::nullopt;
    }

    Early field(const node::Field& form) {
        const Early target = evaluate(*form.target);
        if (!target || !target->is(Kind::Record)) {
            return std::nullopt;
        }
        const auto& record = target->as<Record>();
        const std::optional<std::size_t> position = positionOf(form, record.names());
        return position ? ready(record.slot(*position)) : std::nullopt;
    }

    Early item(const node::Item& form) {
        const Early target = evaluate(*form.target);
        const Early selector = target && target->is(Kind::List) && isStored(target->as<List>())
                                   ? evaluate(*form.selector)
                                   : std::nullopt;
        if (!selector || !selector->is(Kind::Number) || selector->asNumber() < 0) {
            return std::nullopt;
        }
        const auto& list = target->as<List>();
        const std::size_t index = expectCount(*selector);
        return list.has(index) ? ready(list.slot(index)) : std::nullopt;
    }

    Early typeTest(const node::TypeTest& form) {
        const Early operand = evaluate(*form.operand);
        if (!operand || !form.isAssertion) {
            return operand ? Early(form.type.accepts(operand->kind())) : std::nullopt;
        }
        return form.type.accepts(operand->kind()) ? operand : std::nullopt;
    }

    std::optional<Slots> evaluateAll(const std::vector<NodeRef>& nodes) {
        Slots values(nodes.size());
        for (std::size_t index = 0; index < nodes.size(); ++index) {
            Early value = evaluate(*nodes[index]);
            if (!value) {
                return std::nullopt;
            }
            values[index] = std::move(*value);
        }
        return values;
    }

    Early call(const node::LibraryCall& form) {
        if (!form.function->isPure()) {
            return std::nullopt;
        }
        const std::optional<Slots> arguments = evaluateAll(form.arguments);
        return arguments && isQuick(*form.function, arguments->view())
                   ? Early(form.function->call(frame_.context, arguments->view()))
                   : std::nullopt;
    }

    /// One call deep only, so that the work stays in proportion to the size of the source.
    Early call(const node::Call& form, Span span) {
        const Early callee = frame_.isEarlyCall ? std::nullopt : evaluate(*form.callee);
        const Closure* closure =
            callee && callee->is(Kind::Function) ? Closure::from(callee->as<Function>()) : nullptr;
        if (!closure || closure->shape().parameters.size() != form.arguments.size()) {
            return std::nullopt;
        }
        const std::optional<Slots> arguments = evaluateAll(form.arguments);
        if (!arguments || !closure->shape().accepts(arguments->view())) {
            return std::nullopt;
        }
        const FunctionRoutine& routine = closure->routine();
        Slots locals = closure->newLocals();
        Frame inner{
            frame_.context, routine, arguments->data(), closure->captured().data(), locals.data(),
            frame_.lineage, true};
        const RandomScope random(RandomScope::key().at(span));
        const Early result = EarlyEvaluator(inner).evaluate(*routine.body);
        return result && routine.shape.result.accepts(result->kind()) ? result : std::nullopt;
    }

    Frame& frame_;
    int depth_ = 0;
};

} // namespace

std::optional<Value> evaluateEarly(const Node& node, Frame& frame) {
    // What fails now is left to fail if it is ever needed.
    try {
        return EarlyEvaluator(frame).evaluate(node);
    } catch (const RaisedError&) {
        return std::nullopt;
    } catch (const LimitExceeded&) {
        return std::nullopt;
    }
}

} // namespace cascade::m
