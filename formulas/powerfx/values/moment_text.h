#pragma once

#include "core/evaluation/context.h"

/// How Power Fx reads dates and times from text.
namespace cascade::powerfx {

/// A reading of the workbook's clock. Text that has no date is on day 0, and text that has an
/// offset is converted to the workbook's time zone.
std::optional<DateTime> readMoment(std::u16string_view text, const Culture& culture,
                                   Context& context);
/// The same, but hours past 23 wrap around, as in Excel.
std::optional<DateTime> readTime(std::u16string_view text, const Culture& culture,
                                 Context& context);

/// Whether text has the shape `2026-01-31[T08:00:00[.000][Z]]`, or an offset in place of `Z`.
bool isJsonMoment(std::u16string_view text);
/// Whether text has the shape `08:00:00[.000]`.
bool isJsonTime(std::u16string_view text);

} // namespace cascade::powerfx
