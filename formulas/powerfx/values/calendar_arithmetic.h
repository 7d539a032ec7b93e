#pragma once

#include "core/evaluation/context.h"

/// Dates, times and serial numbers. A Time may be negative or longer than a day.
///
/// Days are steps in the calendar, which keep the time of day; a Time is time that passes, and so
/// feels the clocks change. A reading that the clocks skip becomes the first one after the jump.
namespace cascade::powerfx {

/// Whether a value is a Date, Time or DateTime.
bool isTemporal(const Value& value);
/// A Date, Time or DateTime as a reading of the clock. A Time counts from day 0.
DateTime readingOf(const Value& temporal);
/// A reading as a value of that kind. An empty one is out of range, and gives an error.
Value temporalOf(Kind kind, std::optional<DateTime> reading, const Context& context);

/// Each gives a later Date, Time or DateTime of the same kind, or an error.
Value addDays(const Value& temporal, double days, const Context& context);
Value addMonths(const Value& temporal, double months, const Context& context);
Value addElapsed(const Value& temporal, Ticks amount, const Context& context);

/// What `+` (with the sign 1) and `-` do with a Float of days or a Time.
Value moveBy(const Value& temporal, const Value& amount, int sign, const Context& context);

/// So many units of that many ticks, to the nearest millisecond. Empty past the calendar's length.
std::optional<Ticks> ticksIn(double count, Ticks unit);
/// A Float.
Value daysBetween(const Value& from, const Value& to);

} // namespace cascade::powerfx
