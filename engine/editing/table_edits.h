#pragma once

#include "editing/text_block.h"
#include "workbook/cell.h"

#include <span>
#include <variant>

/// Changes to an input table, as its grid makes them. Columns count the typed ones and then the
/// calculated. Each throws EditRefused with the reason, and may then have changed `table`.
namespace cascade {

class Culture;

/// Puts the fields into the cells from this one on, and adds rows at the end as needed. `rows`
/// gives the table's row for each line of the block, since a view may be sorted.
void typeInto(InputTable& table, std::span<const std::size_t> rows, std::size_t firstColumn,
              const TextBlock& block, const Culture& locale);

void insertRow(InputTable& table, std::size_t before);
void removeRows(InputTable& table, std::span<const std::size_t> rows);

using ColumnDefinition = std::variant<InputTable::TypedColumn, InputTable::FormulaColumn>;

const Text& nameOf(const ColumnDefinition& definition);
ColumnDefinition columnOf(const InputTable& table, std::size_t column);
/// As the last of its sort.
void addColumn(InputTable& table, const ColumnDefinition& definition);
/// A typed column's values are read again as its new kind, and all must fit.
void redefineColumn(InputTable& table, std::size_t column, const ColumnDefinition& definition,
                    const Culture& locale);
void removeColumn(InputTable& table, std::size_t column);

} // namespace cascade
