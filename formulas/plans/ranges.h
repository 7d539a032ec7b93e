#pragma once

#include "plans/plan.h"

/// Steps that keep a run of a stream's rows, or put runs together. Each gives a stream, and reads
/// no more of its inputs than is read of that.
namespace cascade::plans {

Ref<const Table> range(const Table& input, step::Range range);

/// `meeting` says how many of some rows meet the condition before the first that does not, and
/// gives the error if the one after those has one. It must own all that it uses.
struct Run {
    std::size_t length = 0;
    Value failure;
};
Ref<const Table> whileMeeting(const Table& input, const step::While& step,
                              std::function<Run(const Table& rows)> meeting);

/// It reads all of the input, but holds only the rows that may be the last.
Ref<const Table> lastRows(const Table& input, std::size_t count);

/// The inputs must all have the columns of `schema`.
Ref<const Table> append(const Table& schema, std::vector<Ref<const Table>> inputs);

} // namespace cascade::plans
