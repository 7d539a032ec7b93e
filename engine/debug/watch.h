#pragma once

#include "calculation/evaluate.h"
#include "calculation/inputs.h"
#include "core/evaluation/observer.h"

#include <span>

namespace cascade {

/// A formula that runs among the local names of a paused evaluation: a watch, or a condition.
/// It is compiled again only when those names or their types change.
class ScopedFormula {
public:
    ScopedFormula(Calculator& calculator, Formula formula, Place place, Moment moment)
        : calculator_(calculator), formula_(std::move(formula)), place_(place), moment_(moment) {}

    /// Calculates the lazy variables that the formula reads.
    Evaluation evaluate(std::span<const Variable> variables);

private:
    bool isCompiledFor(std::span<const Variable> variables) const;
    void compile(std::span<const Variable> variables);

    Calculator& calculator_;
    Formula formula_;
    Place place_;
    Moment moment_;
    std::optional<Compilation> compiled_;
    std::vector<Variable> compiledFor_; ///< Without values. They are the first inputs.
    Inputs inputs_;
};

} // namespace cascade
