#include "tables/aggregates.h"
#include "tables/batch/parallel_batches.h"

namespace cascade {

std::optional<Total> totalOf(const Context& context, const batch::Operation& operation,
                             std::size_t rowCount) {
    return totalFrom([&](FunctionRef<bool(const Cells&)> take) {
        return batch::streamAll(context, operation, rowCount, take);
    });
}

} // namespace cascade
