#pragma once

#include "powerfx/values/type.h"

#include <span>
#include <string_view>

namespace cascade::powerfx {

/// A member has the one of `number` and `text` that its enumeration's backing kind calls for.
struct EnumerationMember {
    std::string_view name;
    double number = 0; ///< A colour is 0xRRGGBBAA.
    std::u16string_view text;
};

/// A strongly typed enumeration. Any of them converts to Text, as the name of its member.
struct Enumeration {
    std::string_view name;
    std::string_view description;
    TypeKind backing = TypeKind::Text; ///< Float, Text or Color.
    std::span<const EnumerationMember> members;
    /// A member may stand where its backing kind is wanted: `ErrorKind.Div0 + 1`.
    bool givesBacking = false;
    /// Plain text may stand where a member is wanted, and `&` joins the two by value.
    bool takesBacking = false;
    /// `&` joins the values of two members, and the result is of this enumeration.
    bool concatenates = false;

    const EnumerationMember* find(std::u16string_view memberName) const;
    /// The first member that has this value.
    const EnumerationMember* memberWith(const Value& value) const;
    Value valueOf(const EnumerationMember& member) const;
};

} // namespace cascade::powerfx
