#include "core/values/lazy_lists.h"
#include "m/library/criteria/equation.h"
#include "m/library/items.h"
#include "m/library/pair.h"
#include "m/values/value_index.h"

#include <algorithm>

namespace cascade::m {
namespace {

/// How often each distinct item occurs, by some equation criteria.
class Tally {
public:
    explicit Tally(const Value& criteria) : equation_(criteria) { equation_.requireHashable(); }
    Tally(Context& context, const List& items, const Value& criteria) : Tally(criteria) {
        forEachItem(context, items, [&](const Value& item) { add(context, item); });
    }

    /// The item's number among the distinct items, as they first came.
    std::size_t add(Context& context, const Value& item) {
        context.checkCancelled();
        const std::size_t number = index_.add(equation_.key(context, item));
        counts_.resize(index_.size());
        ++counts_[number];
        return number;
    }

    /// Adds the item, and tells whether it is the first of its kind.
    bool addsNew(Context& context, const Value& item) { return counts_[add(context, item)] == 1; }

    std::optional<std::size_t> find(Context& context, const Value& item) const {
        context.checkCancelled();
        return index_.find(equation_.key(context, item));
    }

    /// Takes away one occurrence, if one is left.
    bool take(Context& context, const Value& item) {
        const std::optional<std::size_t> number = find(context, item);
        if (!number || counts_[*number] == 0) {
            return false;
        }
        --counts_[*number];
        return true;
    }

