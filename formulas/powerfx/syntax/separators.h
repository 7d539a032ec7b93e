#pragma once

#include "powerfx/syntax/syntax_tree.h"

#include <optional>

namespace cascade::powerfx {

/// Replaces separator tokens and nothing else. A faulty formula that could not be converted back
/// comes back unchanged.
std::u16string convertSeparators(std::u16string_view source, Dialect from, Dialect to);

/// The tree's syntax errors, and its chains if those are not allowed. Where the other dialect's
/// separators are the cause, there is one diagnostic, which says so and gives the mended formula.
Diagnostics syntaxFaults(const SyntaxTree& tree, Dialect dialect, bool allowsChains);

/// With dots, `Round(2,55; 1)` parses, and rounds 2 by the chain `55; 1`. Where a chain has no
/// effects, nobody means that.
std::optional<Diagnostic> chainMadeByMistake(const SyntaxTree& tree, Dialect dialect);

/// A formula with the separators that were probably meant.
struct SeparatorFix {
    std::u16string formula;
    bool wasMixed = false; ///< Only some of them were the other dialect's.

    /// What was wrong, without the formula.
    std::string explanation(Dialect dialect) const;
};

/// For an editor, whose cell may yet become an action: the fix may have a chain even where a chain
/// is what makes the formula faulty.
std::optional<SeparatorFix> suggestSeparators(std::u16string_view source, Dialect dialect,
                                              bool allowsChains);

} // namespace cascade::powerfx
