#pragma once

#include "core/evaluation/context.h"
#include "core/runtime/function_ref.h"
#include "powerfx/library/regex/pattern.h"

#include <memory>
#include <optional>
#include <span>

namespace cascade::powerfx {

/// One match. Its views are of the text that was searched.
struct Found {
    std::size_t offset = 0;
    std::u16string_view whole;
    std::vector<std::optional<std::u16string_view>> submatches; ///< Empty where one took no part.
};

/// A compiled pattern. Several threads may search with it at once.
class Regex {
public:
    /// Throws BadPattern.
    Regex(std::u16string_view pattern, PatternOptions options);
    ~Regex();

    std::span<const Text> submatchNames() const;

    /// Gives each match in turn to `wantsMore`, until that says no. Raises an error when the
    /// pattern backtracks past a limit.
    void search(std::u16string_view text, const Context& context,
                FunctionRef<bool(const Found&)> wantsMore) const;

private:
    struct Program;

    std::unique_ptr<const Program> program_;
};

} // namespace cascade::powerfx
