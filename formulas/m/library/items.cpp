#include "m/library/items.h"

#include "core/runtime/stack.h"
#include "core/values/lazy_lists.h"

namespace cascade::m {
namespace {

class RearrangedList final : public List {
public:
    RearrangedList(const List& source, std::size_t size,
                   std::function<std::size_t(std::size_t)> sourcePosition)
        : source_(share(source)), size_(size), sourcePosition_(std::move(sourcePosition)) {}

    std::size_t size() const override { return size_; }
    bool isSettled() const override {
        return withStack([this] { return source_->isSettled(); });
    }
    Value slot(std::size_t index) const override {
        return withStack([&] { return source_->slot(sourcePosition_(index)); });
    }

private:
    Ref<const List> source_;
    std::size_t size_;
    std::function<std::size_t(std::size_t)> sourcePosition_;
};

} // namespace

Value takeSlot(const List& list, std::size_t& position) {
    Value slot = list.slot(position);
    ++position;
    return slot;
}

bool meets(Context& context, const Function& condition, const Value& item, std::size_t index) {
    const Value answer = callForItem(context, condition, index, {item});
    return !answer.isNull() && expectLogical(answer);
}

std::vector<Value> calculatedItems(const Context& context, const List& list, Nulls nulls) {
    limits::checkItemCount(static_cast<double>(list.size()));
    std::vector<Value> items;
    items.reserve(list.size());
    forEachItem(context, list, [&](const Value& item) {
        if (nulls == Nulls::Keep || !item.isNull()) {
            items.push_back(item);
        }
    });
    return items;
}

Value filteredList(Context& context, const List& source,
                   std::function<bool(Context&, const List&, std::size_t)> keeps) {
    return generatedList([context = share(context), source = share(source),
                          keeps = std::move(keeps), isKept = false,
                          next = std::size_t{0}]() mutable -> std::optional<Value> {
        for (; source->has(next); ++next) {
            context->checkCancelled();
            // Remembered, so that `keeps` is not asked twice if reading the slot is cancelled.
            isKept = isKept || keeps(*context, *source, next);
            if (isKept) {
                Value slot = takeSlot(*source, next);
                isKept = false;
                return slot;
            }
        }
        return std::nullopt;
    });
}

Value rearrangedList(const List& source, std::size_t size,
                     std::function<std::size_t(std::size_t)> sourcePosition) {
    // A short list is copied, so that a loop that rearranges it builds no tower of views.
    constexpr std::size_t longestCopy = 65'536;
    const Ref<const List> view = make<RearrangedList>(source, size, std::move(sourcePosition));
    return size <= longestCopy ? makeList(view->slots()) : view;
}

Value firstItems(Context& context, const List& list, const Value& countOrCondition) {
    if (!countOrCondition.is(Kind::Function)) {
        return slicedList(share(list), 0, expectCount(countOrCondition));
    }
    return generatedList([context = share(context), list = share(list), countOrCondition,
                          next = std::size_t{0}]() mutable -> std::optional<Value> {
        if (list->has(next) &&
            meets(*context, countOrCondition.as<Function>(), list->at(next), next)) {
            return takeSlot(*list, next);
        }
        return std::nullopt;
    });
}

} // namespace cascade::m
