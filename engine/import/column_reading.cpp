#include "import/column_reading.h"

#include "core/cancel_scope.h"
#include "core/unicode.h"
#include "culture/casing.h"
#include "culture/characters.h"
#include "culture/culture.h"
#include "editing/typed_values.h"
#include "editing/written_number.h"
#include "storage/plain_text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace cascade {
namespace {

bool isMoment(Kind kind) {
    return kind == Kind::Date || kind == Kind::Time || kind == Kind::DateTime ||
           kind == Kind::DateTimeZone;
}

/// What people and programs write where they have no value.
bool isPlaceholder(std::u16string_view text) {
    constexpr auto words = std::to_array<std::u16string_view>(
        {u"n/a", u"na", u"#n/a", u"n.a.", u"k.a.", u"nan", u"inf", u"-inf", u"infinity",
         u"-infinity", u"null", u"none", u"tbd", u"-", u"--", u"–", u"?"});
    const bool isSpreadsheetError =
        text.starts_with(u'#') && (text.ends_with(u'!') || text.ends_with(u'?'));
    return isSpreadsheetError ||
           std::ranges::any_of(words, [text](auto word) { return equalsIgnoringCase(text, word); });
}

char16_t markOf(const ColumnReading& reading) {
    return reading.decimalMark() == DecimalMark::Point ? u'.' : u',';
}

bool isEmpty(const Value& value) {
    return value.isNull() || (value.is(Kind::Text) && trimWhiteSpace(value.asText()).empty());
}

/// Goes through a column under one reading, and gives up as soon as that is hopeless.
class Trial {
public:
    Trial(const Column& column, ColumnReading reading, bool isForced)
        : column_(column), reading_(std::move(reading)), isForced_(isForced) {}

    std::optional<ColumnReading> run(const CancelFlag& cancel) {
        for (std::size_t row = 0; row < column_.size(); ++row) {
            cancel.check();
            if (const Value value = column_.outcome(row); !isEmpty(value) && !value.isError()) {
                count(value);
            }
            if (!isForced_ &&
                (isRuledOut_ || realMisfits() > std::max<std::size_t>(1, column_.size() / 20))) {
                return std::nullopt;
            }
        }
        // A few slips do not make a column text. Many mean that it is something else.
        const bool isPlausible = reading_.fits > 0 && (realMisfits() * 20 <= reading_.fits ||
                                                       (realMisfits() == 1 && reading_.fits >= 4));
        return isForced_ || isPlausible ? std::optional(reading_) : std::nullopt;
    }

private:
    std::size_t realMisfits() const { return reading_.misfits - reading_.placeholders; }

    void count(const Value& value) {
        const bool isText = value.is(Kind::Text);
        reading_.readsText = reading_.readsText || isText;
        // A spreadsheet that lost a leading zero is past help, but a long identifier is not.
        constexpr double largestExact = 1e15;
        isRuledOut_ =
            isRuledOut_ || (value.is(Kind::Decimal) && std::abs(value.toDouble()) >= largestExact);
        if (isText && reading_.kind == Kind::Number) {
            noteNumber(trimWhiteSpace(value.asText()));
        }
        if (reading_.read(value)) {
            ++reading_.fits;
            return;
        }
        if (reading_.misfits++ == 0) {
            reading_.firstMisfit =
                Text::fromUtf8(value.kind() <= Kind::Text ? toPlainText(value) : "");
        }
        reading_.placeholders += isText && isPlaceholder(value.asText()) ? 1 : 0;
    }

    void noteNumber(std::u16string_view text) {
        const std::optional<WrittenNumber> number = readWrittenNumber(text, markOf(reading_));
        if (!number) {
            return;
        }
        if (!number->currency.empty()) {
            // Amounts in two currencies must not be added up.
            isRuledOut_ = isRuledOut_ || (!currency_.empty() && currency_ != number->currency);
            currency_ = *reading_.extras.insert(number->currency).first;
        }
        isRuledOut_ = isRuledOut_ || number->looksLikeCode;
        for (const char16_t unit : text) {
            if (isWhiteSpace(unit) || unit == u'\'' || unit == u'’' ||
                categoryOf(unit) == CharacterCategory::Format) {
                reading_.extras.insert({unit});
            }
            reading_.hasOwnMinus = reading_.hasOwnMinus || unit == u'−';
        }
    }

