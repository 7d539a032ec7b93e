#include "core/values/lazy_lists.h"
#include "m/evaluation/early.h"
#include "m/evaluation/operands.h"

#include <cmath>

/// `let`, records and lists: the forms whose parts wait until they are needed.
namespace cascade::m {
namespace {

class Thunk final : public Lazy {
public:
    Thunk(const Routine& routine, const Frame& outer, Slots captured = {})
        : Lazy(RandomScope::key()), routine_(share(routine)), context_(share(outer.context)),
          captured_(std::move(captured)), lineage_(outer.lineage) {}

    /// For one that had to exist before the variables that it uses.
    void supply(Slots captured) const { captured_ = std::move(captured); }

private:
    Value compute() const override {
        Frame frame{*context_, *routine_, nullptr, captured_.data(), nullptr, lineage_};
        return routine_->localCount == 0 ? routine_->body->evaluate(frame) : withLocals(frame);
    }

    [[gnu::noinline]] Value withLocals(Frame& frame) const {
        Slots locals(routine_->localCount);
        frame.locals = locals.data();
        return routine_->body->evaluate(frame);
    }

    void forget() const override {
        captured_ = {};
        context_ = nullptr;
        routine_ = nullptr;
    }

    mutable Ref<const Routine> routine_;
    mutable Ref<Context> context_;
    mutable Slots captured_;
    Lineage lineage_;
};

/// The slot for a routine's value: the value itself where that is to be had early.
Value suspend(const Routine& routine, Frame& outer) {
    if (const auto* constant = routine.body->as<node::Constant>()) {
        return constant->value;
    }
    if (const auto* variable = routine.body->as<node::Variable>()) {
        return peek(outer[routine.captures[variable->slot.index]]);
    }
    Slots captured = outer.capture(routine);
    Slots locals(routine.localCount);
    Frame frame{outer.context, routine,       nullptr,          captured.data(),
                locals.data(), outer.lineage, outer.isEarlyCall};
    if (std::optional<Value> value =
            withStack([&] { return evaluateEarly(*routine.body, frame); })) {
        return std::move(*value);
    }
    return make<Thunk>(routine, outer, std::move(captured));
}

/// Whole numbers, or single characters.
Ref<const List> range(const Value& first, const Value& last) {
    const bool ofText = first.is(Kind::Text);
    const auto boundOf = [ofText](const Value& bound) -> std::int64_t {
        if (ofText && expectText(bound).size() == 1) {
            return bound.asText()[0];
        }
        if (ofText || std::abs(expectNumber(bound)) > 0x1p53) {
            fail("A range cannot start or end at {}: its ends are whole numbers up to 2^53, or "
                 "single characters.",
                 describe(bound));
        }
        return expectInteger(bound);
    };
    const std::int64_t start = boundOf(first);
    const auto size =
        static_cast<std::size_t>(std::max<std::int64_t>(boundOf(last) - start + 1, 0));
    if (ofText) {
        return indexedList(size, [start](std::size_t index) -> Value {
            return std::u16string(1, static_cast<char16_t>(start + std::int64_t(index)));
        });
    }
    return indexedList(
        size, [start](std::size_t index) { return numberOf(start + std::int64_t(index)); });
}

Value listOf(const node::List& form, Frame& frame) {
    Ref<const List> list;
    const auto append = [&](const Ref<const List>& more) {
        list = list ? combineLists(*list, *more) : more;
    };
    std::vector<Value> items;
    items.reserve(form.parts.size());
    for (const node::List::Part& part : form.parts) {
        if (part.item) {
            items.push_back(suspend(*part.item, frame));
            continue;
        }
        if (!items.empty()) {
            append(makeList(std::exchange(items, {})));
        }
        const Value first = orRaise(part.first->evaluate(frame));
        append(range(first, orRaise(part.last->evaluate(frame))));
    }
    if (!items.empty() || !list) {
        append(makeList(std::move(items)));
    }
    return list;
}

} // namespace

std::span<Value> bindAll(const node::Bindings& form, Frame& frame,
                         std::span<const std::optional<Value>> given) {
    const auto isGiven = [given](std::size_t index) { return !given.empty() && given[index]; };
    const std::span<Value> locals(frame.locals + form.firstLocal, form.bindings.size());
    for (std::size_t index = 0; index < locals.size(); ++index) {
        const node::Binding& binding = form.bindings[index];
        if (isGiven(index)) {
            locals[index] = *given[index];
        } else if (binding.isReferredAhead) {
            locals[index] = make<Thunk>(*binding.routine, frame);
            if (binding.isKnot) {
                frame.context.addKnot(share(locals[index].as<Lazy>()));
            }
        }
    }
    if (form.scopeNames) {
        frame.locals[form.firstLocal + locals.size()] =
            makeRecord(form.scopeNames, {locals.begin(), locals.end()});
    }
    for (std::size_t index = 0; index < locals.size(); ++index) {
        if (isGiven(index)) {
            continue;
        }
        if (const node::Binding& binding = form.bindings[index]; binding.isReferredAhead) {
            locals[index].as<Thunk>().supply(frame.capture(*binding.routine));
        } else {
            locals[index] = suspend(*binding.routine, frame);
        }
    }
    return locals;
}

void enterLet(const node::Let& form, Frame& frame) {
    const std::span<Value> steps = bindAll(form.steps, frame);
    // A large table is then freed as soon as the steps that read it have run.
    for (std::size_t index = 0; index < steps.size(); ++index) {
        if (!form.steps.bindings[index].isReadByBody) {
            steps[index] = {};
        }
    }
}

Value node::evaluate(const Let& form, const Node&, Frame& frame) {
    enterLet(form, frame);
    return form.body->evaluate(frame);
}

Value node::evaluate(const Record& form, const Node&, Frame& frame) {
    const std::span<Value> fields = bindAll(form.fields, frame);
    return makeRecord(form.names,
                      {std::move_iterator(fields.begin()), std::move_iterator(fields.end())});
}

Value node::evaluate(const List& form, const Node& node, Frame& frame) {
    return located(node, frame, [&] { return listOf(form, frame); });
}

} // namespace cascade::m
