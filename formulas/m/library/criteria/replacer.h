#pragma once

#include "core/evaluation/context.h"
#include "core/values/function.h"

#include <span>

namespace cascade::m {

/// The `replacer` of List.ReplaceValue and Table.ReplaceValue. As in Power Query, a value that it
/// cannot replace stays as it is.
class Replacer {
public:
    explicit Replacer(const Function& function);

    /// Whether it is Replacer.ReplaceText, or Replacer.ReplaceValue.
    bool isOfTexts() const { return isOfTexts_; }
    bool isOfValues() const { return isOfValues_; }

    /// Takes the value, the old and the new. The last two may be errors. Those and a failure of the
    /// function draw a warning, but Replacer.ReplaceText passes quietly over what is not text.
    Value operator()(Context& context, std::span<const Value> operands) const;

private:
    Ref<const Function> function_;
    bool isOfTexts_;
    bool isOfValues_;
};

} // namespace cascade::m
