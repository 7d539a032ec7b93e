#pragma once

#include "core/values/value.h"

/// Values that xls and xlsb files store alike.
namespace cascade::office::spreadsheet {

/// The value of a cell that holds the error with this code.
Value errorNumbered(std::uint8_t code);
/// The number that Microsoft calls an RK value.
double unpackedNumber(std::uint32_t bits);

} // namespace cascade::office::spreadsheet
