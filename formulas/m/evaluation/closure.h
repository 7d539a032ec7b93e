#pragma once

#include "m/evaluation/routine.h"
#include "plans/hoisted.h"

namespace cascade::m {

/// A function that was written in M: its routine, and copies of the variables that it uses.
class Closure final : public TypedFunction {
public:
    Closure(Ref<const FunctionRoutine> routine, Slots captured, Context& context);

    /// Null for any other kind of function.
    static const Closure* from(const Function& function);

    const FunctionRoutine& routine() const { return *routine_; }
    /// As `Slot::Area::Captured` numbers them.
    std::span<const Value> captured() const { return captured_.view(); }

    const FunctionShape& shape() const override { return routine_->shape; }
    Value call(Context& context, std::span<const Value> arguments) const override;
    /// The same as `call`, but an error is returned, which is far quicker than raising it.
    Value outcome(Context& context, std::span<const Value> arguments) const;
    /// For a call that is written in M.
    Value outcome(const Frame& caller, std::span<const Value> arguments) const;

    /// Evaluates one node of the body that reads no parameter and no local of a `let` around it,
    /// such as an Invariant. An error is returned.
    Value evaluatePart(Context& context, const Node& part) const;
    /// The same for a node that may read the only parameter.
    Value evaluatePart(Context& context, const Node& part, const Value& argument) const;

    /// The locals with which one run of the body starts.
    Slots newLocals() const;

    /// What the closure keeps of one Invariant. Null in any evaluation but the one that made the
    /// closure: each must note its own reads.
    plans::Hoisted* hoisted(const Context& context, std::uint32_t index) const {
        return &context == home_.get() ? &hoisted_[index] : nullptr;
    }

private:
    Value apply(Context& context, std::span<const Value> arguments, const Lineage& lineage) const;
    Value run(Context& context, const Node& node, const Value* arguments,
              const Lineage& lineage) const;

    Ref<const FunctionRoutine> routine_;
    Slots captured_;
    Ref<const Context> home_; ///< Only where there are invariants.
    mutable std::vector<plans::Hoisted> hoisted_;
};

} // namespace cascade::m
