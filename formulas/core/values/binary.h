#pragma once

#include "core/runtime/limits.h"
#include "core/values/value.h"

#include <string>
#include <string_view>

namespace cascade {

/// A sequence of bytes.
class Binary final : public Object {
public:
    static constexpr Kind kind = Kind::Binary;

    explicit Binary(std::string bytes) : bytes_(std::move(bytes)) {
        limits::checkBinaryLength(static_cast<double>(bytes_.size()));
    }

    std::string_view bytes() const { return bytes_; }

private:
    std::string bytes_;
};

} // namespace cascade
