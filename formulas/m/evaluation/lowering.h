#pragma once

#include "m/evaluation/closure.h"
#include "plans/evaluator.h"
#include "plans/expression.h"

/// M's functions as plans. What is not lowered is left to the evaluator.
namespace cascade::m {

/// The function of a row with these columns, with all that it has calculated so far in place.
plans::Expression lowerOverRows(const Context& context, const Function& function,
                                const Names& columns);
/// The same for a function of one column's cell. A cell that is an error is left to the caller.
plans::Expression lowerOverColumn(const Context& context, const Function& function,
                                  const Text& column);
/// The function of a row that any closure of the routine is. What they capture is Shared.
plans::Expression lowerOverRows(const FunctionRoutine& routine);

/// Gives a plan the Shared parts of one closure.
class ClosureEvaluator final : public plans::Evaluator {
public:
    /// Only a routine that was lowered by itself has parts to ask for, and needs a closure.
    explicit ClosureEvaluator(Context& context, const Closure* closure = nullptr)
        : context_(context), closure_(closure) {}

    Context& context() const override { return context_; }
    std::optional<Value> known(const Object& part) const override;
    std::optional<Value> calculate(const Object& part) override;

private:
    Context& context_;
    const Closure* closure_;
};

} // namespace cascade::m
