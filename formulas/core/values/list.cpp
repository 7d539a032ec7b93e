#include "core/values/list.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/limits.h"
#include "core/values/settled.h"

namespace cascade {
namespace {

class StoredList final : public List {
public:
    explicit StoredList(std::vector<Value> slots) : slots_(std::move(slots)) {}

    std::size_t size() const override { return slots_.size(); }
    bool isSettled() const override { return allSettled(slots_); }
    Value slot(std::size_t index) const override { return slots_[index]; }
    Value outcome(std::size_t index) const override { return forced(slots_[index]); }

private:
    std::vector<Value> slots_;
};

} // namespace

std::vector<Value> List::slots() const {
    const std::size_t count = size();
    limits::checkItemCount(static_cast<double>(count));
    std::vector<Value> result;
    result.reserve(count);
    for (std::size_t index = 0; index < count; ++index) {
        CancelScope::check();
        result.push_back(slot(index));
    }
    return result;
}

Ref<const List> makeList(std::vector<Value> slots) {
    return make<StoredList>(std::move(slots));
}

} // namespace cascade
