#pragma once

#include <cstddef>
#include <stdexcept>

namespace cascade {

/// Ends the evaluation of a cell, which gets this error. No formula can catch it: how far a
/// calculation got before a limit must not decide its value.
class LimitExceeded : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

namespace limits {

/// Brackets, calls and prefix operators inside one another, in a formula or a data file.
constexpr std::size_t nesting = 1'000;
/// Function calls in progress at once.
constexpr std::size_t callDepth = 50'000;
/// Bytes of stack for one evaluation.
constexpr std::size_t stackBytes = std::size_t{1} << 31;
/// UTF-16 units in one text.
constexpr std::size_t textLength = std::size_t{1} << 29;
/// Items of a list, or rows of a table, that are held in memory. A range may be longer.
constexpr std::size_t itemCount = 100'000'000;
/// Bytes of one binary value that are held in memory. A file that is streamed may be longer.
constexpr std::size_t binaryLength = std::size_t{1} << 31;

/// Each throws LimitExceeded. Call before allocating; a double cannot overflow on the way here.
void checkTextLength(double units);
void checkItemCount(double items);
void checkBinaryLength(double bytes);

} // namespace limits
} // namespace cascade
