#pragma once

#include "plans/plan.h"

/// Steps that make their rows of one row at a time, and so can run on a stream chunk by chunk.
namespace cascade::plans {

/// The language's ordinary function, applied to some held rows. It gives the same schema for any
/// rows, and for none. It must own all that it uses.
///
/// At a row that it cannot do, it gives the rows before that and the failure. If it raises the
/// error instead, the row is found by halving.
using Transform = std::function<Chunk(const Table& rows)>;

/// A stream of the transform's results. It raises only what the transform does without any rows.
Ref<const Table> eachRow(const Table& input, Step step, Transform transform);

/// The same for a step that looks into more tables than the first, and whose schema is known.
Ref<const Table> eachRow(const Table& schema, Step step, std::vector<Ref<const Table>> inputs,
                         Transform transform);

/// The same rows for a held input, calculated now. It is a stream only if it has a failure.
Ref<const Table> eachRowNow(const Table& input, FunctionRef<Chunk(const Table&)> transform);

} // namespace cascade::plans
