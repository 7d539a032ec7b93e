#include "import/column_reading.h"

#include "core/runtime/cancel_scope.h"
#include "core/values/kinds.h"
#include "culture/casing.h"
#include "culture/culture.h"
#include "import/fields.h"
#include "value_text/plain_text.h"
#include "value_text/typed_values.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace cascade {
namespace {

char16_t markOf(const ColumnReading& reading) {
    return reading.decimalMark() == DecimalMark::Point ? u'.' : u',';
}

/// Goes through a column under one reading, and gives up as soon as that is hopeless.
class Trial {
public:
    Trial(const Column& column, ColumnReading reading)
        : column_(column), reading_(std::move(reading)), amounts_(markOf(reading_)) {}

    std::optional<ColumnReading> run() {
        const std::size_t mostMisfits = std::max<std::size_t>(1, column_.size() / 20);
        for (std::size_t row = 0; row < column_.size(); ++row) {
            CancelScope::check();
            if (const Value value = column_.outcome(row); !isBlank(value) && !value.isError()) {
                count(value);
            }
            if (!reading_.isChosen &&
                (hasLongIdentifier_ || amounts_.isRuledOut() || realMisfits() > mostMisfits)) {
                return std::nullopt;
            }
        }
        reading_.amounts = amounts_.style();
        reading_.amounts.allowsCodes |= reading_.isChosen;
        reading_.hasGroups = amounts_.hasGroups();
        reading_.firstRounded = amounts_.firstRounded();
        reading_.dayRange = latest_ > earliest_ ? latest_ - earliest_ : 0;
        // A few slips do not make a column text. Many mean that it is something else.
        const bool isPlausible =
            reading_.fits > 0 && amounts_.areAmounts() &&
            (realMisfits() * 20 <= reading_.fits || (realMisfits() == 1 && reading_.fits >= 4));
        return reading_.isChosen || isPlausible ? std::optional(reading_) : std::nullopt;
    }

private:
    std::size_t realMisfits() const { return reading_.misfits - reading_.placeholders; }

    void count(const Value& value) {
        const bool isText = value.is(Kind::Text);
        const std::u16string_view text = isText ? trimWhiteSpace(value.asText()) : u"";
        reading_.readsText = reading_.readsText || isText;
        if (isDash(text)) {
            reading_.dashes.emplace(value.asText());
        } else if (fits(value, text)) {
            ++reading_.fits;
        } else {
            if (reading_.misfits++ == 0) {
                reading_.firstMisfit =
                    Text::fromUtf8(isBasicScalar(value.kind()) ? toPlainText(value) : "");
            }
            reading_.placeholders += isPlaceholder(text) ? 1 : 0;
        }
    }

    bool fits(const Value& value, std::u16string_view text) {
        if (reading_.kind == Kind::Number && value.is(Kind::Text)) {
            return text == u"NaN" || amounts_.add(text);
        }
        constexpr double largestExact = 1e15;
        hasLongIdentifier_ |= value.is(Kind::Decimal) && std::abs(value.toDouble()) >= largestExact;
        const std::optional<Value> read = reading_.read(value);
        if (read && isLocalDate(read->kind())) {
            const Date date = read->is(Kind::Date) ? read->asDate() : read->asDateTime().date();
            earliest_ = std::min(earliest_, date.days);
            latest_ = std::max(latest_, date.days);
        }
        return read.has_value();
    }

