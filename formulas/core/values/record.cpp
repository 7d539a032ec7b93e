#include "core/values/record.h"

namespace cascade {
namespace {

class StoredRecord final : public Record {
public:
    StoredRecord(Ref<const Names> names, std::vector<Value> slots)
        : Record(std::move(names)), slots_(std::move(slots)) {
        assert(slots_.size() == size());
    }

    Value slot(std::size_t index) const override { return peek(slots_[index]); }
    Value outcome(std::size_t index) const override { return forced(slots_[index]); }

private:
    std::vector<Value> slots_;
};

} // namespace

std::optional<Value> Record::find(std::u16string_view name) const {
    const std::optional<std::size_t> index = names_->find(name);
    return index ? std::optional(at(*index)) : std::nullopt;
}

std::vector<Value> Record::slots() const {
    std::vector<Value> result;
    result.reserve(size());
    for (std::size_t index = 0; index < size(); ++index) {
        result.push_back(slot(index));
    }
    return result;
}

Ref<const Record> makeRecord(Ref<const Names> names, std::vector<Value> slots) {
    return make<StoredRecord>(std::move(names), std::move(slots));
}

Ref<const Record> makeRecord(std::vector<Field> fields) {
    std::vector<Text> names;
    std::vector<Value> slots;
    names.reserve(fields.size());
    slots.reserve(fields.size());
    for (Field& field : fields) {
        names.push_back(std::move(field.name));
        slots.push_back(std::move(field.slot));
    }
    return makeRecord(makeNames(std::move(names)), std::move(slots));
}

} // namespace cascade
