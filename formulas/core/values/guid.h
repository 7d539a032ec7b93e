#pragma once

#include "core/values/value.h"

#include <array>
#include <optional>
#include <string>

namespace cascade {

/// A 128-bit identifier. Power Fx has it as a type, and M as text.
class Guid final : public Object {
public:
    static constexpr Kind kind = Kind::Guid;
    using Bytes = std::array<std::uint8_t, 16>; ///< In the order in which they are written.

    explicit Guid(Bytes bytes) : bytes_(bytes) {}

    /// Reads 32 hexadecimal digits: bare, with hyphens, or with hyphens in braces or brackets.
    static Ref<const Guid> parse(std::u16string_view text);
    /// A version 4 identifier from 128 random bits.
    static Ref<const Guid> fromRandomBits(std::uint64_t high, std::uint64_t low);

    const Bytes& bytes() const { return bytes_; }
    /// Lower case, with hyphens.
    std::u16string toText() const;

private:
    Bytes bytes_;
};

} // namespace cascade
