#pragma once

#include "core/language/dialect.h"

#include <optional>
#include <string>

/// Help with Power Fx that was typed or copied in the other dialect's separators.
namespace cascade {

struct DialectFix {
    std::u16string formula; ///< In the user's dialect.
    std::string message;    ///< What was wrong, without the formula.
};

/// For a formula that does not parse in `dialect`, but would with other separators. With dots,
/// `Round(2,55; 1)` does parse, as a chain; it gets a fix unless the cell `allowsChains`.
std::optional<DialectFix> suggestDialectFix(std::u16string_view source, Dialect dialect,
                                            bool allowsChains = false);

/// For a formula that parses in both dialects, with different meanings, as `Sum(1,2)` does: the
/// other dialect's meaning, written in `dialect`. The user must choose.
std::optional<std::u16string> otherReading(std::u16string_view source, Dialect dialect);

} // namespace cascade
