#pragma once

#include <cstdint>

namespace cascade::batch {

/// A loop over bare elements that can stand in for a scalar function where its operands are present
/// and of one kind, and its result is finite.
enum class Kernel : std::uint8_t {
    None,
    Add,
    Subtract,
    Multiply,
    Divide,
    Equal, ///< Texts by code unit.
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Concatenate,
    Contains, ///< Like the next, by code unit.
    StartsWith,
    Length, ///< Of a text, as a Number.
    Trim,   ///< White space.
    Not,
    ToNumber,  ///< Of a Decimal.
    ToDecimal, ///< Of a whole Number, with all its digits.
};

} // namespace cascade::batch
