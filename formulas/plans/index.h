#pragma once

#include "tables/grouping.h"

#include <memory>
#include <optional>
#include <span>

namespace cascade::plans {

/// The only rows that a search need look at, in order.
class Candidates {
public:
    /// `owner` keeps `rows` alive.
    Candidates(std::shared_ptr<const void> owner, std::span<const RowIndex> rows)
        : owner_(std::move(owner)), rows_(rows) {}

    std::span<const RowIndex> rows() const { return rows_; }

private:
    std::shared_ptr<const void> owner_;
    std::span<const RowIndex> rows_;
};

struct Search {
    std::vector<Ref<const Column>> keys; ///< At least one.
    std::vector<Value> sought;           ///< One for each key.
    /// Further columns that the search reads, and whose errors it must meet as a scan would.
    std::vector<Ref<const Column>> guards;
};

/// The rows whose keys may equal those sought, with those in which a key or a guard is anything but
/// a calculated scalar. The caller tests each as it would in a scan, so the result is a scan's.
///
/// The index lasts as long as the first key's column. The answer is empty until the same columns
/// were searched a few times, and if no index would help. `rules` must be a constant.
std::optional<Candidates> candidatesFor(const Context& context, const Search& search,
                                        const KeyRules& rules);

} // namespace cascade::plans
