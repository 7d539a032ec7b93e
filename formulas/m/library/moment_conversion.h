#pragma once

#include "core/evaluation/context.h"
#include "culture/date_parsing.h"
#include "m/values/types.h"

#include <optional>

/// Values as dates, times, datetimes, datetimezones and durations. `kind` is one of the first four.
/// See Converter.
namespace cascade::m {

/// Stands in for this year until a text is known to need it: every day of a month exists in it.
constexpr int anyLeapYear = 2000;

/// For messages: `the culture de-DE`.
std::string describeCulture(const Culture& culture);

/// A date's serial number, or the days in a time or a duration. Empty for any other value.
std::optional<double> daysOf(const Value& value, const TimeZone& zone);

/// Each takes a value that is neither null nor text, and returns a failure as an error.
Value momentFrom(const Value& value, TypeKind kind, const TimeZone& zone);
Value durationFrom(const Value& value);

/// What .NET reads, and ISO 8601's forms without separators: `20260131`, `0930`.
std::optional<ParsedMoment> readMoment(std::u16string_view text, TypeKind kind,
                                       const Culture& culture, int currentYear);
/// Empty if the text had too little for that kind, or something that would be lost.
std::optional<Value> momentOf(const ParsedMoment& parsed, TypeKind kind, const TimeZone& zone);
/// The above, or an exact reading when there is a format. A failure is returned as an error.
Value momentFromText(Context& context, const Value& text, TypeKind kind, const Culture& culture,
                     std::u16string_view format);

} // namespace cascade::m
