#include "m/values/key_rules.h"

#include "core/values/error.h"
#include "m/values/operators.h"
#include "m/values/value_index.h"

#include <compare>

namespace cascade::m {

constinit const KeyRules keyRules{
    .hash = [](const Value& key) { return hashOf(orRaise(key)); },
    .match = [](const Value& left,
                const Value& right) { return isSameKey(orRaise(left), orRaise(right)); },
};

Groups groupRows(const Context& context, std::span<const Ref<const Column>> keys,
                 std::size_t rowCount) {
    return cascade::groupRows(context, keys, rowCount, keyRules);
}

Groups groupRows(const Context& context, const Column& key) {
    const Ref<const Column> keys[] = {share(key)};
    return groupRows(context, keys, key.size());
}

Rows sortedRows(const Context& context, std::span<const SortKey> keys, std::size_t rowCount) {
    const OrderRules orderRules{
        .keys = keyRules,
        .compare = [](const Value& left, const Value& right) -> std::weak_ordering {
            return compare(orRaise(left), orRaise(right)) <=> 0;
        },
    };
    return cascade::sortedRows(context, keys, rowCount, orderRules);
}

} // namespace cascade::m
