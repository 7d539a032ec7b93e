#include "tables/chunk_joiner.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/limits.h"
#include "tables/selection.h"

#include <algorithm>

namespace cascade {
namespace {

Ref<const Column> copied(const Column& column) {
    std::vector<Value> cells(column.size());
    for (std::size_t row = 0; row < cells.size(); ++row) {
        CancelScope::check();
        cells[row] = column.outcome(row);
    }
    return makeColumn(std::move(cells));
}

} // namespace

Ref<const Table> copied(const Table& table) {
    TableParts parts = table.parts();
    for (Ref<const Column>& column : parts.columns) {
        column = copied(*column);
    }
    parts.rowFaults = parts.rowFaults ? copied(*parts.rowFaults) : nullptr;
    return makeTable(std::move(parts));
}

void ChunkJoiner::add(Chunk chunk) {
    constexpr std::size_t rowsThatMayStay = 100'000;
    failure_ = std::move(chunk.failure);
    const std::size_t count = chunk.rows->rowCount();
    if (count == 0) {
        return;
    }
    rowCount_ += count;
    limits::checkItemCount(static_cast<double>(rowCount_));
    // The few rows that a filter keeps of each chunk must not keep the whole file in memory.
    if (chunk.rowsBehind > 2 * count && rowsBehind_ > rowsThatMayStay) {
        chunk = {copied(*chunk.rows), {}, count};
    }
    rowsBehind_ += chunk.rowsBehind;
    parts_.push_back(std::move(chunk.rows));
}

Chunk ChunkJoiner::finish() const {
    const auto joined = [this](const auto& columnOf) {
        std::vector<Ref<const Column>> columns;
        columns.reserve(parts_.size());
        for (const Ref<const Table>& part : parts_) {
            columns.push_back(columnOf(*part));
        }
        return columns.size() == 1 ? columns.front() : concatenate(columns);
    };
    TableParts all = schema_->parts();
    all.rowCount = rowCount_;
    for (std::size_t index = 0; index < all.columns.size(); ++index) {
        all.columns[index] =
            joined([index](const Table& part) { return share(part.column(index)); });
    }
    if (std::ranges::any_of(parts_,
                            [](const auto& part) { return part->rowFaults() != nullptr; })) {
        all.rowFaults = joined([](const Table& part) {
            return part.rowFaults() ? part.parts().rowFaults
                                    : constantColumn(true, part.rowCount());
        });
    }
    return {makeTable(std::move(all)), failure_, rowsBehind_};
}

} // namespace cascade
