#include "culture/duration_text.h"

#include "culture/decimal_digits.h"
#include "culture/moment_parts.h"

#include <span>

namespace cascade {
namespace {

/// Holds any sum of parts, so that the range is checked once.
using WideTicks = __int128_t;

constexpr std::size_t fractionDigits = 7;
constexpr std::size_t longestCount = 9;

struct IsoUnit {
    char16_t letter = 0;
    Ticks ticks = 0;
};

constexpr IsoUnit dateUnits[] = {{u'Y', 365 * ticksPerDay},
                                 {u'M', 30 * ticksPerDay},
                                 {u'W', 7 * ticksPerDay},
                                 {u'D', ticksPerDay}};
constexpr IsoUnit timeUnits[] = {
    {u'H', ticksPerHour}, {u'M', ticksPerMinute}, {u'S', ticksPerSecond}};

/// Empty unless there is at least one part.
std::optional<WideTicks> takeIsoParts(TextCursor& cursor, std::span<const IsoUnit> units) {
    std::optional<WideTicks> total;
    for (const IsoUnit& unit : units) {
        TextCursor ahead = cursor;
        const auto count = ahead.takeDigits(1, longestCount);
        const bool hasFraction = unit.letter == u'S' && ahead.atDigit(1) && ahead.take(u'.');
        const Ticks fraction = hasFraction ? takeFraction(ahead, SIZE_MAX) : 0;
        if (count && ahead.take(unit.letter)) {
            total = total.value_or(0) + WideTicks{count->value} * unit.ticks + fraction;
            cursor = ahead;
        }
    }
    return total;
}

std::optional<WideTicks> takeIso(TextCursor& cursor) {
    const std::optional<WideTicks> days = takeIsoParts(cursor, dateUnits);
    if (!cursor.take(u'T')) {
        return days;
    }
    const std::optional<WideTicks> time = takeIsoParts(cursor, timeUnits);
    return time ? std::optional(days.value_or(0) + *time) : std::nullopt;
}

std::optional<WideTicks> takeClock(TextCursor& cursor) {
    const auto first = cursor.takeDigits(1, longestCount);
    if (!first || cursor.atEnd()) {
        return first ? std::optional(WideTicks{first->value} * ticksPerDay) : std::nullopt;
    }
    const bool hasDays = cursor.take(u'.');
    const auto hours = hasDays ? cursor.takeDigits(1, 2) : first;
    if (!cursor.take(u':')) {
        return std::nullopt;
    }
    const auto minutes = cursor.takeDigits(1, 2);
    const bool hasSeconds = cursor.take(u':');
    const auto seconds = hasSeconds ? cursor.takeDigits(1, 2) : TextCursor::Digits();
    if (!hours || !minutes || !seconds || hours->value > 23 || minutes->value > 59 ||
        seconds->value > 59) {
        return std::nullopt;
    }
    const bool hasFraction = hasSeconds && cursor.atDigit(1) && cursor.take(u'.');
    return WideTicks{hasDays ? first->value : 0} * ticksPerDay + hours->value * ticksPerHour +
           minutes->value * ticksPerMinute + seconds->value * ticksPerSecond +
           (hasFraction ? takeFraction(cursor, fractionDigits) : 0);
}

} // namespace

std::u16string formatDuration(Duration duration) {
    std::u16string text = duration.ticks < 0 ? u"-" : u"";
    const auto append = [&](std::int64_t number, std::size_t width, std::u16string_view after) {
        appendPadded(text, static_cast<std::uint64_t>(std::abs(number)), width);
        text += after;
    };
    if (const std::int64_t days = duration.ticks / ticksPerDay; days != 0) {
        append(days, 1, u".");
    }
    const Time time{std::abs(duration.ticks % ticksPerDay)};
    append(time.hour(), 2, u":");
    append(time.minute(), 2, u":");
    append(time.second(), 2, time.fraction() != 0 ? u"." : u"");
    if (time.fraction() != 0) {
        append(time.fraction(), fractionDigits, u"");
    }
    return text;
}

std::optional<Duration> parseDuration(std::u16string_view text) {
    TextCursor cursor(trimWhiteSpace(text));
    const int sign = cursor.take(u'-') ? -1 : 1;
    const std::optional<WideTicks> ticks = cursor.take(u'P') ? takeIso(cursor) : takeClock(cursor);
    if (!ticks || !cursor.atEnd() || *ticks * sign > INT64_MAX || *ticks * sign < INT64_MIN) {
        return std::nullopt;
    }
    return Duration{static_cast<Ticks>(*ticks * sign)};
}

} // namespace cascade
