#pragma once

#include "core/runtime/function_ref.h"
#include "m/library/table/arguments.h"

#include <functional>
#include <vector>

/// Turning a list of rows, each a list or a record, into columns. A row that is an error, or of the
/// wrong shape, makes errors of its own cells and of no others.
namespace cascade::m {

/// The slot that a calculated row has for one column. It may raise.
using CellReader = std::function<Value(const Value& row, std::size_t column)>;

/// Reads every row now, once, and calculates no cell.
std::vector<Ref<const Column>> spread(const Context& context, std::size_t rowCount,
                                      FunctionRef<Value(std::size_t)> rowAt, std::size_t width,
                                      const CellReader& reader);
/// Reads a row only when one of its cells is needed. The reader must own all that it uses.
std::vector<Ref<const Column>> spreadLazily(const Column& rows, std::size_t width,
                                            const CellReader& reader);

enum class ExtraValues : std::uint8_t { List, Error, Ignore };

/// Reads the pieces that a splitter gave. With `ExtraValues::List` the last column holds a list of
/// all that are left. `filler` stands in where the pieces run out.
CellReader pieceReader(std::size_t width, Value filler, ExtraValues extraValues);

/// A row for each record, whose fields are found by name.
Ref<const Table> tableOfRecords(const Context& context, const List& records, const Layout& layout,
                                MissingField missingField = MissingField::Error);

} // namespace cascade::m
