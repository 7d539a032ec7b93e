#include "value_text/plain_text.h"

#include "core/text/byte_digits.h"
#include "core/text/message.h"
#include "core/values/binary.h"
#include "core/values/guid.h"
#include "core/values/standard_text.h"
#include "culture/casing.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace cascade {
namespace {

constexpr std::size_t dateLength = 10;
constexpr std::size_t fractionDigits = 7;

std::string numberText(double number) {
    if (std::isfinite(number)) {
        return message("{}", number);
    }
    if (std::isnan(number)) {
        return "NaN";
    }
    return number < 0 ? "-Infinity" : "Infinity";
}

/// Whether `text` has a digit wherever `pattern` has a 0, and is otherwise the same.
bool hasShape(std::string_view text, std::string_view pattern) {
    return std::ranges::equal(text, pattern, [](char character, char wanted) {
        return wanted == '0' ? isAsciiDigit(static_cast<unsigned char>(character))
                             : character == wanted;
    });
}

int digitsAt(std::string_view text, std::size_t start, std::size_t count) {
    int number = 0;
    std::from_chars(text.data() + start, text.data() + start + count, number);
    return number;
}

std::optional<Date> readDate(std::string_view text) {
    if (!hasShape(text, "0000-00-00")) {
        return std::nullopt;
    }
    return Date::fromCivil(digitsAt(text, 0, 4), digitsAt(text, 5, 2), digitsAt(text, 8, 2));
}

std::optional<Time> readTime(std::string_view text) {
    constexpr std::string_view zero = "00:00:00.0000000";
    const bool endsAtAPart = text.size() == 5 || text.size() == 8 || text.size() > 9;
    const std::string full = std::string(text).append(zero, std::min(text.size(), zero.size()));
    if (!endsAtAPart || !hasShape(full, zero)) {
        return std::nullopt;
    }
    const int hour = digitsAt(full, 0, 2);
    const int minute = digitsAt(full, 3, 2);
    const int second = digitsAt(full, 6, 2);
    if (hour > 23 || minute > 59 || second > 59) {
        return std::nullopt;
    }
    return Time{hour * ticksPerHour + minute * ticksPerMinute + second * ticksPerSecond +
                digitsAt(full, 9, fractionDigits)};
}

std::optional<DateTime> readDateTime(std::string_view text) {
    const std::optional<Date> date = readDate(text.substr(0, dateLength));
    std::optional<Time> time = Time();
    if (text.size() > dateLength) {
        const bool isSeparated = text[dateLength] == 'T' || text[dateLength] == ' ';
        time = isSeparated ? readTime(text.substr(dateLength + 1)) : std::nullopt;
    }
    return date && time ? std::optional(DateTime::of(*date, *time)) : std::nullopt;
}

std::optional<double> readNumber(std::string_view text) {
    double number = 0;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), number);
    const bool isWhole = failure == std::errc() && end == text.data() + text.size();
    return isWhole && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

std::optional<Value> readLogical(std::string_view text) {
    const std::u16string word = toUtf16(text);
    const bool isTrue = equalsIgnoringCase(word, u"true");
    return isTrue || equalsIgnoringCase(word, u"false") ? std::optional<Value>(isTrue)
                                                        : std::nullopt;
}

} // namespace

std::string toPlainText(const Value& value) {
    switch (value.kind()) {
    case Kind::Logical:
        return value.asLogical() ? "true" : "false";
    case Kind::Number:
        return numberText(value.asNumber());
    case Kind::Decimal:
        return value.asDecimal().toString();
    case Kind::Date:
        return isoText(value.asDate());
    case Kind::Time:
        // A Time of Power Fx's may be negative, or longer than a day.
        return isoText(DateTime::of(serialEpoch, value.asTime()).time());
    case Kind::DateTime:
        return isoText(value.asDateTime());
    case Kind::DateTimeZone:
        return isoText(value.asDateTimeZone());
    case Kind::Duration:
        return isoText(value.asDuration());
    case Kind::Color:
        return cssText(value.asColor());
    case Kind::Text:
        return toUtf8(value.asText());
    case Kind::Guid:
        return toUtf8(value.as<Guid>().toText());
    case Kind::Binary:
        return toBase64(value.as<Binary>().bytes());
    case Kind::Null:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    assert(value.isNull());
    return {};
}

std::optional<Value> fromPlainText(Kind kind, std::string_view text) {
    switch (kind) {
    case Kind::Text:
        return Text::fromUtf8(text);
    case Kind::Logical:
        return readLogical(text);
    case Kind::Number:
        return readNumber(text);
    case Kind::Decimal:
        return Decimal::parse(text);
    case Kind::Date:
        return readDate(text);
    case Kind::Time:
        return readTime(text);
    case Kind::DateTime:
        return readDateTime(text);
    default:
        return std::nullopt;
    }
}

} // namespace cascade
