#include "core/values/lazy_lists.h"

#include "core/runtime/limits.h"
#include "core/runtime/stack.h"
#include "core/values/settled.h"

#include <algorithm>
#include <unordered_map>

namespace cascade {
namespace {

class IndexedList final : public List {
public:
    IndexedList(std::size_t size, std::function<Value(std::size_t)> item)
        : size_(size), item_(std::move(item)) {}

    std::size_t size() const override { return size_; }
    bool isSettled() const override { return true; }
    Value slot(std::size_t index) const override { return item_(index); }

private:
    std::size_t size_;
    std::function<Value(std::size_t)> item_;
};

class TransformedList final : public List {
public:
    using Transform = std::function<Value(const Value&, std::size_t)>;

    TransformedList(Ref<const List> source, Transform transform)
        : recipe_(make<Recipe>(std::move(source), std::move(transform))) {}

    std::size_t size() const override {
        return withStack([this] { return recipe_->source->size(); });
    }

    bool has(std::size_t index) const override {
        return index < near_.size() || withStack([&] { return recipe_->source->has(index); });
    }

    bool isCounted() const override {
        return withStack([this] { return recipe_->source->isCounted(); });
    }
    bool isSettled() const override { return false; }

    Value slot(std::size_t index) const override {
        std::optional<Value>& kept = place(index);
        if (!kept) {
            const auto item = [recipe = recipe_, index] {
                return recipe->transform(recipe->source->slot(index), index);
            };
            kept = lazily(item, key_.at(index));
        }
        return peek(*kept);
    }

    Value outcome(std::size_t index) const override {
        Value item = forced(slot(index));
        place(index) = item; // Frees the Lazy. Found again, as the calculation may have moved it.
        return item;
    }

private:
    /// Apart from the list, so that an item can hold it without holding the list that holds it.
    struct Recipe final : Object {
        Recipe(Ref<const List> source, Transform transform)
            : source(std::move(source)), transform(std::move(transform)) {}

        Ref<const List> source;
        Transform transform;
    };

    /// Reading item 10^9 alone must not reserve room for all before it.
    std::optional<Value>& place(std::size_t index) const {
        constexpr std::size_t longestJump = 4096;
        if (const auto found = far_.find(index); found != far_.end()) {
            return found->second;
        }
        if (index >= near_.size() + longestJump) {
            return far_[index];
        }
        if (index >= near_.size()) {
            limits::checkItemCount(static_cast<double>(index));
            near_.resize(index + 1);
        }
        return near_[index];
    }

    Ref<const Recipe> recipe_;
    RandomKey key_ = RandomScope::nextKey();
    mutable std::vector<std::optional<Value>> near_;
    mutable std::unordered_map<std::size_t, std::optional<Value>> far_;
};

class GeneratedList final : public List {
public:
    explicit GeneratedList(std::function<std::optional<Value>()> next) : next_(std::move(next)) {}

    std::size_t size() const override {
        has(SIZE_MAX);
        return slots_.size();
    }

    bool has(std::size_t index) const override {
        while (index >= slots_.size() && next_) {
            withStack([this] { generateOne(); });
        }
        if (index >= slots_.size() && failure_.isError()) {
            raise(failure_);
        }
        return index < slots_.size();
    }

    bool isCounted() const override { return !next_ && failure_.isNull(); }
    bool isSettled() const override { return !next_ && failure_.isNull() && allSettled(slots_); }

    Value slot(std::size_t index) const override {
        has(index);
        return slots_[index];
    }

private:
    void generateOne() const {
        if (generating_) {
            raise(makeError(u"Expression.Error", "The list needs an item of itself to continue."));
        }
        limits::checkItemCount(static_cast<double>(slots_.size() + 1));
        struct Guard {
            bool& flag;
            ~Guard() { flag = false; }
        } const guard{generating_};

        generating_ = true;
        const RandomScope random(key_.at(slots_.size()));
        try {
            if (std::optional<Value> item = next_()) {
                slots_.push_back(std::move(*item));
                return;
            }
        } catch (const RaisedError& raised) {
            failure_ = raised.error();
        }
        next_ = nullptr;
    }

    mutable std::function<std::optional<Value>()> next_;
    RandomKey key_ = RandomScope::nextKey();
    mutable std::vector<Value> slots_;
    mutable Value failure_;
    mutable bool generating_ = false;
};

class SlicedList final : public List {
public:
    SlicedList(Ref<const List> source, std::size_t offset, std::size_t count)
        : source_(std::move(source)), offset_(offset), count_(count) {
        // A slice of a slice reads the original, so that repeated skipping stays linear.
        if (const auto* inner = dynamic_cast<const SlicedList*>(source_.get())) {
            const std::size_t skipped = std::min(offset_, inner->count_);
            count_ = std::min(count_, inner->count_ - skipped);
            offset_ = inner->offset_ + skipped;
            source_ = Ref(inner->source_);
        }
        count_ = std::min(count_, SIZE_MAX - offset_);
    }

    std::size_t size() const override {
        if (count_ == 0 || has(count_ - 1)) {
            return count_;
        }
        return std::max(source_->size(), offset_) - offset_;
    }

    bool has(std::size_t index) const override {
        return index < count_ && source_->has(offset_ + index);
    }

    bool isCounted() const override { return source_->isCounted(); }
    bool isSettled() const override { return source_->isSettled(); }
    Value slot(std::size_t index) const override { return source_->slot(offset_ + index); }
    Value outcome(std::size_t index) const override { return source_->outcome(offset_ + index); }

private:
    Ref<const List> source_;
    std::size_t offset_;
    std::size_t count_;
};

} // namespace

Ref<const List> indexedList(std::size_t size, std::function<Value(std::size_t)> item) {
    return make<IndexedList>(size, std::move(item));
}

Ref<const List> transformedList(Ref<const List> source,
                                std::function<Value(const Value&, std::size_t)> transform) {
    return make<TransformedList>(std::move(source), std::move(transform));
}

Ref<const List> generatedList(std::function<std::optional<Value>()> next) {
    return make<GeneratedList>(std::move(next));
}

Ref<const List> slicedList(Ref<const List> source, std::size_t offset, std::size_t count) {
    return make<SlicedList>(std::move(source), offset, count);
}

} // namespace cascade
