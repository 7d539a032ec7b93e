#pragma once

#include "core/evaluation/context.h"
#include "core/values/function.h"
#include "tables/grouping.h"
#include "tables/table.h"

#include <memory>

/// Every place where a table function runs a formula over rows, cells or groups.
namespace cascade::m {

class Type;

/// Whether a row meets a condition. Null counts as false, and an error is raised. A row draws the
/// same random numbers whichever of the others a batch or an index spares the test.
class RowTest {
public:
    RowTest(Context& context, const Table& table, const Function& condition)
        : context_(context), table_(table), condition_(condition), key_(context.nextRandomKey()) {}

    bool operator()(RowIndex row) const;

private:
    Context& context_;
    const Table& table_;
    const Function& condition_;
    RandomKey key_;
};

/// The rows that pass a RowTest.
Rows selectRows(Context& context, const Table& table, const Function& condition);

/// Lazy columns of a function's results: for each row, each cell, or each bucket's table of rows.
/// A cell that is an error stays one.
Ref<const Column> rowFunctionColumn(Context& context, const Table& table, const Function& function);
Ref<const Column> cellFunctionColumn(Context& context, const Column& cells,
                                     const Function& function);
Ref<const Column> groupFunctionColumn(Context& context, const Table& table,
                                      std::shared_ptr<const RowBuckets> buckets,
                                      const Function& function);

/// A lazy column of the cells as a Converter gives them.
Ref<const Column> convertedColumn(Context& context, const Column& cells, const Type& type,
                                  const Culture& culture);

} // namespace cascade::m
