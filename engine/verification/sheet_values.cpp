#include "verification/sheet_values.h"

#include "core/text/message.h"
#include "core/values/error.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace cascade {
namespace {

constexpr double millisecond = 1.0 / 86'400'000;

double daysOf(Ticks ticks) {
    return Duration{ticks}.totalDays();
}

/// Excel counts a 29 February 1900, so its earlier days have a number that is one less.
double serialOf(DateTime moment) {
    constexpr double firstOfMarch1900 = 61;
    const double days = daysOf(moment.ticks - DateTime::of(serialEpoch).ticks);
    return days >= 1 && days < firstOfMarch1900 ? days - 1 : days;
}

std::optional<double> numberIn(const Value& value) {
    switch (value.kind()) {
    case Kind::Number:
    case Kind::Decimal:
        return value.toDouble();
    case Kind::Date:
        return serialOf(DateTime::of(value.asDate()));
    case Kind::DateTime:
        return serialOf(value.asDateTime());
    case Kind::DateTimeZone:
        return serialOf(value.asDateTimeZone().local);
    case Kind::Time:
        return daysOf(value.asTime().ticks);
    case Kind::Duration:
        return value.asDuration().totalDays();
    case Kind::Null:
    case Kind::Logical:
    case Kind::Color:
    case Kind::Text:
    case Kind::Guid:
    case Kind::Binary:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return std::nullopt;
}

bool isEmpty(const Value& value) {
    return value.isNull() || (value.is(Kind::Text) && value.asText().empty());
}

bool isNoNumber(const Value& value) {
    return value.is(Kind::Number) && !std::isfinite(value.asNumber());
}

} // namespace

Value asLoaded(const Value& value) {
    constexpr std::size_t longestText = 32'767;
    switch (value.kind()) {
    case Kind::Error: // Without its detail, which may be lazy.
        return makeError(value.as<Error>().reason, value.as<Error>().message.utf8());
    case Kind::Text:
        return value.asText().size() > longestText ? Text(value.asText().substr(0, longestText))
                                                   : value.plain();
    case Kind::Table:
        return Text(u"[Table]");
    case Kind::List:
        return Text(u"[List]");
    case Kind::Record:
        return Text(u"[Record]");
    case Kind::Binary:
        return Text(u"[Binary]");
    case Kind::Function:
        return Text(u"[Function]");
    case Kind::Type:
        return Text(u"[Type]");
    case Kind::Null:
    case Kind::Logical:
    case Kind::Number:
    case Kind::Decimal:
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
    case Kind::DateTimeZone:
    case Kind::Duration:
    case Kind::Color:
    case Kind::Guid:
    case Kind::Lazy:
        break;
    }
    return value.plain();
}

bool matchesSaved(const Value& loaded, const Value& saved) {
    constexpr double precision = 1e-12;
    if (loaded.isError() || isNoNumber(loaded)) {
        return isEmpty(saved) || saved.isError();
    }
    const std::optional<double> own = numberIn(loaded);
    const std::optional<double> excels = numberIn(saved);
    if (own && excels) {
        const double scale = std::max({std::abs(*own), std::abs(*excels), 1.0});
        return std::abs(*own - *excels) <=
               (loaded.isNumeric() && saved.isNumeric() ? precision * scale : millisecond);
    }
    if (loaded.is(Kind::Text) && saved.is(Kind::Text)) {
        return loaded.asText() == saved.asText();
    }
    return (isEmpty(loaded) && isEmpty(saved)) || loaded.isIdenticalTo(saved);
}

std::size_t roughHashOf(std::span<const Value> row) {
    std::size_t hash = 0;
    for (const Value& value : row) {
        hash *= 31;
        if (const std::optional<double> number =
                isNoNumber(value) ? std::nullopt : numberIn(value)) {
            hash += std::hash<std::string>()(message("{:.9g}", *number + 0.0));
        } else if (value.is(Kind::Text) && !isEmpty(value)) {
            hash += std::hash<std::u16string_view>()(value.asText());
        } else if (value.is(Kind::Logical)) {
            hash += value.asLogical() ? 1 : 2;
        }
    }
    return hash;
}

} // namespace cascade
