#pragma once

#include <cstddef>

namespace cascade {

/// Asks the system to back this memory with large pages, if it is long enough. Filling a column
/// otherwise spends more time on page faults than on its cells.
void adviseLargePages(void* start, std::size_t bytes);

/// `reserve`, for a vector or a string that may take megabytes.
template <typename Array>
void reserveLarge(Array& array, std::size_t size) {
    if (size > array.capacity()) {
        Array larger;
        larger.reserve(size);
        adviseLargePages(larger.data(), size * sizeof(typename Array::value_type));
        larger.insert(larger.end(), array.begin(), array.end());
        array.swap(larger);
    }
}

/// Makes room for about `factor` times the array's elements, with some to spare if it must move.
template <typename Array>
void growLarge(Array& array, double factor) {
    constexpr double spare = 1.25;
    const double expected = static_cast<double>(array.size()) * factor;
    if (expected > static_cast<double>(array.capacity())) {
        reserveLarge(array, static_cast<std::size_t>(expected * spare));
    }
}

/// An array of so many zeros.
template <typename Array>
Array largeArray(std::size_t size) {
    Array array;
    reserveLarge(array, size);
    array.resize(size);
    return array;
}

} // namespace cascade
