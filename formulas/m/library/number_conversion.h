#pragma once

#include "m/values/types.h"

#include <optional>

namespace cascade {
class Culture;
class TimeZone;
} // namespace cascade

/// Values as numbers of one of M's numeric types. See Converter.
namespace cascade::m {

bool isWholeIn64Bits(double number);

/// Of a value that is neither null nor text. A failure is returned as an error.
Value numberFrom(const Value& value, TypeClaim claim, Rounding rounding, const TimeZone& zone);

/// Empty for text that is no number, or none that the type holds.
std::optional<Value> numberFromText(std::u16string_view text, const Culture& culture,
                                    TypeClaim claim, Rounding rounding);
/// Why the above gave nothing.
Value numberError(const Value& text, const Culture& culture, TypeClaim claim);

} // namespace cascade::m
