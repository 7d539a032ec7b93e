#include "core/runtime/cancel_ticker.h"
#include "core/runtime/limits.h"
#include "core/text/message.h"
#include "core/values/kinds.h"
#include "export/value_export.h"
#include "plans/reading.h"
#include "presentation/tabular.h"
#include "value_text/plain_text.h"

#include <algorithm>

namespace cascade {
namespace {

using Change = ExportNotes::Change;

bool hasLoneSurrogate(std::u16string_view text) {
    CancelTicker ticker;
    for (std::size_t position = 0; position < text.size(); ticker.pass()) {
        const char32_t character = nextCodePoint(text, position);
        if (isHighSurrogate(character) || isLowSurrogate(character)) {
            return true;
        }
    }
    return false;
}

void appendField(std::string& csv, const Value& value, const CancelFlag& cancel,
                 ExportNotes& notes) {
    std::string text = toFieldText(value, cancel, notes);
    if (value.is(Kind::Text) && looksLikeSpreadsheetFormula(value.asText())) {
        notes.add(Change::FormulaGuarded);
        text.insert(0, 1, '\'');
    }
    CancelTicker ticker;
    // A spreadsheet may split at a semicolon or a tab too. Quotes tell empty text from null.
    const auto needsQuotes = [&ticker](char character) {
        ticker.pass();
        return std::string_view(",;\t\"\r\n").find(character) != std::string_view::npos;
    };
    if (std::ranges::none_of(text, needsQuotes) && (!text.empty() || value.isNull())) {
        csv += text;
        return;
    }
    csv += '"';
    for (const char character : text) {
        ticker.pass();
        csv.append(character == '"' ? 2 : 1, character);
    }
    csv += '"';
}

bool isOneTable(std::span<const NamedValue> values) {
    return values.size() == 1 && hasParts(values[0].value);
}

Ref<const Table> rowsOf(std::span<const NamedValue> values) {
    if (isOneTable(values)) {
        const Value& value = values[0].value;
        // An endless table is refused for its count of rows, or for the length of its text.
        return isLongStream(value) ? share(value.as<Table>()) : asTable(value, SIZE_MAX);
    }
    std::vector<Value> names;
    std::vector<Value> contents;
    for (const NamedValue& named : values) {
        names.emplace_back(named.name);
        contents.push_back(named.value);
    }
    return makeTable({.names = makeNames({u"Name", u"Value"}),
                      .columns = {makeColumn(std::move(names)), makeColumn(std::move(contents))},
                      .rowCount = values.size()});
}

} // namespace

bool looksLikeSpreadsheetFormula(std::u16string_view text) {
    const std::size_t first = text.find_first_not_of(u" \t\r\n");
    return first != std::u16string_view::npos && text.substr(first, 1).find_first_of(u"=+-@") == 0;
}

std::string toScalarText(const Value& value, ExportNotes& notes) {
    if (value.is(Kind::Time) && (value.asTime().ticks < 0 || value.asTime().ticks >= ticksPerDay)) {
        notes.add(Change::TimeWrapped);
    }
    std::string text = toPlainText(value);
    if (value.is(Kind::Text) && text.find("\uFFFD") != std::string::npos &&
        hasLoneSurrogate(value.asText())) {
        notes.add(Change::HalfCharacter);
    }
    return text;
}

std::string toFieldText(const Value& value, const CancelFlag& cancel, ExportNotes& notes) {
    if (isScalar(value.kind())) {
        return toScalarText(value, notes);
    }
    if (value.isError()) {
        return message("#ERROR: {}", value.as<Error>().message);
    }
    if (hasParts(value)) {
        notes.add(Change::PartsAsJson);
        return toJson(value, cancel, &notes);
    }
    notes.add(Change::NoData);
    return message("[{}]", kindName(value.kind()));
}

std::string toCsv(std::span<const NamedValue> values, const CancelFlag& cancel,
                  ExportNotes* notes) {
    const CancelScope scope(&cancel);
    ExportNotes unread;
    ExportNotes& changes = notes ? *notes : unread;
    const Ref<const Table> table = rowsOf(values);
    std::string csv;
    const auto appendLine = [&](const auto& fieldAt) {
        cancel.check();
        for (std::size_t column = 0; column < table->columnCount(); ++column) {
            limits::checkBinaryLength(static_cast<double>(csv.size()));
            csv += column == 0 ? "" : ",";
            appendField(csv, fieldAt(column), cancel, changes);
        }
        csv += '\n';
    };
    changes.moveTo(values.empty() ? Text() : values[0].name);
    appendLine([&](std::size_t column) { return Value(table->names()[column]); });
    const auto appendRows = [&](const Table& rows) {
        for (std::size_t row = 0; row < rows.rowCount(); ++row) {
            if (isOneTable(values)) {
                changes.moveTo(values[0].name, rows.firstRow() + row);
            } else {
                changes.moveTo(values[row].name);
            }
            appendLine([&](std::size_t column) { return rows.column(column).outcome(row); });
        }
        return true;
    };
    if (table->isHeld()) {
        appendRows(*table);
    } else {
        plans::forEachChunk(*table, appendRows);
    }
    return csv;
}

} // namespace cascade
