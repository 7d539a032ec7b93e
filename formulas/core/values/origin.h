#pragma once

#include "core/runtime/span.h"
#include "core/text/text.h"

#include <cstdint>
#include <optional>

namespace cascade {

/// Names a formula's home. The languages only carry it; the host gives it meaning.
enum class CellId : std::uint32_t { None = UINT32_MAX };

/// Where an error began.
struct Origin {
    CellId cell = CellId::None;
    Span span;
    std::optional<std::size_t> row; ///< The row or item being calculated, from 0.
    Text step;                      ///< The innermost M `let` step around the span.

    bool operator==(const Origin&) const = default;
};

} // namespace cascade
