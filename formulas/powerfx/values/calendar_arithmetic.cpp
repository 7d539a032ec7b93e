#include "powerfx/values/calendar_arithmetic.h"

#include "core/values/kinds.h"
#include "culture/time_zone.h"
#include "powerfx/values/errors.h"

#include <cmath>

namespace cascade::powerfx {
namespace {

/// Microsoft's Date keeps, unseen, the time of day that arithmetic gives it, so that adding half
/// a day twice reaches the next one. Here that rare time is the value's residue.
Value dateWithUnseenTime(DateTime reading) {
    const Value date = reading.date();
    return reading.time() == Time() ? date : date.withResidue(reading.time());
}

Time unseenTimeOf(const Value& date) {
    const Value time = date.residue();
    return time.is(Kind::Time) ? time.asTime() : Time();
}

} // namespace

bool isTemporal(const Value& value) {
    return isLocalMoment(value.kind());
}

DateTime readingOf(const Value& temporal) {
    if (temporal.is(Kind::DateTime)) {
        return temporal.asDateTime();
    }
    return temporal.is(Kind::Date) ? DateTime::of(temporal.asDate(), unseenTimeOf(temporal))
                                   : DateTime::of(serialEpoch, temporal.asTime());
}

Value temporalOf(Kind kind, std::optional<DateTime> reading, const Context& context) {
    if (!reading) {
        return errorOf(ErrorKind::InvalidArgument, "The result is outside the years 1 to 9999.");
    }
    if (kind == Kind::Time) {
        return Time{reading->ticks - DateTime::of(serialEpoch).ticks};
    }
    const DateTime shown = context.timeZone().firstShownFrom(*reading);
    return kind == Kind::Date ? dateWithUnseenTime(shown) : shown;
}

Value addDays(const Value& temporal, double days, const Context& context) {
    const std::optional<Ticks> amount = ticksIn(days, ticksPerDay);
    return temporalOf(temporal.kind(), amount ? readingOf(temporal).plus(*amount) : std::nullopt,
                      context);
}

Value addMonths(const Value& temporal, double months, const Context& context) {
    const DateTime reading = readingOf(temporal);
    const std::optional<Date> date =
        std::abs(months) > Date::maxDays
            ? std::nullopt
            : reading.date().plusMonths(static_cast<std::int64_t>(months));
    return temporalOf(temporal.kind(),
                      date ? std::optional(DateTime::of(*date, reading.time())) : std::nullopt,
                      context);
}

Value addElapsed(const Value& temporal, Ticks amount, const Context& context) {
    const DateTime reading = readingOf(temporal);
    std::optional<DateTime> moved = reading.plus(amount);
    if (moved && !temporal.is(Kind::Time)) {
        const TimeZone& zone = context.timeZone();
        const DateTime utc = DateTimeZone{*moved, zone.offsetAtLocal(reading)}.utc();
        moved = utc.plus(zone.offsetAtUtc(utc) * ticksPerMinute);
    }
    return temporalOf(temporal.kind(), moved, context);
}

Value moveBy(const Value& temporal, const Value& amount, int sign, const Context& context) {
    return amount.is(Kind::Time) ? addElapsed(temporal, sign * amount.asTime().ticks, context)
                                 : addDays(temporal, sign * amount.asNumber(), context);
}

std::optional<Ticks> ticksIn(double count, Ticks unit) {
    const double milliseconds = count * (static_cast<double>(unit) / ticksPerMillisecond);
    if (std::abs(milliseconds) * ticksPerMillisecond > static_cast<double>(DateTime::maxTicks)) {
        return std::nullopt;
    }
    return std::llround(milliseconds) * ticksPerMillisecond;
}

Value daysBetween(const Value& from, const Value& to) {
    return Duration{readingOf(to).ticks - readingOf(from).ticks}.totalDays();
}

} // namespace cascade::powerfx
