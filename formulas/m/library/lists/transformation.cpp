#include "core/values/lazy_lists.h"
#include "m/library/criteria/replacer.h"
#include "m/library/items.h"
#include "m/values/operators.h"

#include <array>

namespace cascade::m {
namespace {

Value accumulate(const Call& call) {
    const Function& step = call.function(2);
    Value state = call[1];
    std::size_t index = 0;
    for (const Value& item : call.list(0)) {
        state = callForItem(call.context(), step, index++, {std::move(state), item});
    }
    return state;
}

Value transform(const Call& call) {
    return transformedList(
        share(call.list(0)), [context = share(call.context()), function = share(call.function(1))](
                                 const Value& slot, std::size_t index) {
            return callForItem(*context, *function, index, {orRaise(forced(slot))});
        });
}

Value replaceValue(const Call& call) {
    return transformedList(
        share(call.list(0)),
        [context = share(call.context()), old = call[1], fresh = call[2],
         replacer = Replacer(call.function(3))](const Value& slot, std::size_t index) {
            const std::array operands{orRaise(forced(slot)), old, fresh};
            const RowScope scope(*context, index);
            return replacer(*context, operands);
        });
}

/// Gives the slots of List.TransformMany, one a call.
struct Flattener {
    Ref<Context> context;
    Ref<const List> owners;
    Ref<const Function> membersOf;
    Ref<const Function> combine;
    std::size_t nextOwner = 0;
    Value owner;
    Ref<const List> members;
    std::size_t nextMember = 0;

