#include "editing/text_block.h"

#include "core/text/message.h"
#include "core/values/kinds.h"
#include "culture/casing.h"
#include "export/value_export.h"
#include "value_text/typed_values.h"

#include <algorithm>

namespace cascade {
namespace {

constexpr std::u16string_view fieldEnds = u"\t\r\n";

/// A field is quoted only if its closing quote ends it: `"a" b` is as it stands.
std::optional<std::u16string> readQuoted(std::u16string_view text, std::size_t& position) {
    if (!text.substr(position).starts_with(u'"')) {
        return std::nullopt;
    }
    std::u16string field;
    for (std::size_t index = position + 1; index < text.size(); ++index) {
        if (text[index] == u'"' && !text.substr(++index).starts_with(u'"')) {
            if (index < text.size() && fieldEnds.find(text[index]) == std::u16string_view::npos) {
                break;
            }
            position = index;
            return field;
        }
        field += text[index];
    }
    return std::nullopt;
}

std::u16string readField(std::u16string_view text, std::size_t& position) {
    if (std::optional<std::u16string> quoted = readQuoted(text, position)) {
        return std::move(*quoted);
    }
    const std::size_t start = position;
    position = std::min(text.find_first_of(fieldEnds, start), text.size());
    return std::u16string(text.substr(start, position - start));
}

Kind commonKind(Kind first, Kind second) {
    if (first == second || second == Kind::Null || first == Kind::Null) {
        return first == Kind::Null ? second : first;
    }
    if (isNumeric(first) && isNumeric(second)) {
        return Kind::Number;
    }
    return isLocalDate(first) && isLocalDate(second) ? Kind::DateTime : Kind::Text;
}

Text freeName(const InputTable& table, std::u16string_view heading) {
    const std::u16string wanted = heading.empty()
                                      ? toUtf16(message("Column{}", table.columns.size() + 1))
                                      : std::u16string(heading);
    Text name = wanted;
    for (int number = 2;
         std::ranges::count(table.columns, name, &InputTable::TypedColumn::name) > 0; ++number) {
        name = toUtf16(message("{} {}", wanted, number));
    }
    return name;
}

} // namespace

TextBlock readTextBlock(std::u16string_view text) {
    TextBlock block;
    std::size_t width = 0;
    for (std::size_t position = 0; position < text.size();) {
        std::vector<std::u16string>& row = block.emplace_back();
        row.push_back(readField(text, position));
        while (text.substr(position).starts_with(u'\t')) {
            row.push_back(readField(text, ++position));
        }
        position += text.substr(position).starts_with(u"\r\n") ? 2 : 1;
        width = std::max(width, row.size());
    }
    for (std::vector<std::u16string>& row : block) {
        row.resize(width);
    }
    return block;
}

std::u16string writeTextBlock(const TextBlock& block) {
    std::u16string text;
    for (const std::vector<std::u16string>& row : block) {
        for (const std::u16string& field : row) {
            text += &field == row.data() ? u"" : u"\t";
            if (field.find_first_of(fieldEnds) == std::u16string::npos &&
                !field.starts_with(u'"')) {
                text += field;
                continue;
            }
            text += u'"';
            for (const char16_t unit : field) {
                text.append(unit == u'"' ? 2 : 1, unit);
            }
            text += u'"';
        }
        text += u'\n';
    }
    return text;
}

std::u16string clipboardField(const Value& value, const Culture& locale) {
    std::u16string field = typedText(value, locale);
    const bool isText = value.is(Kind::Text) || value.isError();
    return isText && looksLikeSpreadsheetFormula(field) ? u'\'' + field : field;
}

InputTable inputTableFrom(const TextBlock& block, const Culture& locale) {
    InputTable table;
    if (block.empty()) {
        return table;
    }
    const bool hasHeader = std::ranges::all_of(block.front(), [&](const std::u16string& field) {
        return field.empty() || readTypedValue(field, locale).is(Kind::Text);
    });
    const std::span rows = std::span(block).subspan(hasHeader ? 1 : 0);
    table.rows.resize(rows.size());
    for (std::size_t column = 0; column < block.front().size(); ++column) {
        Kind kind = Kind::Null;
        for (const std::vector<std::u16string>& row : rows) {
            kind = commonKind(kind, readTypedValue(row[column], locale).kind());
        }
        kind = kind == Kind::Null ? Kind::Text : kind;
        const std::u16string_view heading = hasHeader ? trimWhiteSpace(block.front()[column]) : u"";
        table.columns.push_back({freeName(table, heading), kind});
        for (std::size_t row = 0; row < rows.size(); ++row) {
            table.rows[row].push_back(readTypedValue(rows[row][column], kind, locale).value());
        }
    }
    return table;
}

} // namespace cascade
