#include "m/library/binary/content_type.h"

#include "core/values/record.h"
#include "culture/encoding_detection.h"
#include "m/library/text/encoding.h"
#include "m/library/text/search.h"
#include "m/values/expect.h"

#include <algorithm>
#include <utility>

namespace cascade::m {
namespace {

using namespace std::string_view_literals;

struct Mark {
    std::string_view start;
    std::string_view inside; ///< What else the bytes must hold: a zip archive lists its parts.
    const char16_t* type;
};

constexpr Mark marks[] = {
    {"PK\3\4", "xl/workbook.",
     u"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"},
    {"PK\3\4", "", u"application/zip"},
    {"\xD0\xCF\x11\xE0", "W\0o\0r\0k\0b\0o\0o\0k"sv, u"application/vnd.ms-excel"},
    {"\x1F\x8B", "", u"application/x-gzip"},
    {"%PDF-", "", u"application/pdf"},
    {"\x89PNG", "", u"image/png"},
    {"\xFF\xD8\xFF", "", u"image/jpeg"},
    {"GIF8", "", u"image/gif"},
};

constexpr std::size_t sampleSize = 65'536;

/// Power Query's name for runs of white space as a delimiter.
constexpr char16_t whiteSpace = u'W';

/// The table that a text would be with one delimiter.
struct Extent {
    std::vector<bool> columns; ///< Whether each has any text.
    std::vector<bool> rows;
};

Extent extentOf(std::u16string_view text, char16_t delimiter, bool honoursQuotes) {
    const auto delimits = [delimiter](char16_t unit) {
        return delimiter == whiteSpace ? unit == u' ' || unit == u'\t' : unit == delimiter;
    };
    Extent extent{.columns = {false}};
    std::size_t column = 0;
    bool isQuoted = false;
    bool startsRow = true;
    char16_t previous = 0;
    for (const char16_t unit : text) {
        const char16_t before = std::exchange(previous, unit);
        if (unit == u'\n' && before == u'\r') {
            continue;
        }
        if (std::exchange(startsRow, false)) {
            extent.rows.push_back(false);
            column = 0;
        }
        if (honoursQuotes && unit == u'"') {
            isQuoted = !isQuoted;
        } else if (!isQuoted && (unit == u'\n' || unit == u'\r')) {
            startsRow = true;
        } else if (isQuoted || !delimits(unit)) {
            extent.columns[column] = true;
            extent.rows.back() = true;
        } else if (delimiter != whiteSpace || !delimits(before)) {
            extent.columns.resize(std::max(extent.columns.size(), ++column + 1));
        }
    }
    return extent;
}

/// A row for each delimiter and QuoteStyle. Null if none splits a line.
Value potentialDelimiters(std::u16string_view text) {
    const Ref<const Names> names = makeNames({u"PotentialDelimiter", u"QuoteStyle", u"MaxColumns",
                                              u"NonEmptyColumns", u"MaxRows", u"NonEmptyRows"});
    std::vector<std::vector<Value>> cells(names->size());
    bool splits = false;
    for (const char16_t delimiter : {u',', u'\t', u';', u':', u'|', u'\1', whiteSpace}) {
        for (const bool honoursQuotes : {false, true}) {
            const auto [columns, rows] = extentOf(text, delimiter, honoursQuotes);
            const Value row[] = {
                std::u16string{delimiter}, honoursQuotes ? 1.0 : 0.0,
                numberOf(columns.size()),  numberOf(std::ranges::count(columns, true)),
                numberOf(rows.size()),     numberOf(std::ranges::count(rows, true))};
            for (std::size_t index = 0; index < cells.size(); ++index) {
                cells[index].push_back(row[index]);
            }
            splits = splits || columns.size() > 1;
        }
    }
    TableParts parts{.names = names, .rowCount = cells[0].size()};
    std::ranges::transform(cells, std::back_inserter(parts.columns), makeColumn);
    return splits ? makeTable(std::move(parts)) : Value();
}

/// Null for text that is neither markup nor JSON.
const char16_t* documentType(std::u16string_view text) {
    const std::size_t start = text.find_first_not_of(u" \t\r\n");
    if (start == nowhere || text[start] != u'<') {
        return start != nowhere && text.find_first_of(u"{[") == start ? u"application/json"
                                                                      : nullptr;
    }
    const bool isHtml = text.find(u"<html") != nowhere || text.find(u"<HTML") != nowhere;
    return isHtml ? u"text/html" : u"text/xml";
}

} // namespace

Value inferContentType(std::string_view bytes) {
    for (const Mark& mark : marks) {
        if (bytes.starts_with(mark.start) && bytes.find(mark.inside) != std::string_view::npos) {
            return makeRecord({{u"Content.Type", Text(mark.type)}});
        }
    }
    const std::string_view sample = bytes.substr(0, sampleSize);
    const Value encoding = numberOf(static_cast<int>(detectCodePage(bytes)));
    const std::u16string text = textFromBytes(sample, encoding);
    const auto isBinary = [](char16_t unit) { return unit < u'\t' && unit != u'\1'; };
    if (text.empty() || std::ranges::any_of(text, isBinary)) {
        return makeRecord({{u"Content.Type", Value()}});
    }
    const char16_t* const type = documentType(text);
    const Value delimiters = type ? Value() : potentialDelimiters(text);
    const Text plainType = delimiters.isNull() ? u"text/plain" : u"text/csv";
    std::vector<Field> fields{{u"Content.Type", type ? Text(type) : plainType}};
    if (std::ranges::any_of(bytes, [](char byte) { return byte == 0 || isHighByte(byte); })) {
        fields.push_back({u"Content.Encoding", encoding});
    }
    if (!delimiters.isNull()) {
        fields.push_back({u"Csv.PotentialDelimiters", delimiters});
    }
    return makeRecord(std::move(fields));
}

} // namespace cascade::m
