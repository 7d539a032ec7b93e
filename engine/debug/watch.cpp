#include "debug/watch.h"

#include <algorithm>

namespace cascade {

Evaluation ScopedFormula::evaluate(std::span<const Variable> variables) {
    if (!isCompiledFor(variables)) {
        compile(variables);
    }
    if (!compiled_->program) {
        return {compiled_->diagnostics};
    }
    Inputs inputs = inputs_;
    for (std::size_t index = 0; index < variables.size(); ++index) {
        inputs.values[index] = variables[index].result.value;
    }
    const auto context = make<Context>(calculator_.environment(), moment_);
    return cascade::evaluate(*compiled_, *context, inputs);
}

bool ScopedFormula::isCompiledFor(std::span<const Variable> variables) const {
    const auto isSame = [](const Variable& left, const Variable& right) {
        return left.name == right.name && sameType(left.result.type.get(), right.result.type.get());
    };
    return compiled_ && std::ranges::equal(variables, compiledFor_, isSame);
}

void ScopedFormula::compile(std::span<const Variable> variables) {
    const Language& language = *formula_.language;
    CellResolver resolver(calculator_.results(), language, place_);
    std::vector<HostVariable> names;
    compiledFor_.clear();
    for (const auto& [name, result] : variables) {
        names.push_back({name, resolver.reserveInput(), result.type.get()});
        compiledFor_.push_back({name, {{}, result.type}});
    }
    compiled_ = language.compile(formula_.source, resolver,
                                 {.dialect = formula_.dialect, .variables = names});
    inputs_ = gatherInputs(calculator_.results(), language, place_, resolver.dependencies().inputs);
}

} // namespace cascade