    const std::vector<std::size_t>& counts() const { return counts_; }

private:
    Equation equation_;
    ValueIndex index_;
    std::vector<std::size_t> counts_;
};

Value distinct(const Call& call) {
    return filteredList(
        call.context(), call.list(0),
        [seen = Tally(call[1])](Context& context, const List& list, std::size_t index) mutable {
            return seen.addsNew(context, list.at(index));
        });
}

Value isDistinct(const Call& call) {
    Tally seen(call[1]);
    for (const Value& item : call.list(0)) {
        call.context().checkCancelled();
        if (!seen.addsNew(call.context(), item)) {
            return false;
        }
    }
    return true;
}

Value removeMatching(const Call& call) {
    return filteredList(call.context(), call.list(0),
                        [unwanted = Tally(call.context(), call.list(1), call[2])](
                            Context& context, const List& list, std::size_t index) {
                            return !unwanted.find(context, list.at(index));
                        });
}

Value replaceMatching(const Call& call) {
    Tally olds(call[2]);
    std::vector<Value> replacements;
    forEachItem(call.context(), call.list(1), [&](const Value& replacement) {
        const List& pair = expectList(replacement);
        if (!isPair(pair)) {
            fail("A replacement must be a list of two items: the old value and the new.");
        }
        if (olds.addsNew(call.context(), pair.at(0))) {
            replacements.push_back(pair.slot(1));
        }
    });
    return transformedList(
        share(call.list(0)),
        [context = share(call.context()), olds = std::move(olds),
         replacements = std::move(replacements)](const Value& slot, std::size_t) {
            const auto number = olds.find(*context, orRaise(forced(slot)));
            return number ? replacements[*number] : slot;
        });
}

Value difference(const Call& call) {
    return filteredList(call.context(), call.list(0),
                        [unwanted = Tally(call.context(), call.list(1), call[2])](
                            Context& context, const List& list, std::size_t index) mutable {
                            return !unwanted.take(context, list.at(index));
                        });
}

Value intersect(const Call& call) {
    Equation(call[1]).requireHashable();
    Context& context = call.context();
    std::optional<std::vector<Value>> common;
    forEachItem(context, call.list(0), [&](const Value& list) {
        if (!common) {
            common = calculatedItems(context, expectList(list), Nulls::Keep);
            return;
        }
        Tally others(context, expectList(list), call[1]);
        std::erase_if(*common, [&](const Value& item) { return !others.take(context, item); });
    });
    return makeList(std::move(common).value_or(std::vector<Value>()));
}

Value unite(const Call& call) {
    Context& context = call.context();
    Tally united(call[1]);
    std::vector<Value> items;
    forEachItem(context, call.list(0), [&](const Value& list) {
        // Each occurrence in this list uses up one from the lists before, until none is left.
        const std::vector<Value> members = calculatedItems(context, expectList(list), Nulls::Keep);
        for (const Value& member : members) {
            if (!united.take(context, member)) {
                items.push_back(member);
            }
        }
        limits::checkItemCount(static_cast<double>(items.size()));
        for (const Value& member : members) {
            united.add(context, member);
        }
    });
    return makeList(std::move(items));
}

std::vector<Value> modes(const Call& call) {
    Tally tally(call[1]);
    std::vector<Value> firsts;
    forEachItem(call.context(), call.list(0), [&](const Value& item) {
        if (tally.addsNew(call.context(), item)) {
            firsts.push_back(item);
        }
    });
    const auto highest = std::ranges::max_element(tally.counts());
    std::vector<Value> commonest;
    for (std::size_t number = 0; number < firsts.size(); ++number) {
        if (tally.counts()[number] == *highest) {
            commonest.push_back(firsts[number]);
        }
    }
    return commonest;
}

constexpr Declaration declarations[] = {
    {"List.Distinct(list as list, optional equationCriteria as any) as list",
     "Keeps the first of each set of equal items.",
     R"(List.Distinct({"Oak", "elm", "OAK"}, Comparer.OrdinalIgnoreCase))", R"({"Oak", "elm"})",
     distinct},
    {"List.IsDistinct(list as list, optional equationCriteria as any) as logical",
     "Tells whether no two items are equal.", "List.IsDistinct({2, -2}, Number.Abs)", "false",
     isDistinct},
    {"List.RemoveItems(list1 as list, list2 as list) as list",
     "Drops every item that is in the second list.", "List.RemoveItems({7, 8, 7}, {7})", "{8}",
     removeMatching},
    {"List.RemoveMatchingItems(list1 as list, list2 as list, optional equationCriteria as any) as "
     "list",
     "Drops every item that matches one of the second list.",
     "List.RemoveMatchingItems({7, 8, -7}, {7}, Number.Abs)", "{8}", removeMatching},
    {"List.ReplaceMatchingItems(list as list, replacements as list, optional equationCriteria as "
     "any) as list",
     "Replaces items by a list of pairs, each an old value and its new one.",
     R"(List.ReplaceMatchingItems({"y", "?"}, {{"y", true}, {"n", false}}))", R"({true, "?"})",
     replaceMatching},
    {"List.Difference(list1 as list, list2 as list, optional equationCriteria as any) as list",
     "Drops one item of the first list for each that matches it in the second.",
     "List.Difference({7, 8, 7}, {7})", "{8, 7}", difference},
    {"List.Intersect(lists as list, optional equationCriteria as any) as list",
     "Gives the items that all the lists have, as often as each has them.",
     "List.Intersect({{7, 7, 8, 7}, {9, 7, 7}})", "{7, 7}", intersect},
    {"List.Union(lists as list, optional equationCriteria as any) as list",
     "Gives the items that any of the lists has, as often as one has them.",
     "List.Union({{7, 8}, {7, 7, 9}})", "{7, 8, 7, 9}", unite},
    {"List.Modes(list as list, optional equationCriteria as any) as list",
     "Gives the commonest items.", "List.Modes({8, 7, 7, 9, 8})", "{8, 7}",
     [](const Call& call) -> Value { return makeList(modes(call)); }},
    {"List.Mode(list as list, optional equationCriteria as any) as any",
     "Gives the commonest item: of several, the one that first occurs latest.",
     "List.Mode({8, 7, 7, 9, 8})", "7",
     [](const Call& call) {
         const std::vector<Value> commonest = modes(call);
         return commonest.empty() ? Value() : commonest.back();
     }},
};

} // namespace

Family listSetFamily() {
    return {"List", declarations};
}

} // namespace cascade::m
