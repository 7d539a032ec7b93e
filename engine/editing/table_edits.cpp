#include "editing/table_edits.h"

#include "core/text/message.h"
#include "core/values/error.h"
#include "value_text/display.h"
#include "value_text/typed_values.h"
#include "workbook/edit.h"
#include "workbook/input_table.h"

#include <algorithm>

namespace cascade {
namespace {

template <typename Item>
auto positionIn(std::vector<Item>& items, std::size_t index) {
    return items.begin() + static_cast<std::ptrdiff_t>(index);
}

void requireColumn(const InputTable& table, std::size_t column) {
    if (column >= table.columns.size() + table.calculated.size()) {
        throw EditRefused(message("The table has no column {}.", column + 1));
    }
}

Value readFor(const InputTable::TypedColumn& column, std::size_t row, std::u16string_view text,
              const Culture& locale) {
    constexpr std::size_t longestQuote = 40;
    if (std::optional<Value> value = readTypedValue(text, column.kind, locale)) {
        return std::move(*value);
    }
    throw EditRefused(message("'{}' in row {} is no {} value, as the column '{}' needs.",
                              oneLine(text, longestQuote), row + 1, columnTypeName(column.kind),
                              column.name));
}

} // namespace

void typeInto(InputTable& table, std::span<const std::size_t> rows, std::size_t firstColumn,
              const TextBlock& block, const Culture& locale) {
    for (std::size_t line = 0; line < block.size(); ++line) {
        const std::size_t row = rows[line];
        if (row >= table.rows.size()) {
            table.rows.resize(row + 1, std::vector<Value>(table.columns.size()));
        }
        for (std::size_t field = 0; field < block[line].size(); ++field) {
            const std::size_t column = firstColumn + field;
            requireColumn(table, column);
            if (column >= table.columns.size()) {
                throw EditRefused(message("'{}' is calculated, so it takes no typed values.",
                                          table.calculated[column - table.columns.size()].name));
            }
            table.rows[row][column] =
                readFor(table.columns[column], row, block[line][field], locale);
        }
    }
}

void insertRow(InputTable& table, std::size_t before) {
    table.rows.emplace(positionIn(table.rows, std::min(before, table.rows.size())),
                       table.columns.size());
}

void removeRows(InputTable& table, std::span<const std::size_t> rows) {
    std::vector<bool> isRemoved(table.rows.size());
    for (const std::size_t row : rows) {
        if (row < isRemoved.size()) {
            isRemoved[row] = true;
        }
    }
    std::vector<std::vector<Value>> kept;
    for (std::size_t row = 0; row < isRemoved.size(); ++row) {
        if (!isRemoved[row]) {
            kept.push_back(std::move(table.rows[row]));
        }
    }
    table.rows = std::move(kept);
}

const Text& nameOf(const ColumnDefinition& definition) {
    return std::visit([](const auto& column) -> const Text& { return column.name; }, definition);
}

ColumnDefinition columnOf(const InputTable& table, std::size_t column) {
    requireColumn(table, column);
    if (column < table.columns.size()) {
        return table.columns[column];
    }
    return table.calculated[column - table.columns.size()];
}

void addColumn(InputTable& table, const ColumnDefinition& definition) {
    if (const auto* calculated = std::get_if<InputTable::FormulaColumn>(&definition)) {
        table.calculated.push_back(*calculated);
        return;
    }
    table.columns.push_back(std::get<InputTable::TypedColumn>(definition));
    for (std::vector<Value>& row : table.rows) {
        row.emplace_back();
    }
}

void redefineColumn(InputTable& table, std::size_t column, const ColumnDefinition& definition,
                    const Culture& locale) {
    if (columnOf(table, column).index() != definition.index()) {
        throw EditRefused("A typed column cannot become a calculated one, nor the other way round. "
                          "Add a new column instead.");
    }
    if (const auto* calculated = std::get_if<InputTable::FormulaColumn>(&definition)) {
        table.calculated[column - table.columns.size()] = *calculated;
        return;
    }
    const auto& typed = std::get<InputTable::TypedColumn>(definition);
    if (std::exchange(table.columns[column], typed).kind == typed.kind ||
        typed.kind == InputTable::anyKind) {
        return;
    }
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
        Value& value = table.rows[row][column];
        if (value.isError()) {
            throw EditRefused(message("Row {} holds an error, which only an Any column can: {}",
                                      row + 1, value.as<Error>().message));
        }
        value = readFor(typed, row, typedText(value, locale), locale);
    }
}

void removeColumn(InputTable& table, std::size_t column) {
    requireColumn(table, column);
    if (column >= table.columns.size()) {
        table.calculated.erase(positionIn(table.calculated, column - table.columns.size()));
        return;
    }
    if (table.columns.size() == 1) {
        throw EditRefused("An input table needs one typed column.");
    }
    table.columns.erase(positionIn(table.columns, column));
    for (std::vector<Value>& row : table.rows) {
        row.erase(positionIn(row, column));
    }
}

} // namespace cascade
