#include "plans/plan.h"

#include "core/runtime/stack.h"

#include <algorithm>

namespace cascade::plans {

Extent Plan::extent() const {
    Extent longest = inputs_.size() > 1 && shareOfLimit() > 1 ? Extent::Large : Extent::Small;
    for (const Ref<const Table>& table : inputs_) {
        longest = std::max(longest, extentOf(*table));
    }
    return longest;
}

bool Plan::endsSoon() const {
    return (inputs_.size() == 1 || shareOfLimit() <= 1) &&
           std::ranges::all_of(inputs_, [](const auto& table) { return plans::endsSoon(*table); });
}

double Plan::shareOfLimit() const {
    double share = 0;
    for (const Ref<const Table>& table : inputs_) {
        share += table->isHeld() ? 0 : withStack([&] { return table->source()->shareOfLimit(); });
    }
    return share;
}

Extent extentOf(const Table& table) {
    return table.isHeld() ? Extent::Small : withStack([&] { return table.source()->extent(); });
}

bool endsSoon(const Table& table) {
    if (table.isHeld()) {
        return true;
    }
    // Generating rows ahead may come to hold the table.
    const Ref<const RowSource> source = share(*table.source());
    return withStack([&] { return source->endsSoon(); });
}

Chunk wholeOf(const Table& table) {
    return table.tryHold() ? Chunk{share(table)} : table.source()->readWhole(table);
}

} // namespace cascade::plans
