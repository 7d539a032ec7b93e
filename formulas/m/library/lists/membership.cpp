#include "m/library/criteria/comparer.h"
#include "m/library/criteria/equation.h"
#include "m/library/criteria/occurrence.h"
#include "m/library/items.h"
#include "m/values/joined_parts.h"
#include "m/values/value_index.h"

#include <algorithm>
#include <atomic>

namespace cascade::m {
namespace {

/// Where each value first occurs in the part of a list that searches have passed so far.
///
/// It grows only as far as a plain search would read, so it calculates no more of the list.
struct FirstPositions {
    /// A search that finds this held, by another thread or by an item that it is calculating
    /// itself, does without the index.
    std::atomic_flag isBusy;
    std::size_t searchCount = 0;
    std::size_t coveredCount = 0;
    /// Set when an item could not be hashed, because of an error in it that `=` may never meet.
    bool isStuck = false;
    ValueIndex keys;
    std::vector<std::size_t> positions; ///< Of each key.

    /// Empty if the key is not among the items covered, however far the index could be taken.
    std::optional<std::size_t> find(Context& context, const List& list, const Equation& equation,
                                    const Value& key) {
        // Enough for any real table, and bounds what searching a vast range can take.
        constexpr std::size_t mostCovered = std::size_t{1} << 24;
        if (const std::optional<std::size_t> number = keys.find(key)) {
            return positions[*number];
        }
        while (!isStuck && coveredCount < mostCovered && list.has(coveredCount)) {
            context.checkCancelled();
            const Value itemKey = equation.key(context, list.at(coveredCount));
            if (keys.add(itemKey) == positions.size()) {
                positions.push_back(coveredCount);
            }
            if (equation.keysEqual(context, itemKey, key)) {
                return coveredCount++;
            }
            ++coveredCount;
        }
        return std::nullopt;
    }
};

/// A list keeps one memo of each type.
struct FirstPositionsIgnoringCase : FirstPositions {};

/// Null where an index would not pay, or could not be kept for the next search.
FirstPositions* indexOf(const List& list, const Equation& equation) {
    const Comparer& comparer = equation.comparer();
    if (equation.hasSelector() || !comparer.isBuiltIn() || comparer.culture()) {
        return nullptr;
    }
    return comparer.ignoresCase() ? &list.memo<FirstPositionsIgnoringCase>()
                                  : &list.memo<FirstPositions>();
}

/// The position from which a plain search must go on: that of the match, if the index has it.
std::size_t searchStart(Context& context, const List& list, const Equation& equation,
                        const Value& key) {
    constexpr std::size_t plainSearches = 2;
    FirstPositions* const index = indexOf(list, equation);
    if (!index || index->isBusy.test_and_set(std::memory_order_acquire)) {
        return 0;
    }
    struct Release {
        std::atomic_flag& flag;
        ~Release() { flag.clear(std::memory_order_release); }
    } const release{index->isBusy};

    if (++index->searchCount <= plainSearches) {
        return 0;
    }
    try {
        const std::optional<std::size_t> position = index->find(context, list, equation, key);
        return position.value_or(index->coveredCount);
    } catch (const RaisedError&) {
        index->isStuck = true;
        return 0;
    }
}

/// Searching one list again and again takes constant time each.
std::optional<std::size_t> positionOfKey(Context& context, const List& list,
                                         const Equation& equation, const Value& key) {
    constexpr std::size_t plainItems = 8;
    for (std::size_t position = 0; list.has(position); ++position) {
        context.checkCancelled();
        if (position == plainItems) {
            position = std::max(position, searchStart(context, list, equation, key));
            if (!list.has(position)) {
                break;
            }
        }
        if (equation.keysEqual(context, equation.key(context, list.at(position)), key)) {
            return position;
        }
    }
    return std::nullopt;
}

/// By parts, so that a list that grows between searches keeps most of its index.
std::optional<std::size_t> firstPosition(Context& context, const List& list,
                                         const Equation& equation, const Value& value) {
    const Value key = equation.key(context, value);
    const std::vector<Ref<const List>> parts = joinedParts(list);
    std::size_t offset = 0;
    for (const Ref<const List>& part : parts) {
        if (const auto position = positionOfKey(context, *part, equation, key)) {
            return offset + *position;
        }
        offset += part->size();
    }
    return parts.empty() ? positionOfKey(context, list, equation, key) : std::nullopt;
}

/// Whether being in the first argument is `wanted` of some value of the second.
bool anyValue(const Call& call, bool wanted) {
    const Equation equation(call[2]);
    for (const Value& value : call.list(1)) {
        call.context().checkCancelled();
        if (firstPosition(call.context(), call.list(0), equation, value).has_value() == wanted) {
            return true;
        }
    }
    return false;
}

/// The positions in the first argument of any of the values.
Value positionsOf(const Call& call, std::vector<Value> values) {
    Context& context = call.context();
    const List& list = call.list(0);
    const Equation equation(call[3]);
    ValueIndex keys;
    for (Value& value : values) {
        context.checkCancelled();
        value = equation.key(context, value);
        if (equation.isHashable()) {
            keys.add(value);
        }
    }
    const auto matches = [&](std::size_t position) {
        context.checkCancelled();
        const Value key = equation.key(context, list.at(position));
        if (equation.isHashable()) {
            return keys.find(key).has_value();
        }
        return std::ranges::any_of(
            values, [&](const Value& value) { return equation.keysEqual(context, key, value); });
    };
    if (const Occurrence occurrence = occurrenceFrom(call[2]); occurrence != Occurrence::First) {
        return matchingPositions(occurrence, list.size(), matches);
    }
    for (std::size_t position = 0; list.has(position); ++position) { // The list may be endless.
        if (matches(position)) {
            return numberOf(position);
        }
    }
    return -1.0;
}

Value positionOf(const Call& call) {
    if (occurrenceFrom(call[2]) != Occurrence::First) {
        return positionsOf(call, {call[1]});
    }
    const auto position = firstPosition(call.context(), call.list(0), Equation(call[3]), call[1]);
    return position ? numberOf(*position) : -1.0;
}

constexpr Declaration declarations[] = {
    {"List.Contains(list as list, value as any, optional equationCriteria as any) as logical",
     "Tells whether an item matches the value.",
     R"(List.Contains({"Oak"}, "OAK", Comparer.OrdinalIgnoreCase))", "true",
     [](const Call& call) -> Value {
         return firstPosition(call.context(), call.list(0), Equation(call[2]), call[1]).has_value();
     }},
    {"List.ContainsAll(list as list, values as list, optional equationCriteria as any) as logical",
     "Tells whether each of the values is in the list.", "List.ContainsAll({7, 8}, {8, 9})",
     "false", [](const Call& call) -> Value { return !anyValue(call, false); }},
    {"List.ContainsAny(list as list, values as list, optional equationCriteria as any) as logical",
     "Tells whether one of the values is in the list.", "List.ContainsAny({7, 8}, {8, 9})", "true",
     [](const Call& call) -> Value { return anyValue(call, true); }},
    {"List.PositionOf(list as list, value as any, optional occurrence as nullable number, optional "
     "equationCriteria as any) as any",
     "Finds the first or last position of a value, which is -1 if it is absent, or all of them.",
     "List.PositionOf({7, 8, 7}, 7, Occurrence.All)", "{0, 2}", positionOf},
    {"List.PositionOfAny(list as list, values as list, optional occurrence as nullable number, "
     "optional equationCriteria as any) as any",
     "Finds the first or last position of any of the values, or all their positions.",
     "List.PositionOfAny({7, 8, 9}, {9, 8})", "1",
     [](const Call& call) {
         return positionsOf(call, calculatedItems(call.context(), call.list(1), Nulls::Keep));
     }},
};

} // namespace

Family listMembershipFamily() {
    return {"List", declarations};
}

} // namespace cascade::m
