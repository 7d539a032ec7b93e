#pragma once

#include "core/values/list.h"

#include <functional>
#include <optional>

/// Lists that are not built until read. Each callback must own all that it uses.
namespace cascade {

/// Item `i` is `item(i)`, called anew on every read: for ranges and other cheap, settled items.
Ref<const List> indexedList(std::size_t size, std::function<Value(std::size_t)> item);

/// As long as `source`. Item `i` is `transform(source.slot(i), i)`, called when that item is first
/// needed. An error that it raises stays in that item.
Ref<const List> transformedList(Ref<const List> source,
                                std::function<Value(const Value&, std::size_t)> transform);

/// The slots that `next` gives, one call each and only as far as the list is read, until it gives
/// none. An error that `next` raises is raised by every read past that point.
Ref<const List> generatedList(std::function<std::optional<Value>()> next);

/// Up to `count` items of `source` from `offset`.
Ref<const List> slicedList(Ref<const List> source, std::size_t offset,
                           std::size_t count = SIZE_MAX);

} // namespace cascade
