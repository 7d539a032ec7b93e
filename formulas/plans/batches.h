#pragma once

#include "plans/evaluator.h"
#include "plans/expression.h"
#include "tables/batch/row_formulas.h"

namespace cascade::plans {

enum class OpaqueParts : std::uint8_t {
    Leave,     ///< The rows that need one go to the ordinary evaluator.
    Calculate, ///< Each is calculated now, for all rows.
};

/// The expression as operations on batches of the table's rows, with what the evaluator knows by
/// now in place of the Shared parts.
batch::Plan inBatches(const Expression& expression, const Table& table, Evaluator& evaluator,
                      OpaqueParts opaqueParts = OpaqueParts::Leave);

} // namespace cascade::plans
