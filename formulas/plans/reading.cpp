#include "plans/reading.h"

#include "plans/description.h"
#include "plans/ranges.h"

namespace cascade::plans {

bool isStream(const Context& context, const Table& table) {
    constexpr std::size_t mostUses = 8;
    if (table.isHeld()) {
        return false;
    }
    const bool isUsedOften = table.source()->noteUse() > mostUses;
    const bool isWorthHolding =
        (isUsedOften || context.observer()) &&
        (extentOf(table) == Extent::Large ? isUsedOften && context.row() : endsSoon(table));
    return !isWorthHolding || !table.tryHold();
}

bool mayWait(const Context& context, const Table& table) {
    constexpr std::size_t fewestRows = 1'024;
    // A key lasts through a step only if its columns do, which no step without rows can show.
    return table.isHeld() && table.rowCount() > fewestRows && table.keys().empty() &&
           context.allowsBatches() && !context.row();
}

bool isLongStream(const Context& context, const Table& table) {
    return isStream(context, table) && !endsSoon(table);
}

Chunk readRows(const Table& table, std::size_t offset, std::size_t count) {
    return wholeOf(*range(table, {offset, count}));
}

Ref<const Table> heldRows(const Table& table, std::size_t offset, std::size_t count) {
    const Chunk rows = readRows(table, offset, count);
    orRaise(rows.failure);
    return rows.rows;
}

void forEachChunk(const Table& table, FunctionRef<bool(const Table&)> take) {
    for (RowReader reader(table); const std::optional<Chunk> chunk = reader.next();) {
        if (!take(*chunk->rows)) {
            return;
        }
        orRaise(chunk->failure);
    }
}

std::size_t countRows(const Context& context, const Table& table) {
    if (const std::optional<std::size_t> known = knownRowCount(table)) {
        return *known;
    }
    if (!isLongStream(context, table)) {
        return table.rowCount();
    }
    std::size_t count = 0;
    forEachChunk(table, [&](const Table& rows) {
        count += rows.rowCount();
        return true;
    });
    return count;
}

std::optional<std::size_t> knownRowCount(const Table& table) {
    if (table.isHeld()) {
        return table.rowCount();
    }
    const auto& ending = table.source()->ending();
    return ending ? std::optional(ending->rowCount) : std::nullopt;
}

Value settled(const Value& result) {
    if (!result.is(Kind::Table) || result.as<Table>().isHeld()) {
        return result;
    }
    const auto& table = result.as<Table>();
    if (!endsSoon(table)) {
        keepDescription(table);
        const std::optional<Chunk> first = RowReader(table).next();
        if (first && first->failure.isError()) {
            return first->failure;
        }
    }
    // For a step that needs all rows, the first chunk was all of them.
    return !endsSoon(table) || table.tryHold() ? result : table.failure();
}

} // namespace cascade::plans