    std::optional<Value> operator()() {
        while (!members || !members->has(nextMember)) {
            if (!owners->has(nextOwner)) {
                return std::nullopt;
            }
            owner = owners->at(nextOwner);
            members = share(expectList(callForItem(*context, *membersOf, nextOwner, {owner})));
            ++nextOwner;
            nextMember = 0;
        }
        context->checkCancelled();
        return lazily([context = context, combine = combine, index = nextOwner - 1, owner = owner,
                       member = takeSlot(*members, nextMember)] {
            return callForItem(*context, *combine, index, {owner, orRaise(forced(member))});
        });
    }
};

Value buffer(const Call& call) {
    const List& list = call.list(0);
    if (list.isSettled()) {
        return call[0];
    }
    std::vector<Value> items = list.slots();
    for (Value& item : items) {
        call.context().checkCancelled();
        item = Value(forced(item));
    }
    return makeList(std::move(items));
}

/// A few lists are joined as they are, however long. Many are read into one, as it is needed.
Value combine(const Call& call) {
    constexpr std::size_t mostJoined = 16;
    if (!call.list(0).has(mostJoined)) {
        Ref<const List> joined = makeList({});
        for (const Value& list : call.list(0)) {
            joined = combineLists(*joined, expectList(list));
        }
        return joined;
    }
    return generatedList([context = share(call.context()), lists = share(call.list(0)),
                          outer = std::size_t{0},
                          inner = std::size_t{0}]() mutable -> std::optional<Value> {
        for (; lists->has(outer); ++outer, inner = 0) {
            context->checkCancelled();
            if (const Value list = lists->at(outer); expectList(list).has(inner)) {
                return takeSlot(list.as<List>(), inner);
            }
        }
        return std::nullopt;
    });
}

Value zip(const Call& call) {
    std::vector<Ref<const List>> lists;
    forEachItem(call.context(), call.list(0),
                [&](const Value& list) { lists.push_back(share(expectList(list))); });
    return generatedList([context = share(call.context()), lists = std::move(lists),
                          next = std::size_t{0}]() mutable -> std::optional<Value> {
        context->checkCancelled();
        std::vector<Value> slots(lists.size());
        bool continues = false;
        for (std::size_t index = 0; index < lists.size(); ++index) {
            if (lists[index]->has(next)) {
                slots[index] = lists[index]->slot(next);
                continues = true;
            }
        }
        ++next;
        return continues ? std::optional<Value>(makeList(std::move(slots))) : std::nullopt;
    });
}

Value split(const Call& call) {
    const std::size_t pageSize = call.count(1);
    if (pageSize == 0) {
        fail("The page size must be at least 1.");
    }
    return generatedList([context = share(call.context()), list = share(call.list(0)), pageSize,
                          next = std::size_t{0}]() mutable -> std::optional<Value> {
        context->checkCancelled();
        if (!list->has(next)) {
            return std::nullopt;
        }
        return slicedList(list, std::exchange(next, next + pageSize), pageSize);
    });
}

Value repeat(const Call& call) {
    const std::size_t times = call.count(1);
    const std::size_t size = times == 0 ? 0 : call.list(0).size();
    limits::checkItemCount(static_cast<double>(size) * static_cast<double>(times));
    return rearrangedList(call.list(0), size * times,
                          [size](std::size_t index) { return index % size; });
}

struct SpliceMemo {
    bool isResult = false;
};

/// The first argument, with `inserted` in place of `count` items at the second argument.
Value splice(const Call& call, std::size_t count, const List& inserted) {
    const Ref<const List> list = share(call.list(0));
    const std::size_t start = call.count(1);
    if (start + count > 0 && !list->has(start + count - 1)) {
        fail("{} needs {} items, but the list has {}.", call.name(), start + count, list->size());
    }
    if (count == 0 && (start == 0 || !list->has(start))) {
        return start == 0 ? combineLists(inserted, *list) : combineLists(*list, inserted);
    }
    Ref<const List> result = combineLists(*combineLists(*slicedList(list, 0, start), inserted),
                                          *slicedList(list, start + count));
    // A loop that edits a list would stack views on views, so it gets copies. One edit does not,
    // and neither does a list that may be endless.
    constexpr std::size_t longestCopy = std::size_t{1} << 22;
    if (list->memo<SpliceMemo>().isResult && !result->has(longestCopy)) {
        result = makeList(result->slots());
    }
    result->memo<SpliceMemo>().isResult = true;
    return result;
}

constexpr Declaration declarations[] = {
    {"List.Transform(list as list, transform as function) as list",
     "Applies a function to each item, when that item is needed.",
     "List.Transform({1, 2, 3}, each _ * _)", "{1, 4, 9}", transform},
    {"List.TransformMany(list as list, collectionTransform as function, resultTransform as "
     "function) as list",
     "Makes a list of each item, and gives a result for each pair of the item and a member.",
     "List.TransformMany({1, 2}, each {1.._}, (item, member) => item * 10 + member)",
     "{11, 21, 22}",
     [](const Call& call) -> Value {
         return generatedList(Flattener{share(call.context()), share(call.list(0)),
                                        share(call.function(1)), share(call.function(2))});
     }},
    {"List.Accumulate(list as list, seed as any, accumulator as function) as any",
     "Folds the items into one value, starting from a seed.",
     "List.Accumulate({4, 0, 7}, 0, (number, digit) => number * 10 + digit)", "407", accumulate},
    {"List.ReplaceValue(list as list, oldValue as any, newValue as any, replacer as function) as "
     "list",
     "Passes each item through a replacer, and keeps those on which it fails.",
     "List.ReplaceValue({5, null}, null, 0, Replacer.ReplaceValue)", "{5, 0}", replaceValue},
    {"List.Buffer(list as list) as list", "Calculates every item now.", "List.Buffer({1 + 1})",
     "{2}", buffer},
    {"List.Combine(lists as list) as list", "Joins lists end to end.",
     "List.Combine({{1}, {}, {2, {3}}})", "{1, 2, {3}}", combine},
    {"List.Zip(lists as list) as list",
     "Gathers the items at each position of several lists, with null where one has ended.",
     R"(List.Zip({{"a", "b"}, {1}}))", R"({{"a", 1}, {"b", null}})", zip},
    {"List.Split(list as list, pageSize as number) as list", "Cuts a list into pages of one size.",
     "List.Split({1..5}, 2)", "{{1, 2}, {3, 4}, {5}}", split},
    {"List.Repeat(list as list, count as number) as list", "Repeats a list.",
     "List.Repeat({0, 1}, 2)", "{0, 1, 0, 1}", repeat},
    {"List.Reverse(list as list) as list", "Gives the items from last to first.",
     "List.Reverse({4..6})", "{6, 5, 4}",
     [](const Call& call) {
         const std::size_t size = call.list(0).size();
         return rearrangedList(call.list(0), size,
                               [size](std::size_t index) { return size - 1 - index; });
     }},
    {"List.InsertRange(list as list, index as number, values as list) as list",
     "Inserts items at a position.", "List.InsertRange({1, 9}, 1, {4, 5})", "{1, 4, 5, 9}",
     [](const Call& call) { return splice(call, 0, call.list(2)); }},
    {"List.RemoveRange(list as list, index as number, optional count as nullable number) as list",
     "Removes one item, or so many, at a position.", "List.RemoveRange({1..5}, 1, 3)", "{1, 5}",
     [](const Call& call) { return splice(call, call.has(2) ? call.count(2) : 1, *makeList({})); }},
    {"List.ReplaceRange(list as list, index as number, count as number, replaceWith as list) as "
     "list",
     "Replaces so many items at a position with others.", "List.ReplaceRange({1..5}, 1, 3, {0})",
     "{1, 0, 5}", [](const Call& call) { return splice(call, call.count(2), call.list(3)); }},
};

} // namespace

Family listTransformationFamily() {
    return {"List", declarations};
}

} // namespace cascade::m
