#pragma once

#include "core/runtime/memos.h"
#include "core/values/lazy.h"
#include "core/values/value.h"

#include <vector>

namespace cascade {

/// A sequence of values, perhaps endless. A table's column is one too (tables/column.h), and
/// core/values/lazy_lists.h has those that calculate their items on demand.
class List : public Object {
public:
    static constexpr Kind kind = Kind::List;

    /// Runs a generated list to its end. To walk a list, prefer `has`, or a range-for.
    virtual std::size_t size() const = 0;
    /// Generates no further than `index`.
    virtual bool has(std::size_t index) const { return index < size(); }
    /// Whether `size` has nothing to generate.
    virtual bool isCounted() const { return true; }
    /// Whether the size is known and no item is left to calculate, at any depth.
    virtual bool isSettled() const = 0;

    /// Each requires `has(index)`. See Lazy for how the three differ.
    virtual Value slot(std::size_t index) const = 0;
    virtual Value outcome(std::size_t index) const { return forced(slot(index)); }
    Value at(std::size_t index) const { return orRaise(outcome(index)); }

    /// Every slot, with no item calculated. Throws LimitExceeded past `limits::itemCount`.
    std::vector<Value> slots() const;

    /// Walks the items by `at`.
    class Iterator {
    public:
        struct End {};

        explicit Iterator(const List& list) : list_(&list) {}
        Value operator*() const { return list_->at(index_); }
        void operator++() { ++index_; }
        bool operator==(End) const { return !list_->has(index_); }

    private:
        const List* list_;
        std::size_t index_ = 0;
    };

    Iterator begin() const { return Iterator(*this); }
    static Iterator::End end() { return {}; }

    /// The list's one `Memo`, such as an index of its items. See Memos.
    template <typename Memo>
    Memo& memo() const {
        return memos_.get<Memo>();
    }

private:
    Memos memos_;
};

/// A list of these slots.
Ref<const List> makeList(std::vector<Value> slots);

} // namespace cascade