    const Column& column_;
    ColumnReading reading_;
    AmountSurvey amounts_;
    bool hasLongIdentifier_ = false;
    std::int32_t earliest_ = std::numeric_limits<std::int32_t>::max();
    std::int32_t latest_ = 0;
};

/// The tags of the cultures to try.
std::vector<std::string> candidates(Kind kind, const Culture& locale) {
    std::vector<std::string> tags{"en-US"};
    if (kind == Kind::Number) {
        tags.emplace_back("de-DE");
    } else if (isMoment(kind)) {
        // The first two differ in order. The rest are tried for their names of months.
        tags.insert(tags.end(),
                    {"en-GB", locale.tag(), "de-DE", "fr-FR", "es-ES", "it-IT", "nl-NL", "pt-BR"});
    }
    return tags;
}

bool disagree(const ColumnReading& first, const ColumnReading& second, const Column& column) {
    for (std::size_t row = 0; row < column.size(); ++row) {
        CancelScope::check();
        const Value value = column.outcome(row);
        if (value.is(Kind::Text) && !first.read(value).value_or(Value()).isIdenticalTo(
                                        second.read(value).value_or(Value()))) {
            return true;
        }
    }
    return false;
}

/// `26-01-15` may begin with its year. With slashes or dots that is so rare that it takes a sign:
/// the user's choice or locale, or dates that then fit better or lie closer together.
void addYearFirst(const Column& column, ColumnReading candidate, const ImportRequest& request,
                  Readings& best) {
    const char16_t separator = separatorOfShortDate(firstText(column));
    candidate.culture = Culture::named("sv-SE");
    std::optional<ColumnReading> reading = Trial(column, std::move(candidate)).run();
    if (!reading) {
        return;
    }
    const bool isExpected = separator == u'-' || request.choices.dayOrder == DayOrder::YearFirst ||
                            dayOrderOf(*request.locale) == DayOrder::YearFirst;
    const auto isRivalled = [&](const ColumnReading& other) {
        return reading->fits >= other.fits && disagree(other, *reading, column) &&
               (isExpected || reading->fits > other.fits || reading->dayRange < other.dayRange);
    };
    if (std::ranges::all_of(best, isRivalled)) {
        best.push_back(std::move(*reading));
    }
}

Readings bestOfKind(const Column& column, Kind kind, bool isChosen, const ImportRequest& request) {
    constexpr std::size_t rivals = 2;
    Readings best;
    const bool isShortDate = isLocalDate(kind) && separatorOfShortDate(firstText(column)) != 0;
    std::size_t tried = 0;
    for (const std::string& tag : candidates(kind, *request.locale)) {
        if (++tried > rivals && (isShortDate || (!best.empty() && best.front().misfits == 0))) {
            break;
        }
        std::optional<ColumnReading> reading =
            Trial(column, {.kind = kind, .culture = Culture::named(tag), .isChosen = isChosen})
                .run();
        if (reading && (best.empty() || reading->fits > best.front().fits)) {
            best = {std::move(*reading)};
        } else if (reading && tried == rivals && reading->fits == best.front().fits &&
                   disagree(best.front(), *reading, column)) {
            best.push_back(std::move(*reading));
        }
    }
    if (isShortDate) {
        addYearFirst(column, {.kind = kind, .isChosen = isChosen}, request, best);
    }
    return best;
}

} // namespace

ColumnReading ColumnReading::asText() {
    return {Kind::Text, Culture::named("en-US")};
}

std::optional<Value> ColumnReading::read(const Value& value) const {
    std::optional<Value> result = value;
    if (value.is(Kind::Text) && kind != Kind::Text) {
        const std::u16string_view text = trimWhiteSpace(value.asText());
        if (isDash(text)) {
            return Value();
        }
        if (kind == Kind::Number && text == u"NaN") {
            result = std::numeric_limits<double>::quiet_NaN();
        } else if (kind == Kind::Number) {
            const std::optional<std::string> plain = readAmount(text, markOf(*this), amounts);
            result = plain ? fromPlainText(kind, *plain) : std::nullopt;
        } else {
            result = isMoment(kind) ? readWrittenMoment(text, *culture)
                                    : readTypedValue(text, kind, *culture);
        }
    }
    if (result && kind == Kind::DateTime && result->is(Kind::Date)) {
        return DateTime::of(result->asDate());
    }
    return result && (result->is(kind) || (kind == Kind::Number && result->isNumeric()))
               ? result
               : std::nullopt;
}

DecimalMark ColumnReading::decimalMark() const {
    return culture->dialect() == Dialect::Dot ? DecimalMark::Point : DecimalMark::Comma;
}

DayOrder ColumnReading::dayOrder() const {
    return dayOrderOf(*culture);
}

DayOrder dayOrderOf(const Culture& culture) {
    const DateOrder order = culture.dates().order;
    return order == DateOrder::DayMonthYear   ? DayOrder::DayFirst
           : order == DateOrder::MonthDayYear ? DayOrder::MonthFirst
                                              : DayOrder::YearFirst;
}

Readings bestReadings(const Column& column, std::optional<Kind> kind,
                      const ImportRequest& request) {
    const ColumnReading asText = ColumnReading::asText();
    if (kind) {
        return *kind == Kind::Text ? std::vector{asText} : bestOfKind(column, *kind, true, request);
    }
    Readings best;
    for (const Kind tried : {Kind::Number, Kind::Logical, Kind::Date, Kind::DateTime, Kind::Time,
                             Kind::DateTimeZone, Kind::Duration}) {
        if (!best.empty() && best.front().misfits == best.front().placeholders) {
            break;
        }
        Readings readings = bestOfKind(column, tried, false, request);
        if (!readings.empty() && (best.empty() || readings.front().fits > best.front().fits)) {
            best = std::move(readings);
        }
    }
    for (std::size_t row = 0; best.empty() && row < column.size(); ++row) {
        if (const Value value = column.outcome(row);
            !isBasicScalar(value.kind()) && !value.isError()) {
            return {};
        }
    }
    return best.empty() ? std::vector{asText} : best;
}

Text firstText(const Column& column) {
    for (std::size_t row = 0; row < column.size(); ++row) {
        CancelScope::check();
        const Value value = column.outcome(row);
        if (value.is(Kind::Text) && !isBlank(value) && !isPlaceholder(value.asText())) {
            return Text(trimWhiteSpace(value.asText()));
        }
    }
    return {};
}

} // namespace cascade
