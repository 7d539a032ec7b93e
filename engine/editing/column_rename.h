#pragma once

#include "calculation/calculator.h"
#include "editing/table_edits.h"

namespace cascade {

/// As `redefineColumn`, for the input table `cell`. A new name also replaces the old one in the
/// formulas and charts that the table reaches, wherever it means no cell.
///
/// A formula in which the old name may mean something else is left to show an error. Where it would
/// instead read a cell of either name, this throws EditRefused. The Calculator must be up to date.
Edits planColumnChange(Calculator& calculator, CellId cell, std::size_t column,
                       const ColumnDefinition& definition, const Culture& locale);

} // namespace cascade
