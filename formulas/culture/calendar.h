#pragma once

#include "core/values/temporal.h"
#include "culture/culture.h"

#include <optional>

namespace cascade {

/// Empty for a day before the calendar's first year.
std::optional<CivilDate> civilDateIn(Calendar calendar, Date date);
/// Empty when the calendar has no such day, or a Date cannot hold it.
std::optional<Date> dateFrom(Calendar calendar, CivilDate civil);
/// The year that two digits mean: from 1950 to 2049, or the calendar's nearest to that.
int fullYear(Calendar calendar, int twoDigits);

} // namespace cascade
