#include "workbook/validation.h"

#include "core/text/message.h"
#include "core/text/names.h"
#include "culture/culture.h"
#include "culture/encoding.h"
#include "culture/time_zone.h"
#include "workbook/input_table.h"
#include "workbook/languages.h"

#include <cmath>
#include <set>

namespace cascade {
namespace {

/// UTF-8 has no way to write half of a surrogate pair.
void requireWholeCharacters(std::u16string_view text) {
    for (std::size_t position = 0; position < text.size();) {
        if (text[position] < 0xD800) {
            ++position;
        } else if (const char32_t character = nextCodePoint(text, position);
                   isHighSurrogate(character) || isLowSurrogate(character)) {
            throw EditRefused(message("The text holds half of a surrogate pair (U+{:04X}), which "
                                      "a file cannot store.",
                                      static_cast<std::uint32_t>(character)));
        }
    }
}

void validateRow(const InputTable& table, std::size_t index) {
    const std::vector<Value>& row = table.rows[index];
    if (row.size() != table.columns.size()) {
        throw EditRefused(message("Row {} has {} values, but the table has {} typed columns.",
                                  index + 1, row.size(), table.columns.size()));
    }
    for (std::size_t column = 0; column < row.size(); ++column) {
        const Value& value = row[column];
        const auto& [name, kind] = table.columns[column];
        if (!fitsColumn(kind, value)) {
            throw EditRefused(message("Row {} has a {} value in the {} column '{}'.", index + 1,
                                      kindName(value.kind()), columnTypeName(kind), name));
        }
        if (value.is(Kind::Text)) {
            requireWholeCharacters(value.asText());
        } else if (value.is(Kind::Number) && !std::isfinite(value.asNumber())) {
            throw EditRefused(message("Row {} has no finite number in '{}'.", index + 1, name));
        }
    }
}

void validateTable(const InputTable& table) {
    std::vector<Text> names;
    for (const auto& [name, kind] : table.columns) {
        if (columnTypeName(kind).empty()) {
            throw EditRefused(message("An input table cannot have a {} column.", kindName(kind)));
        }
        names.push_back(name);
    }
    for (const auto& [name, formula] : table.calculated) {
        if (formula.language != &powerFxLanguage()) {
            throw EditRefused("A calculated column is written in Power Fx.");
        }
        requireWholeCharacters(formula.source);
        names.push_back(name);
    }
    for (const Text& name : names) {
        validateName(name, "column");
    }
    if (const std::optional<Text> repeated = firstRepeated(names)) {
        throw EditRefused(message("The table has two columns named '{}'.", *repeated));
    }
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
        validateRow(table, row);
    }
}

void validateSavedResult(const SavedResult& saved) {
    validateName(saved.query, "query");
    std::vector<Text> names;
    for (const auto& [inTable, inQuery] : saved.columns) {
        validateName(inTable, "column");
        requireWholeCharacters(inQuery);
        names.push_back(inTable);
    }
    if (const std::optional<Text> repeated = firstRepeated(names)) {
        throw EditRefused(message("The saved result has two columns named '{}'.", *repeated));
    }
}

} // namespace

void validateName(const Text& name, std::string_view what) {
    if (name.empty()) {
        throw EditRefused(message("A {} needs a name.", what));
    }
    requireWholeCharacters(name);
}

void validate(const Cell& cell) {
    validateName(cell.name, "cell");
    requireWholeCharacters(cell.note);
    requireWholeCharacters(cell.format);
    requireWholeCharacters(cell.group);
    if (cell.saved) {
        validateSavedResult(*cell.saved);
    }
    if (const Formula* formula = cell.formula()) {
        if (!formula->language) {
            throw EditRefused("A formula needs a language.");
        }
        if (cell.isAction() && formula->language != &powerFxLanguage()) {
            throw EditRefused("An action is written in Power Fx.");
        }
        requireWholeCharacters(formula->source);
    } else if (const InputTable* table = cell.inputTable()) {
        validateTable(*table);
    }
    if (cell.slider) {
        const auto [minimum, maximum, step] = *cell.slider;
        if (!std::isfinite(maximum - minimum + step) || minimum >= maximum || step <= 0) {
            throw EditRefused("A slider needs a minimum below its maximum, and a step above 0.");
        }
    }
}

void validate(const Settings& settings) {
    std::set<std::string_view> sources;
    for (const auto& [source, path] : settings.standIns) {
        if (source.empty() || path.empty()) {
            throw EditRefused("A stand-in needs a source and a path.");
        }
        if (!isValidUtf8(source) || !isValidUtf8(path)) {
            throw EditRefused("A stand-in's path is not UTF-8, which a file cannot store.");
        }
        if (!sources.insert(source).second) {
            throw EditRefused(message("'{}' has two stand-ins.", source));
        }
    }
    if (!settings.culture.empty() && !Culture::named(settings.culture)) {
        throw EditRefused(
            message("'{}' is not a known culture. Use a tag such as en-US.", settings.culture));
    }
    if (!settings.timeZone.empty() && !TimeZone::named(settings.timeZone)) {
        throw EditRefused(message("'{}' is not a known time zone. Use an IANA name such as "
                                  "Europe/Berlin.",
                                  settings.timeZone));
    }
}

} // namespace cascade
