#pragma once

#include "core/values/value.h"

#include <span>
#include <string_view>

namespace cascade::m {

/// One named number, such as `JoinKind.Inner`.
struct Enumerator {
    std::string_view name;
    int value = 0;
};

struct Enumeration {
    std::string_view name;
    std::string_view description;
    std::span<const Enumerator> members;
};

std::span<const Enumeration> enumerations();

/// The number of a member of the named enumeration. Raises, listing the members, for anything else.
int expectMember(const Value& value, std::string_view enumeration);

/// Reads an optional argument into a C++ enumeration that has M's numbers:
/// `memberOr(call[2], "MissingField", MissingField::Error)`.
template <typename Enum>
Enum memberOr(const Value& value, std::string_view enumeration, Enum byDefault) {
    return value.isNull() ? byDefault : static_cast<Enum>(expectMember(value, enumeration));
}

enum class MissingField : std::uint8_t { Error, Ignore, UseNull };

inline MissingField missingFieldFrom(const Value& value) {
    return memberOr(value, "MissingField", MissingField::Error);
}

} // namespace cascade::m
