#pragma once

#include "core/evaluation/context.h"
#include "core/values/function.h"
#include "tables/grouping.h"
#include "tables/row_source.h"

#include <memory>

/// Every place where a table function runs a formula over rows, cells or groups.
namespace cascade::m {

class Type;

/// The rows that meet a condition, up to the first for which it is an error. Null counts as false.
Chunk selectRows(Context& context, const Table& table, const Function& condition);

/// The numbers and the random keys of a table's rows, which are the same in whichever chunk.
class RowPlaces {
public:
    explicit RowPlaces(const Context& context, std::size_t firstRow = 0)
        : key_(context.nextRandomKey()), firstRow_(firstRow) {}

    /// Runs a row formula for one row.
    template <typename Work>
    Value at(Context& context, std::size_t row, const Work& work) const {
        const RandomScope random(key_.at(firstRow_ + row));
        const RowScope scope(context, firstRow_ + row);
        return work();
    }

private:
    RandomKey key_;
    std::size_t firstRow_;
};

/// Lazy columns of a function's results: for each row, each cell, or each bucket's table of rows.
/// A cell that is an error stays one.
Ref<const Column> rowFunctionColumn(Context& context, const Table& table, const Function& function);
Ref<const Column> cellFunctionColumn(Context& context, const Column& cells,
                                     const Function& function, std::size_t firstRow = 0);
Ref<const Column> groupFunctionColumn(Context& context, const Table& table,
                                      std::shared_ptr<const RowBuckets> buckets,
                                      const Function& function);

/// A lazy column of the cells as a Converter gives them.
Ref<const Column> convertedColumn(Context& context, const Column& cells, const Type& type,
                                  const Culture& culture);

} // namespace cascade::m
