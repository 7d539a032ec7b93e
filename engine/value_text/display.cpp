#include "value_text/display.h"

#include "core/runtime/cancel_ticker.h"
#include "core/text/message.h"
#include "core/values/binary.h"
#include "core/values/function.h"
#include "culture/characters.h"
#include "culture/culture.h"
#include "culture/date_format.h"
#include "culture/duration_text.h"
#include "culture/excel_format.h"
#include "culture/number_format.h"
#include "plans/reading.h"
#include "tables/table.h"
#include "value_text/plain_text.h"

namespace cascade {
namespace {

constexpr std::size_t longestSummary = 80;

std::u16string counted(std::size_t count, std::u16string_view noun, const Culture& locale) {
    return formatNumber(static_cast<double>(count), u"N0", locale.numbers()).value() + u' ' +
           std::u16string(noun) + (count == 1 ? u"" : u"s");
}

std::u16string listed(const std::vector<Text>& names) {
    std::u16string text;
    for (std::size_t index = 0; index < names.size() && text.size() <= longestSummary; ++index) {
        text.append(index == 0 ? u"" : u", ").append(names[index].view());
    }
    return oneLine(text, longestSummary);
}

std::u16string functionText(const Function& function) {
    std::vector<Text> names;
    for (const Signature::Parameter& parameter : function.signature().parameters) {
        names.push_back(parameter.name);
    }
    return u"Function (" + listed(names) + u')';
}

std::u16string momentText(DateTime moment, std::u16string_view format, const Culture& locale) {
    return formatDateTime(moment, format, locale.dates()).value();
}

std::u16string unformatted(const Value& value, const Culture& locale);

std::u16string tableText(const Table& table, const Culture& locale) {
    if (const Value failure = table.failure(); failure.isError()) {
        return unformatted(failure, locale);
    }
    const std::optional<std::size_t> rows = plans::knownRowCount(table);
    return u"Table: " + (rows ? counted(*rows, u"row", locale) : u"rows not counted") + u", " +
           counted(table.columnCount(), u"column", locale);
}

std::u16string unformatted(const Value& value, const Culture& locale) {
    switch (value.kind()) {
    case Kind::Number:
        // Fifteen digits, as in a spreadsheet: 0.1 + 0.2 shows as 0.3.
        return formatNumber(value.asNumber(), u"G15", locale.numbers()).value();
    case Kind::Decimal:
        return formatNumber(value.asDecimal().normalized(), u"", locale.numbers()).value();
    case Kind::Date:
        return momentText(DateTime::of(value.asDate()), u"d", locale);
    case Kind::Time:
        return momentText(DateTime::of(serialEpoch, value.asTime()), u"T", locale);
    case Kind::DateTime:
        return momentText(value.asDateTime(), u"G", locale);
    case Kind::DateTimeZone:
        return formatDateTime(value.asDateTimeZone(), u"", locale.dates()).value();
    case Kind::Duration:
        return formatDuration(value.asDuration());
    case Kind::Text:
        return std::u16string(value.asText());
    case Kind::Binary:
        return u"Binary: " + counted(value.as<Binary>().size(), u"byte", locale);
    case Kind::List:
        return value.as<List>().isSettled()
                   ? u"List: " + counted(value.as<List>().size(), u"item", locale)
                   : u"List";
    case Kind::Record:
        return u"Record (" + listed(value.as<Record>().names().all()) + u')';
    case Kind::Table:
        return tableText(value.as<Table>(), locale);
    case Kind::Function:
        return functionText(value.as<Function>());
    case Kind::Type:
        return u"Type";
    case Kind::Error:
        return u"Error: " + std::u16string(value.as<Error>().message.view());
    case Kind::Lazy:
        return u"Not calculated";
    case Kind::Null:
    case Kind::Logical:
    case Kind::Color:
    case Kind::Guid:
        break;
    }
    return toUtf16(toPlainText(value));
}

} // namespace

std::u16string displayText(const Value& value, const Culture& locale, std::u16string_view format) {
    const Value known = peek(value);
    const auto formatted = format.empty() ? std::nullopt : ExcelFormat(format).write(known, locale);
    return formatted ? *formatted : unformatted(known, locale);
}

std::u16string displayPart(const Value& value, const Culture& locale, std::u16string_view format) {
    const Value known = peek(value);
    if (format.empty()) {
        return unformatted(known, locale);
    }
    const ExcelFormat parsed(format);
    const bool fits = parsed.showsMoments() != known.isNumeric();
    const auto formatted = fits ? parsed.write(known, locale) : std::nullopt;
    return formatted ? *formatted : unformatted(known, locale);
}

std::u16string oneLine(std::u16string_view text, std::size_t length) {
    constexpr char16_t controlPictures = u'\u2400';
    std::u16string line(
        text.substr(0, text.size() > length ? std::max<std::size_t>(length, 1) - 1 : length));
    CancelTicker ticker;
    for (char16_t& unit : line) {
        ticker.pass();
        if (unit == u'\n' || unit == u'\u0085' || unit == u'\u2028' || unit == u'\u2029') {
            unit = u'↵';
        } else if (unit < u' ') {
            unit += controlPictures;
        } else if (unit >= u'\u007F' && unit <= u'\u009F') {
            unit = u'\uFFFD';
        }
    }
    if (text.size() > length) {
        line.resize(line.size() - (!line.empty() && isHighSurrogate(line.back()) ? 1 : 0));
        line += u'…';
    }
    return line;
}

std::size_t terminalWidth(std::u16string_view text) {
    std::size_t width = 0;
    CancelTicker ticker;
    for (std::size_t position = 0; position < text.size();) {
        ticker.pass();
        width += static_cast<std::size_t>(displayWidth(nextCodePoint(text, position)));
    }
    return width;
}

std::string formatProblem(std::u16string_view format) {
    return format.empty() ? "" : ExcelFormat(format).fault();
}

} // namespace cascade
