#include "powerfx/values/enumeration.h"

#include <algorithm>

namespace cascade::powerfx {
namespace {

Color unpackColor(double number) {
    const auto bits = static_cast<std::uint32_t>(number);
    const auto byte = [bits](int shift) { return static_cast<std::uint8_t>(bits >> shift); };
    return {byte(24), byte(16), byte(8), byte(0)};
}

} // namespace

const EnumerationMember* Enumeration::find(std::u16string_view memberName) const {
    const auto found = std::ranges::find_if(members, [&](const EnumerationMember& member) {
        return std::ranges::equal(member.name, memberName);
    });
    return found == members.end() ? nullptr : &*found;
}

const EnumerationMember* Enumeration::memberWith(const Value& value) const {
    const auto found = std::ranges::find_if(members, [&](const EnumerationMember& member) {
        return value.is(Kind::Text) ? value.asText() == member.text
                                    : value.isIdenticalTo(valueOf(member));
    });
    return found == members.end() ? nullptr : &*found;
}

Value Enumeration::valueOf(const EnumerationMember& member) const {
    switch (backing) {
    case TypeKind::Text:
        return Text(member.text);
    case TypeKind::Color:
        return unpackColor(member.number);
    default:
        return member.number;
    }
}

} // namespace cascade::powerfx
