#include "core/runtime/limits.h"
#include "core/runtime/stack.h"
#include "m/values/joined_parts.h"
#include "m/values/operators.h"

#include <algorithm>
#include <typeinfo>

/// `&` on lists and records.
namespace cascade::m {
namespace {

/// Lists one after another, none of them copied or generated.
///
/// Parts of like weight merge as digits carry in a binary counter, at whichever end the list
/// grows. So adding to a list of n pieces costs O(log n), and so does reading an item. Nothing is
/// changed in place: an item may well refer to an earlier state of the list.
class JoinedList final : public List {
public:
    struct Part {
        Ref<const List> list;
        std::size_t pieces = 1; ///< More than one exactly when the list is a JoinedList.
    };

    explicit JoinedList(std::vector<Part> parts) : parts_(std::move(parts)) {}

    static std::vector<Part> partsOf(const List& list) {
        const auto* joined = dynamic_cast<const JoinedList*>(&list);
        return joined ? joined->parts_ : std::vector<Part>{{share(list)}};
    }

    std::size_t size() const override {
        if (!isSizeKnown()) {
            std::size_t total = 0;
            for (const Part& part : parts_) {
                total += withStack([&] { return part.list->size(); });
                if (total > SIZE_MAX / 4) {
                    throw LimitExceeded("The list is too long to count.");
                }
            }
            size_.store(total, std::memory_order_relaxed);
        }
        return size_.load(std::memory_order_relaxed);
    }

    bool has(std::size_t index) const override {
        return isSizeKnown() ? index < size() : find(index) != nullptr;
    }

    bool isCounted() const override {
        return isSizeKnown() || std::ranges::all_of(parts_, [](const Part& part) {
                   return withStack([&] { return part.list->isCounted(); });
               });
    }

    bool isSettled() const override {
        return std::ranges::all_of(parts_, [](const Part& part) {
            return withStack([&] { return part.list->isSettled(); });
        });
    }

    Value slot(std::size_t index) const override {
        const List* piece = find(index);
        return withStack([&] { return piece->slot(index); });
    }

    Value outcome(std::size_t index) const override {
        const List* piece = find(index);
        return withStack([&] { return piece->outcome(index); });
    }

private:
    bool isSizeKnown() const { return size_.load(std::memory_order_relaxed) != SIZE_MAX; }

    /// The piece that has the item, and the index within it. Null if the list is too short.
    const List* find(std::size_t& index) const {
        for (const Part& part : parts_) {
            const List* piece = part.list.get();
            if (part.pieces == 1) {
                piece = withStack([&] { return piece->has(index); }) ? piece : nullptr;
            } else if (const auto& inner = static_cast<const JoinedList&>(*piece);
                       inner.isSizeKnown() && index >= inner.size()) {
                piece = nullptr;
            } else {
                std::size_t within = index;
                piece = inner.find(within);
                index = piece ? within : index;
            }
            if (piece) {
                return piece;
            }
            index -= part.list->size();
        }
        return nullptr;
    }

    std::vector<Part> parts_;
    mutable std::atomic<std::size_t> size_ = SIZE_MAX;
};

using Part = JoinedList::Part;

std::size_t piecesIn(const std::vector<Part>& parts) {
    std::size_t pieces = 0;
    for (const Part& part : parts) {
        pieces += part.pieces;
    }
    return pieces;
}

Part paired(Part first, Part second) {
    const std::size_t pieces = first.pieces + second.pieces;
    return {make<JoinedList>(std::vector{std::move(first), std::move(second)}), pieces};
}

} // namespace

std::vector<Ref<const List>> joinedParts(const List& list) {
    std::vector<Ref<const List>> lists;
    if (typeid(list) == typeid(JoinedList)) {
        std::ranges::transform(JoinedList::partsOf(list), std::back_inserter(lists), &Part::list);
    }
    return lists;
}

Ref<const List> combineLists(const List& left, const List& right) {
    std::vector<Part> parts = JoinedList::partsOf(left);
    std::vector<Part> added = JoinedList::partsOf(right);
    limits::checkItemCount(static_cast<double>(piecesIn(parts) + piecesIn(added)));
    // The lighter side is added to the heavier, which is turned round if it grows at the front.
    const bool prepends = piecesIn(parts) < piecesIn(added);
    if (prepends) {
        std::swap(parts, added);
        std::ranges::reverse(parts);
        std::ranges::reverse(added);
    }
    for (Part& part : added) {
        for (; !parts.empty() && parts.back().pieces <= part.pieces; parts.pop_back()) {
            part = prepends ? paired(std::move(part), std::move(parts.back()))
                            : paired(std::move(parts.back()), std::move(part));
        }
        parts.push_back(std::move(part));
    }
    if (prepends) {
        std::ranges::reverse(parts);
    }
    return make<JoinedList>(std::move(parts));
}

Ref<const Record> combineRecords(const Record& left, const Record& right) {
    std::vector<Value> slots = left.slots();
    std::vector<Text> added;
    for (std::size_t index = 0; index < right.size(); ++index) {
        if (const std::optional<std::size_t> position = left.names().find(right.names()[index])) {
            slots[*position] = right.slot(index);
        } else {
            added.push_back(right.names()[index]);
            slots.push_back(right.slot(index));
        }
    }
    if (added.empty()) {
        return makeRecord(share(left.names()), std::move(slots));
    }
    return makeRecord(make<Names>(left.names(), added), std::move(slots));
}

} // namespace cascade::m
