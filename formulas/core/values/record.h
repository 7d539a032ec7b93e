#pragma once

#include "core/text/names.h"
#include "core/values/lazy.h"
#include "core/values/value.h"

#include <optional>
#include <vector>

namespace cascade {

/// Named fields in order. A table's row is one too, which reads the columns in place.
class Record : public Object {
public:
    static constexpr Kind kind = Kind::Record;

    const Names& names() const { return *names_; }
    std::size_t size() const { return names_->size(); }

    /// See Lazy for how the three differ.
    virtual Value slot(std::size_t index) const = 0;
    virtual Value outcome(std::size_t index) const { return forced(slot(index)); }
    Value at(std::size_t index) const { return orRaise(outcome(index)); }

    /// The named field by `at`, if there is one.
    std::optional<Value> find(std::u16string_view name) const;
    std::vector<Value> slots() const;

protected:
    explicit Record(Ref<const Names> names) : names_(std::move(names)) {}

private:
    Ref<const Names> names_;
};

struct Field {
    Text name;
    Value slot;
};

/// There must be one slot for each name.
Ref<const Record> makeRecord(Ref<const Names> names, std::vector<Value> slots);
/// The names must be distinct.
Ref<const Record> makeRecord(std::vector<Field> fields);

} // namespace cascade
