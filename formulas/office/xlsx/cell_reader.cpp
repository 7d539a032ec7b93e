#include "office/xlsx/cell_reader.h"

#include "core/text/message.h"
#include "culture/casing.h"
#include "office/markup/xml_names.h"
#include "office/spreadsheet/workbook.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace cascade::office::xlsx {
namespace {

using spreadsheet::invalidCell;

template <typename Number, typename... Base>
std::optional<Number> parseWhole(std::string_view text, Base... base) {
    Number number{};
    const auto [end, fault] = std::from_chars(text.begin(), text.end(), number, base...);
    return fault == std::errc() && end == text.end() ? std::optional(number) : std::nullopt;
}

/// XML Schema allows white space around a value that is not text, and a plus before a number.
std::string_view bare(std::string_view content) {
    constexpr std::string_view space = " \t\r\n";
    content.remove_prefix(std::min(content.find_first_not_of(space), content.size()));
    content = content.substr(0, content.find_last_not_of(space) + 1);
    return content.substr(content.starts_with('+') && !content.starts_with("+-") ? 1 : 0);
}

/// A string's plain text or its runs, without the reading aids of Japanese text.
Text richText(pugi::xml_node string) {
    std::string text;
    for (const pugi::xml_node piece : string) {
        const std::string_view name = localName(piece.name());
        if (name == "t" || name == "r") {
            for (const pugi::xml_node content : name == "t" ? piece : child(piece, "t")) {
                text += content.value();
            }
        }
    }
    return unescaped(text);
}

} // namespace

CellReader::CellReader(const Package& package, const std::vector<Relationship>& links,
                       spreadsheet::NumberStyles styles)
    : styles_(std::move(styles)) {
    for (const Relationship& link : links) {
        if (link.kind == "styles") {
            readStyles(package.parse(link.part).document_element());
        } else if (link.kind == "sharedStrings" && package.has(link.part)) {
            const pugi::xml_document document = package.parse(link.part);
            for (const pugi::xml_node string : children(document.document_element(), "si")) {
                strings_.push_back(richText(string));
            }
        }
    }
}

void CellReader::readStyles(pugi::xml_node styleSheet) {
    for (const pugi::xml_node format : children(child(styleSheet, "numFmts"), "numFmt")) {
        styles_.defineFormat(format.attribute("numFmtId").as_uint(),
                             toUtf16(format.attribute("formatCode").value()));
    }
    for (const pugi::xml_node style : children(child(styleSheet, "cellXfs"), "xf")) {
        styles_.addStyle(style.attribute("numFmtId").as_uint());
    }
}

Value CellReader::read(pugi::xml_node cell) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    if (const pugi::xml_node string = type == "inlineStr" ? child(cell, "is") : pugi::xml_node()) {
        return richText(string);
    }
    const pugi::xml_node saved = child(cell, "v");
    if (saved && (type == "str" || type == "inlineStr")) {
        return unescaped(saved.text().get());
    }
    const std::string_view content = bare(saved.text().get());
    if (content.empty()) {
        // Libraries write formulas without calculating them, and null would pass for a result.
        return child(cell, "f") ? makeError(u"DataFormat.Error",
                                            "The cell's formula has no saved result. Open the "
                                            "workbook in a spreadsheet program and save it.")
                                : Value();
    }
    if (type == "n") {
        const std::optional<double> number = parseWhole<double>(content);
        return number ? styles_.valueOf(*number, cell.attribute("s").as_uint())
                      : invalidCell(content);
    }
    if (type == "s") {
        const std::size_t index = parseWhole<std::size_t>(content).value_or(SIZE_MAX);
        if (index >= strings_.size()) {
            spreadsheet::refuse(
                message("a cell refers to shared string {}, which is missing", content));
        }
        return strings_[index];
    }
    if (type == "b") {
        const std::u16string word = toUtf16(content);
        const bool isTrue = word == u"1" || equalsIgnoringCase(word, u"true");
        const bool isFalse = word == u"0" || equalsIgnoringCase(word, u"false");
        return isTrue || isFalse ? Value(isTrue) : invalidCell(content);
    }
    return type == "d" ? readIsoDate(content) : invalidCell(content);
}

/// `2026-01-31`, `2026-01-31T08:30:00.5` or `08:30:00`, as strict files hold dates.
Value CellReader::readIsoDate(std::string_view content) const {
    const auto field = [](std::string_view text, std::size_t start, std::size_t length) {
        return parseWhole<int>(text.substr(std::min(start, text.size()), length)).value_or(-1);
    };
    const bool hasDate = content.find('-') == 4;
    const std::optional<Date> date =
        hasDate ? Date::fromCivil(field(content, 0, 4), field(content, 5, 2), field(content, 8, 2))
                : spreadsheet::lastOf1899;
    if (date && hasDate && content.size() == 10) {
        return *date;
    }
    std::string_view clock = content.substr(content.find('T') + 1);
    clock.remove_suffix(clock.ends_with('Z') ? 1 : 0);
    const int hour = field(clock, 0, 2);
    const int minute = field(clock, 3, 2);
    const double second = clock.size() > 6 ? parseWhole<double>(clock.substr(6)).value_or(-1) : 0;
    const bool isClock =
        hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && second >= 0 && second < 60;
    if (!date || !isClock) {
        return invalidCell(content);
    }
    const std::optional<DateTime> moment =
        DateTime::of(*date).plus(hour * ticksPerHour + minute * ticksPerMinute +
                                 std::llround(second * 1'000) * ticksPerMillisecond);
    if (!moment) {
        return invalidCell(content);
    }
    return hasDate ? Value(*moment) : styles_.valueOf(moment->time());
}

std::u16string unescaped(std::string_view text) {
    constexpr std::size_t escapeLength = 7;
    std::u16string units;
    std::size_t start = 0;
    for (std::size_t at = text.find("_x"); at != std::string_view::npos;
         at = text.find("_x", std::max(start, at + 1))) {
        const std::string_view escape = text.substr(at, escapeLength);
        if (escape.size() < escapeLength || !escape.ends_with('_')) {
            continue;
        }
        if (const auto unit = parseWhole<std::uint16_t>(escape.substr(2, 4), 16)) {
            units += toUtf16(text.substr(start, at - start));
            units += static_cast<char16_t>(*unit);
            start = at + escapeLength;
        }
    }
    return units + toUtf16(text.substr(start));
}

} // namespace cascade::office::xlsx
