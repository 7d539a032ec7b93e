#include "value_text/typed_values.h"

#include "core/language/language.h"
#include "core/text/unicode.h"
#include "core/values/kinds.h"
#include "culture/casing.h"
#include "culture/characters.h"
#include "culture/culture.h"
#include "culture/date_parsing.h"
#include "value_text/display.h"
#include "value_text/plain_text.h"
#include "value_text/written_number.h"
#include "workbook/input_table.h"

#include <algorithm>
#include <cmath>

namespace cascade {
namespace {

std::optional<WrittenNumber> readNumber(std::u16string_view text, const Culture& locale) {
    const NumberSymbols& symbols = locale.numbers();
    std::optional<WrittenNumber> number = readWrittenNumber(text, symbols.decimalSeparator.front());
    // In fr-FR, `1.234` is neither a fraction nor a thousand.
    const bool hasForeignGroups = number &&
                                  (number->groupMark == u'.' || number->groupMark == u',') &&
                                  !symbols.groupSeparator.starts_with(number->groupMark);
    return hasForeignGroups ? std::nullopt : number;
}

/// A Decimal where one is exact, as a Power Fx literal would be.
std::optional<Value> exactValueOf(const WrittenNumber& number) {
    const std::optional<Value> decimal = fromPlainText(Kind::Decimal, number.plain);
    std::optional<Value> approximate = fromPlainText(Kind::Number, number.plain);
    if (!decimal || !approximate) {
        return approximate;
    }
    constexpr double tolerance = 1e-15;
    const double error = std::abs(decimal->toDouble() - approximate->asNumber());
    return error <= tolerance * std::abs(approximate->asNumber())
               ? decimal->asDecimal().normalized()
               : *approximate;
}

/// The lengths of the runs of digits.
std::vector<std::size_t> numberLengths(std::u16string_view text) {
    std::vector<std::size_t> lengths;
    for (std::size_t index = 0; index < text.size(); ++index) {
        if (isAsciiDigit(text[index])) {
            if (index == 0 || !isAsciiDigit(text[index - 1])) {
                lengths.push_back(0);
            }
            ++lengths.back();
        }
    }
    return lengths;
}

/// .NET also takes `May 2024` and `1.2024`, which name no day, and the version `1.2.3`.
bool namesADay(std::u16string_view text) {
    const std::vector<std::size_t> lengths = numberLengths(text);
    if (std::ranges::any_of(text, isLetter)) {
        return lengths.size() >= 2;
    }
    const bool isDotted = text.find(u'.') < text.find_first_of(u"/-:");
    return lengths.size() >= 3 &&
           (lengths[0] == 4 || lengths[2] == 4 ||
            (lengths[2] == 2 && (!isDotted || (lengths[0] == 2 && lengths[1] == 2))));
}

/// A grid has no place for an offset.
std::optional<Value> readMoment(std::u16string_view text, const Culture& locale) {
    const std::optional<Value> moment = readWrittenMoment(text, locale);
    return moment && moment->is(Kind::DateTimeZone) ? std::nullopt : moment;
}

std::optional<Value> readLogical(std::u16string_view text) {
    const bool isTrue = equalsIgnoringCase(text, u"true");
    return isTrue || equalsIgnoringCase(text, u"false") ? std::optional(isTrue) : std::nullopt;
}

} // namespace

std::optional<Value> readWrittenMoment(std::u16string_view text, const Culture& locale) {
    constexpr int anyLeapYear = 2000;
    const std::optional<ParsedMoment> moment = parseMoment(text, locale.dates(), anyLeapYear);
    if (!moment || !moment->date) {
        return moment && !moment->offsetMinutes ? moment->time : std::nullopt;
    }
    if (moment->assumesYear || !namesADay(text)) {
        return std::nullopt;
    }
    const DateTime local = DateTime::of(*moment->date, moment->time.value_or(Time()));
    if (moment->offsetMinutes) {
        return DateTimeZone{local, *moment->offsetMinutes};
    }
    return moment->time ? Value(local) : Value(*moment->date);
}

Value readTypedValue(std::u16string_view text, const Culture& locale) {
    const std::u16string_view trimmed = trimWhiteSpace(text);
    if (text.empty()) {
        return {};
    }
    if (text.starts_with(u'\'') || trimmed.empty()) {
        return Text(text.substr(trimmed.empty() ? 0 : 1));
    }
    std::optional<Value> value;
    if (const std::optional<WrittenNumber> number = readNumber(trimmed, locale)) {
        value = number->looksLikeCode ? std::nullopt : exactValueOf(*number);
    } else if (value = readLogical(trimmed); !value) {
        value = readMoment(trimmed, locale);
    }
    return value.value_or(Text(text));
}

std::optional<Value> readTypedValue(std::u16string_view text, Kind kind, const Culture& locale) {
    if (kind == InputTable::anyKind) {
        // A number is a Float, as in Excel.
        return storedAs(Kind::Number, readTypedValue(text, locale));
    }
    const std::u16string_view trimmed = trimWhiteSpace(text);
    if (kind == Kind::Text && !text.empty()) {
        return Text(text.substr(text.starts_with(u'\'') ? 1 : 0));
    }
    if (trimmed.empty()) {
        return Value();
    }
    if (isNumeric(kind)) {
        const std::optional<WrittenNumber> number = readNumber(trimmed, locale);
        const std::optional<Value> value = number ? exactValueOf(*number) : std::nullopt;
        if (value && kind == Kind::Number) {
            return fromPlainText(kind, number->plain);
        }
        return value && value->is(kind) ? value : std::nullopt;
    }
    const std::optional<Value> value =
        kind == Kind::Logical ? readLogical(trimmed) : readMoment(trimmed, locale);
    if (value && kind == Kind::DateTime && value->is(Kind::Date)) {
        return DateTime::of(value->asDate());
    }
    return value && value->is(kind) ? value : std::nullopt;
}

std::u16string typedText(const Value& value, const Culture& locale) {
    if (value.is(Kind::Text)) {
        return (value.asText().starts_with(u'\'') ? u"'" : u"") + std::u16string(value.asText());
    }
    std::u16string plain = isReadableScalar(value.kind()) ? toUtf16(toPlainText(value)) : u"";
    if (value.isNumeric()) {
        std::ranges::replace(plain, u'.', locale.numbers().decimalSeparator.front());
        return plain;
    }
    // The locale's form may drop a century or a fraction of a second. ISO 8601 never does.
    std::u16string local = displayText(value, locale);
    const bool readsBack = !isLocalMoment(value.kind()) ||
                           readMoment(local, locale).value_or(Value()).isIdenticalTo(value.plain());
    return readsBack ? local : plain;
}

std::u16string typedTextOfAnyKind(const Value& value, const Culture& locale) {
    std::u16string text = typedText(value, locale);
    const bool isMistaken = value.is(Kind::Text) && (!readTypedValue(text, locale).is(Kind::Text) ||
                                                     text.starts_with(u'='));
    return isMistaken ? u'\'' + text : text;
}

Formula constantFormula(const Value& value, const Language& language, Context& context) {
    return {&language, language.literal(language.adopt(value, context))};
}

} // namespace cascade
