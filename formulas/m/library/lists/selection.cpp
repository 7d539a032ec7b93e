#include "core/runtime/stack.h"
#include "core/values/lazy_lists.h"
#include "core/values/record.h"
#include "m/library/items.h"
#include "m/library/text/search.h"
#include "tables/table.h"

#include <algorithm>

namespace cascade::m {
namespace {

/// Power Query declares a list and yet counts a table, as in `each List.Count(_) > 1`.
Value itemCount(const Call& call) {
    return numberOf(call[0].is(Kind::Table) ? call.table(0).rowCount() : call.list(0).size());
}

Value last(const Call& call, const Value& byDefault) {
    const std::size_t size = call.list(0).size();
    return size == 0 ? byDefault : call.list(0).at(size - 1);
}

Value singleOrDefault(const Call& call) {
    if (call.list(0).has(1)) {
        fail("There were too many elements in the enumeration to complete the operation.");
    }
    return call.list(0).has(0) ? call.list(0).at(0) : call[1];
}

void requireAnItem(const Call& call) {
    if (!call.list(0).has(0)) {
        raiseTooFewItems();
    }
}

/// How many items from the start the second argument means: one, a count, or a condition's run.
std::size_t leadingCount(const Call& call) {
    if (!call[1].is(Kind::Function)) {
        return call.has(1) ? call.count(1) : 1;
    }
    const List& list = call.list(0);
    std::size_t count = 0;
    while (list.has(count) && meets(call.context(), call.function(1), list.at(count), count)) {
        ++count;
    }
    return count;
}

/// The position of the first of the items that the second argument means from the end.
std::size_t trailingStart(const Call& call) {
    const List& list = call.list(0);
    std::size_t start = list.size();
    if (!call[1].is(Kind::Function)) {
        return start - std::min<std::size_t>(start, call.has(1) ? call.count(1) : 1);
    }
    while (start > 0 && meets(call.context(), call.function(1), list.at(start - 1), start - 1)) {
        --start;
    }
    return start;
}

Value skip(const Call& call) {
    return slicedList(share(call.list(0)), leadingCount(call));
}

Value alternate(const Call& call) {
    const std::size_t skipped = call.count(1);
    const std::size_t period = call.has(2) ? skipped + call.count(2) : SIZE_MAX;
    const std::size_t offset = call.has(3) ? call.count(3) : 0;
    return filteredList(
        call.context(), call.list(0), [=](Context&, const List&, std::size_t index) {
            return index < offset || period == 0 || (index - offset) % period >= skipped;
        });
}

bool holdsText(const Context& context, const Value& value, std::u16string_view part) {
    context.checkCancelled();
    if (value.is(Kind::Text)) {
        return findText(value.asText(), part) != nowhere;
    }
    const auto holds = [&](const Value& inner) {
        return withStack([&] { return holdsText(context, orRaise(forced(inner)), part); });
    };
    if (value.is(Kind::Record)) {
        return std::ranges::any_of(value.as<Record>().slots(), holds);
    }
    return value.is(Kind::List) && std::ranges::any_of(value.as<List>().slots(), holds);
}

/// Whether some item, or the condition's result for it, is `wanted`. Null is neither true nor
/// false.
bool anyIs(const Call& call, bool wanted) {
    std::size_t index = 0;
    for (const Value& item : call.list(0)) {
        call.context().checkCancelled();
        const Value answer =
            call.has(1) ? callForItem(call.context(), call.function(1), index++, {item}) : item;
        if (!answer.isNull() && expectLogical(answer) == wanted) {
            return true;
        }
    }
    return false;
}

constexpr Declaration declarations[] = {
    {"List.Count(list as any) as number",
     "Counts the items of a list or the rows of a table, and calculates none of them.",
     R"(List.Count({"a", null, 1 / 0}))", "3", itemCount},
    {"List.IsEmpty(list as list) as logical", "Tells whether the list has no items.",
     "List.IsEmpty({null})", "false",
     [](const Call& call) -> Value { return !call.list(0).has(0); }},
    {"List.Positions(list as list) as list", "Gives the position of each item, from 0.",
     R"(List.Positions({"x", "y"}))", "{0, 1}",
     [](const Call& call) -> Value {
         return indexedList(call.list(0).size(), numberOf<std::size_t>);
     }},
    {"List.First(list as list, optional defaultValue as any) as any",
     "Gives the first item, or the default if there is none.", "List.First({7, 8})", "7",
     [](const Call& call) { return call.list(0).has(0) ? call.list(0).at(0) : call[1]; }},
    {"List.Last(list as list, optional defaultValue as any) as any",
     "Gives the last item, or the default if there is none.", "List.Last({7, 8})", "8",
     [](const Call& call) { return last(call, call[1]); }},
    {"List.Single(list as list) as any", "Gives the only item, and fails if there is not just one.",
     "List.Single({7})", "7",
     [](const Call& call) {
         requireAnItem(call);
         return singleOrDefault(call);
     }},
    {"List.SingleOrDefault(list as list, optional default as any) as any",
     "Gives the only item, or the default if there is none, and fails if there are more.",
     "List.SingleOrDefault({}, 0)", "0", singleOrDefault},
    {"List.FirstN(list as list, countOrCondition as any) as any",
     "Takes so many items from the start, or those before the first that fails a condition.",
     "List.FirstN({2, 4, 9, 1}, each _ < 5)", "{2, 4}",
     [](const Call& call) {
         if (call.has(1)) {
             return firstItems(call.context(), call.list(0), call[1]);
         }
         requireAnItem(call);
         return call.list(0).at(0);
     }},
    {"List.LastN(list as list, optional countOrCondition as any) as any",
     "Takes so many items from the end, or those after the last that fails a condition.",
     "List.LastN({2, 4, 9, 1}, 2)", "{9, 1}",
     [](const Call& call) -> Value {
         if (call.has(1)) {
             return slicedList(share(call.list(0)), trailingStart(call));
         }
         requireAnItem(call);
         return last(call, {});
     }},
    {"List.Skip(list as list, optional countOrCondition as any) as list",
     "Drops items from the start: one, so many, or while they meet a condition.",
     "List.Skip({2, 4, 9, 1}, each _ < 5)", "{9, 1}", skip},
    {"List.RemoveFirstN(list as list, optional countOrCondition as any) as list",
     "Drops items from the start, as List.Skip does.", "List.RemoveFirstN({2, 4, 9}, 2)", "{9}",
     skip},
    {"List.RemoveLastN(list as list, optional countOrCondition as any) as list",
     "Drops items from the end: one, so many, or while they meet a condition.",
     "List.RemoveLastN({2, 4, 9})", "{2, 4}",
     [](const Call& call) -> Value {
         return slicedList(share(call.list(0)), 0, trailingStart(call));
     }},
    {"List.Range(list as list, offset as number, optional count as nullable number) as list",
     "Takes the items from a position: all of them, or up to a count.",
     "List.Range({10..20}, 3, 2)", "{13, 14}",
     [](const Call& call) -> Value {
         return slicedList(share(call.list(0)), call.count(1),
                           call.has(2) ? call.count(2) : SIZE_MAX);
     }},
    {"List.Alternate(list as list, count as number, optional repeatInterval as nullable number, "
     "optional offset as nullable number) as list",
     "Keeps the first `offset` items, then by turns drops `count` and keeps `repeatInterval`.",
     "List.Alternate({1..8}, 2, 1)", "{3, 6}", alternate},
    {"List.Select(list as list, selection as function) as list",
     "Keeps the items that meet a condition.", "List.Select({3, 12, null, 40}, each _ > 9)",
     "{12, 40}",
     [](const Call& call) {
         return filteredList(call.context(), call.list(0),
                             [condition = share(call.function(1))](
                                 Context& context, const List& list, std::size_t index) {
                                 return meets(context, *condition, list.at(index), index);
                             });
     }},
    {"List.RemoveNulls(list as list) as list", "Drops the items that are null.",
     "List.RemoveNulls({null, 0, null})", "{0}",
     [](const Call& call) {
         return filteredList(call.context(), call.list(0),
                             [](Context&, const List& list, std::size_t index) {
                                 return !list.at(index).isNull();
                             });
     }},
    {"List.FindText(list as list, text as text) as list",
     "Keeps the items that contain a text, at any depth of lists and records.",
     R"(List.FindText({"north", "east", [to = "south"]}, "th"))", R"({"north", [to = "south"]})",
     [](const Call& call) {
         return filteredList(
             call.context(), call.list(0),
             [part = call[1]](Context& context, const List& list, std::size_t index) {
                 return holdsText(context, list.at(index), part.asText());
             });
     }},
    {"List.AllTrue(list as list) as logical", "Tells whether no item is false.",
     "List.AllTrue({true, 1 > 2})", "false",
     [](const Call& call) -> Value { return !anyIs(call, false); }},
    {"List.AnyTrue(list as list) as logical", "Tells whether some item is true.",
     "List.AnyTrue({true, 1 > 2})", "true",
     [](const Call& call) -> Value { return anyIs(call, true); }},
    {"List.MatchesAll(list as list, condition as function) as logical",
     "Tells whether no item fails a condition.", "List.MatchesAll({2, 4}, Number.IsEven)", "true",
     [](const Call& call) -> Value { return !anyIs(call, false); }},
    {"List.MatchesAny(list as list, condition as function) as logical",
     "Tells whether some item meets a condition.", "List.MatchesAny({2, 4}, each _ > 4)", "false",
     [](const Call& call) -> Value { return anyIs(call, true); }},
};

} // namespace

Family listSelectionFamily() {
    return {"List", declarations};
}

} // namespace cascade::m
