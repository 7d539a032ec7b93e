#pragma once

#include "core/values/value.h"

#include <array>
#include <span>
#include <vector>

namespace cascade::m {

/// A fixed number of values, at first null. The usual few need no allocation.
class Slots {
public:
    Slots() = default;
    explicit Slots(std::size_t size) : size_(size) {
        if (size > few_.size()) {
            many_.resize(size);
        }
    }

    Value* data() { return size_ > few_.size() ? many_.data() : few_.data(); }
    const Value* data() const { return size_ > few_.size() ? many_.data() : few_.data(); }
    Value& operator[](std::size_t index) { return data()[index]; }
    std::span<const Value> view() const { return {data(), size_}; }

private:
    std::array<Value, 3> few_;
    std::vector<Value> many_;
    std::size_t size_ = 0;
};

} // namespace cascade::m
