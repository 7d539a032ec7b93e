#pragma once

#include <cstdint>

namespace cascade {

/// The separators with which Power Fx is typed. M has the one syntax.
enum class Dialect : std::uint8_t {
    Dot,   ///< `If(a > 1.5, f(); g(), 0)`: the stored form.
    Comma, ///< `If(a > 1,5; f();; g(); 0)`
};

} // namespace cascade
