#include "powerfx/values/moment_text.h"

#include "culture/culture.h"
#include "culture/date_parsing.h"
#include "culture/text_cursor.h"
#include "culture/time_zone.h"

#include <algorithm>
#include <string>

namespace cascade::powerfx {
namespace {

/// In the shape, `0` stands for any digit.
bool takeShape(TextCursor& cursor, std::u16string_view shape) {
    return std::ranges::all_of(shape, [&cursor](char16_t unit) {
        return unit == u'0' ? cursor.takeDigits(1, 1).has_value() : cursor.take(unit);
    });
}

bool takeJsonTime(TextCursor& cursor) {
    constexpr std::size_t mostPlaces = 9;
    return cursor.rest() < u"24" && takeShape(cursor, u"00:00:00") &&
           (!cursor.take(u'.') || cursor.takeDigits(1, mostPlaces));
}

bool takeJsonOffset(TextCursor& cursor) {
    return cursor.take(u'Z') || !cursor.takeAnyOf(u"+-") || takeShape(cursor, u"00:00");
}

} // namespace

std::optional<DateTime> readMoment(std::u16string_view text, const Culture& culture,
                                   Context& context) {
    // The clock is read only if the text needs it, because that makes the cell depend on it.
    constexpr int leapYear = 2000;
    std::optional<ParsedMoment> parsed = parseMoment(text, culture.dates(), leapYear);
    if (parsed && parsed->assumesYear) {
        const Date today = context.timeZone().toLocal(context.nowUtc()).local.date();
        parsed = parseMoment(text, culture.dates(), today.civil().year);
    }
    if (!parsed) {
        return std::nullopt;
    }
    const DateTime reading =
        DateTime::of(parsed->date.value_or(serialEpoch), parsed->time.value_or(Time()));
    if (!parsed->offsetMinutes) {
        return reading;
    }
    return context.timeZone().toLocal(DateTimeZone{reading, *parsed->offsetMinutes}.utc()).local;
}

std::optional<DateTime> readTime(std::u16string_view text, const Culture& culture,
                                 Context& context) {
    constexpr int hoursPerDay = 24;
    TextCursor cursor(text);
    const std::optional<TextCursor::Digits> hours = cursor.takeDigits(2, 4);
    if (!hours || hours->value < hoursPerDay || cursor.peek() != u':') {
        return readMoment(text, culture, context);
    }
    return readMoment(toUtf16(std::to_string(hours->value % hoursPerDay)).append(cursor.rest()),
                      culture, context);
}

bool isJsonMoment(std::u16string_view text) {
    TextCursor cursor(text);
    return takeShape(cursor, u"0000-00-00") &&
           (!cursor.take(u'T') || (takeJsonTime(cursor) && takeJsonOffset(cursor))) &&
           cursor.atEnd();
}

bool isJsonTime(std::u16string_view text) {
    TextCursor cursor(text);
    return takeJsonTime(cursor) && cursor.atEnd();
}

} // namespace cascade::powerfx
