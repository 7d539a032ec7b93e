#pragma once

#include "office/bytes/little_endian.h"
#include "office/spreadsheet/workbook.h"

#include <concepts>

/// Reading bytes whose positions come from a file that may be damaged.
namespace cascade::office::xls {

[[noreturn]] inline void refuseDamaged() {
    spreadsheet::refuse("it is an xls file that is damaged or cut short. Get a new copy, or repair "
                        "it in a spreadsheet program");
}

inline std::string_view bytesAt(std::string_view bytes, std::size_t offset, std::size_t count) {
    if (offset > bytes.size() || count > bytes.size() - offset) {
        refuseDamaged();
    }
    return bytes.substr(offset, count);
}

/// The lowest byte comes first.
template <std::unsigned_integral Number>
Number numberAt(std::string_view bytes, std::size_t offset) {
    return littleEndian<Number>(bytesAt(bytes, offset, sizeof(Number)));
}

} // namespace cascade::office::xls
