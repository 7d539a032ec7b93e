#pragma once

#include "core/runtime/function_ref.h"
#include "core/values/list.h"
#include "m/library/declaration.h"

#include <functional>

/// The ways in which the list functions walk a list.
namespace cascade::m {

/// Calls `function` for the item at `index`.
inline Value callForItem(Context& context, const Function& function, std::size_t index,
                         std::initializer_list<Value> arguments) {
    const RowScope scope(context, index);
    return function(context, arguments);
}

/// Whether the item at `index` meets a condition. Null counts as false.
bool meets(Context& context, const Function& condition, const Value& item, std::size_t index);

/// Calculates each item in turn, and raises the first error.
template <typename Visit>
void forEachItem(const Context& context, const List& list, const Visit& visit) {
    for (const Value& item : list) {
        context.checkCancelled();
        visit(item);
    }
}

/// The slot at `position`, which moves on only if the read succeeds: a generated list whose read
/// was cancelled goes on from there when it is read again.
Value takeSlot(const List& list, std::size_t& position);

enum class Nulls : std::uint8_t { Skip, Keep };

std::vector<Value> calculatedItems(const Context& context, const List& list, Nulls nulls);

/// The items at the positions that `keeps`, which is asked in order and only as far as the result
/// is read. It must own all that it uses but the two that it is given.
Value filteredList(Context& context, const List& source,
                   std::function<bool(Context&, const List&, std::size_t)> keeps);

/// A list whose item `i` is the source's item `sourcePosition(i)`. Calculates no item.
Value rearrangedList(const List& source, std::size_t size,
                     std::function<std::size_t(std::size_t)> sourcePosition);

/// The start of a list: so many items, or those before the first that fails a condition.
Value firstItems(Context& context, const List& list, const Value& countOrCondition);

} // namespace cascade::m