    const Column& column_;
    ColumnReading reading_;
    bool isForced_;
    bool isRuledOut_ = false;
    std::u16string currency_;
};

std::vector<ColumnReading> candidates(Kind kind, const Culture& locale) {
    std::vector<std::string> tags{"en-US"};
    if (kind == Kind::Number) {
        tags.emplace_back("de-DE");
    } else if (isMoment(kind)) {
        // The first two differ in order. The rest are tried for their names of months.
        tags.insert(tags.end(),
                    {"en-GB", locale.tag(), "de-DE", "fr-FR", "es-ES", "it-IT", "nl-NL", "pt-BR"});
    }
    std::vector<ColumnReading> readings;
    readings.reserve(tags.size());
    for (const std::string& tag : tags) {
        readings.push_back({kind, Culture::named(tag)});
    }
    return readings;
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

std::vector<ColumnReading> bestOfKind(const Column& column, Kind kind, bool isForced,
                                      const ImportRequest& request) {
    constexpr std::size_t rivals = 2;
    std::vector<ColumnReading> best;
    std::size_t tried = 0;
    for (ColumnReading& candidate : candidates(kind, *request.locale)) {
        if (++tried > rivals && !best.empty() && best.front().misfits == 0) {
            break;
        }
        std::optional<ColumnReading> reading =
            Trial(column, std::move(candidate), isForced).run(*request.cancel);
        if (reading && (best.empty() || reading->fits > best.front().fits)) {
            best = {std::move(*reading)};
        } else if (reading && tried == rivals && reading->fits == best.front().fits &&
                   disagree(best.front(), *reading, column)) {
            best.push_back(std::move(*reading));
        }
    }
    return best;
}

} // namespace

std::optional<Value> ColumnReading::read(const Value& value) const {
    std::optional<Value> result = value;
    if (value.is(Kind::Text) && kind != Kind::Text) {
        const std::u16string_view text = trimWhiteSpace(value.asText());
        if (kind == Kind::Number && text == u"NaN") {
            result = std::numeric_limits<double>::quiet_NaN();
        } else if (kind == Kind::Number) {
            const std::optional<WrittenNumber> number = readWrittenNumber(text, markOf(*this));
            result = number ? fromPlainText(kind, number->plain) : std::nullopt;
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
    return culture->dates().order == DateOrder::DayMonthYear ? DayOrder::DayFirst
                                                             : DayOrder::MonthFirst;
}

std::vector<ColumnReading> bestReadings(const Column& column, std::optional<Kind> kind,
                                        const ImportRequest& request) {
    const ColumnReading asText{Kind::Text, Culture::named("en-US")};
    if (kind) {
        return *kind == Kind::Text ? std::vector{asText} : bestOfKind(column, *kind, true, request);
    }
    std::vector<ColumnReading> best;
    for (const Kind tried : {Kind::Number, Kind::Logical, Kind::Date, Kind::DateTime, Kind::Time,
                             Kind::DateTimeZone}) {
        if (!best.empty() && best.front().misfits == best.front().placeholders) {
            break;
        }
        std::vector<ColumnReading> readings = bestOfKind(column, tried, false, request);
        if (!readings.empty() && (best.empty() || readings.front().fits > best.front().fits)) {
            best = std::move(readings);
        }
    }
    for (std::size_t row = 0; best.empty() && row < column.size(); ++row) {
        if (const Value value = column.outcome(row);
            value.kind() > Kind::Text && !value.isError()) {
            return {};
        }
    }
    return best.empty() ? std::vector{asText} : best;
}

} // namespace cascade
