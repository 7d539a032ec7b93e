#pragma once

#include "core/evaluation/context.h"
#include "tables/row_source.h"

#include <functional>

/// Using a table that may be a stream, and deciding when to hold it.
namespace cascade::plans {

/// For a step that can work on a stream: whether the table is one, and should stay one.
///
/// A short one is held for a debugger, in which each step then does its work in its turn, and once
/// many steps have used it. A long one is held only if a row formula keeps coming back to it.
bool isStream(const Context& context, const Table& table);
/// Whether a filter of this held table should wait, since only its first rows may be needed.
bool mayWait(const Context& context, const Table& table);
/// For a step that reads all rows, and can do so in chunks: whether it should. If not, the table
/// is Small, and is best held.
bool isLongStream(const Context& context, const Table& table);

/// Up to `count` rows from `offset`, held, with the failure if that is what cuts them short.
Chunk readRows(const Table& table, std::size_t offset, std::size_t count);
/// The same, but it raises the failure.
Ref<const Table> heldRows(const Table& table, std::size_t offset, std::size_t count);

/// Gives `take` each chunk's rows, for as long as that is true. Raises the table's failure.
void forEachChunk(const Table& table, FunctionRef<bool(const Table& rows)> take);
std::size_t countRows(const Context& context, const Table& table);
/// The number of rows, if that is known without reading any.
std::optional<std::size_t> knownRowCount(const Table& table);

/// A formula's result, as its cell keeps it. A table that is Small is held, and of any other the
/// first chunk is read. An error that this meets takes the table's place.
Value settled(const Value& result);

} // namespace cascade::plans
